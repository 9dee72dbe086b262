#include "panta/cartesian/state/patch.hpp"

#include <algorithm>

namespace panta::cartesian {

Patch::Patch(const Scheme& scheme, const Grid& grid, Boundaries& boundaries, int parts, int rim)
    : grid_(grid),
      boundaries_(boundaries),
      geometry_(grid.geometry().refined(parts)),
      variables_(scheme.variables),
      parts_(parts),
      rim_(rim),
      values_(scheme.in_cell(side()) * scheme.variables) {
  const int dimension = scheme.dimension;
  for_each_index(uniform_index(dimension, -reach()), uniform_index(dimension, reach()),
                 [&](const Index& offset) {
                   // The parts of that neighbour which lie in the patch, and how far they move.
                   Index first{}, last{}, shift{};
                   for (int d = 0; d < dimension; ++d) {
                     shift[d] = rim + offset[d] * parts;
                     first[d] = std::max(0, -shift[d]);
                     last[d] = std::min(parts, side() - shift[d]) - 1;
                   }
                   std::vector<Row>& rows = blocks_.emplace_back();
                   for_each_index(first, {first[0], last[1], last[2]}, [&](const Index& part) {
                     rows.push_back({flatten(part, parts) * variables_,
                                     (flatten(part, side()) + flatten(shift, side())) * variables_,
                                     (last[0] - first[0] + 1) * variables_});
                   });
                 });
  neighbours_.resize(blocks_.size());
}

Index Patch::global_index(int lane, const Index& point) const {
  Index index{};
  for (int d = 0; d < geometry_.dimension; ++d) {
    index[d] = grid_.index(cells_[lane])[d] * parts_ + point[d] - rim_;
    if (geometry_.periodic[d]) index[d] = (index[d] + rim_ * geometry_.cells[d]) % geometry_.cells[d];
  }
  return index;
}

// Layer by layer, since in a thin domain a wall mirrors what lies beyond the opposite one.
void Patch::fill_beyond(int direction, double time) {
  const auto is_near_side = [&](int slot) {
    const int index = grid_.index(slot)[direction];
    return index < reach() || index + reach() >= grid_.geometry().cells[direction];
  };
  if (geometry_.periodic[direction] || std::none_of(cells_.begin(), cells_.end(), is_near_side)) return;
  for (int layer = 0; layer < rim_; ++layer) {
    for (const int domain_side : {2 * direction, 2 * direction + 1}) fill_layer(domain_side, layer, time);
  }
}

void Patch::fill_layer(int domain_side, int layer, double time) {
  const int d = domain_side / 2, inward = domain_side % 2 == 0 ? 1 : -1;
  const int edge_cell = inward > 0 ? 0 : grid_.geometry().cells[d] - 1;
  const int column_length = std::min(rim_ + 1, geometry_.cells[d]),
            stride = inward * power(side(), d) * variables_;
  const bool needs_places = boundaries_.has_formulas(domain_side);
  for (int gap = 0; layer < rim_ - gap * parts_; ++gap) {  // cells between a lane's own and the boundary
    const auto at_gap = [&](int slot) { return grid_.index(slot)[d] == edge_cell + inward * gap; };
    if (std::none_of(cells_.begin(), cells_.end(), at_gap)) continue;
    BoundarySite site{geometry_, domain_side};
    std::transform(cells_.begin(), cells_.end(), site.lanes.begin(), at_gap);
    const int layers = rim_ - gap * parts_, edge = inward > 0 ? layers : side() - 1 - layers;
    Index first{}, last = uniform_index(geometry_.dimension, side() - 1);
    first[d] = last[d] = edge - inward * (layer + 1);
    for_each_index(first, last, [&](const Index& point) {
      for (int l = 0; needs_places && l < lane_count; ++l) {
        if (site.lanes[l]) site.cells[l] = global_index(l, point);
      }
      Pack* outer = &values_[flatten(point, side()) * variables_];
      boundaries_.outer_state(site, time, {outer + (layer + 1) * stride, stride, column_length}, layer,
                              outer);
    });
  }
}

}  // namespace panta::cartesian

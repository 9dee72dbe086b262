#include "panta/cartesian/amr/divided_body.hpp"

#include <algorithm>

#include "panta/cartesian/amr/layout.hpp"

namespace panta::cartesian {

using initial::Part;

DividedBody::DividedBody(Tree& tree, int body, double time)
    : scheme_(tree.context().schemes[body]), body_(body) {
  const parallel::Communicator& ranks = tree.context().ranks;
  const auto whole_band_of = [&](int l) {
    return tree.level(l).band_for_reading(time, [](const Coverage& /*all*/) { return true; });
  };
  const CutBand* band = whole_band_of(tree.depth() - 1);
  const std::vector<band::Slit> slits = ranks.join<band::Slit>(band->band().slits_of(body));
  if (slits.empty()) return;
  for (int l = 0; l < tree.depth(); ++l) {
    geometries_.push_back(tree.geometry(l));
    add_own_boxes(tree.level(l), l, l + 1 == tree.depth() ? band : nullptr);
  }
  is_too_large_ = ranks.sum(std::ssize(boxes_)) > band::Nodes::most;
  if (is_too_large_) return;
  boxes_ = ranks.join<Box>(boxes_);
  std::ranges::sort(boxes_, {}, [](const Box& box) { return std::tuple(box.level, box.key, box.subcell); });
  parts_ = band::find_parts(
      find_nodes(), slits, [&](const Vec3& point) { return box_at(point); }, scheme_.dimension);
}

void DividedBody::add_own_boxes(const Level& level, int index, const CutBand* band) {
  const Grid& grid = level.grid();
  const Solution& solution = level.bodies()[body_].solution();
  for (int slot = 0; slot < grid.leaves(); ++slot) {
    if (!solution.cover(slot).has_material()) continue;
    const bool is_divided = scheme_.is_dg && solution.is_troubled(slot);
    for_each_index(
        {}, uniform_index(scheme_.dimension, is_divided ? scheme_.subcells - 1 : 0), [&](const Index& point) {
          const int subcell = flatten(point, scheme_.subcells);
          const LaneRef state = is_divided ? solution.subcells.ref(slot) : solution.state.ref(slot);
          const double fraction =
              lane(state.packs[subcell * scheme_.variables + scheme_.set.alpha()], state.lane);
          if (band::rounded_fraction(fraction) == 0) return;
          const Vec3 offset = is_divided ? scheme_.subcell_centre(point) : Vec3{0.5, 0.5, 0.5};
          Box& box = boxes_.emplace_back(Box{index,
                                             is_divided ? subcell : -1,
                                             grid.geometry().key(grid.index(slot)),
                                             grid.geometry().position(grid.index(slot), offset),
                                             fraction,
                                             {1, 1, 1, 1, 1, 1}});
          for (int side = 0; band != nullptr && is_divided == scheme_.is_dg && side < grid.sides(); ++side)
            box.apertures[side] = static_cast<float>(band->aperture(body_, slot, subcell, side));
        });
  }
}

/// Or −1.
int DividedBody::box_at(Vec3 position) const {
  const config::Domain& domain = scheme_.setup.domain;
  for (int d = 0; d < scheme_.dimension; ++d) {
    const double turns = std::floor((position[d] - domain.lower[d]) / (domain.upper[d] - domain.lower[d]));
    if (turns != 0 && !geometries_.front().periodic[d]) return -1;
    position[d] -= turns * (domain.upper[d] - domain.lower[d]);
  }
  const auto place_of = [](const Box& box) { return std::tuple(box.level, box.key, box.subcell); };
  for (int level = 0; level < std::ssize(geometries_); ++level) {
    Vec3 offset{};
    const Key key = geometries_[level].key(geometries_[level].locate(position, offset));
    Index point{};
    for (int d = 0; d < scheme_.dimension; ++d)
      point[d] = std::min(static_cast<int>(offset[d] * scheme_.subcells), scheme_.subcells - 1);
    for (const int subcell : {-1, flatten(point, scheme_.subcells)}) {
      const auto found = std::ranges::lower_bound(boxes_, std::tuple(level, key, subcell), {}, place_of);
      if (found != boxes_.end() && place_of(*found) == std::tuple(level, key, subcell))
        return static_cast<int>(found - boxes_.begin());
    }
  }
  return -1;
}

Vec3 DividedBody::widths_of(const Box& box) const {
  return geometries_[box.level].refined(box.subcell < 0 ? 1 : scheme_.subcells).spacing;
}

/// Beyond the middle of a side.
int DividedBody::box_beside(int box, int side) const {
  constexpr double just_beyond = 0.5 + 1e-4;
  Vec3 position = boxes_[box].centre;
  position[side / 2] += (side % 2 == 0 ? -just_beyond : just_beyond) * widths_of(boxes_[box])[side / 2];
  return box_at(position);
}

/// Each way is found from both ends, or else from that of the smaller box.
band::Nodes DividedBody::find_nodes() const {
  band::Nodes nodes;
  const double finest = geometries_.back().spacing[0] / scheme_.subcells;
  for (int i = 0; i < std::ssize(boxes_); ++i) {
    nodes.fractions.push_back(boxes_[i].fraction);
    for (int side = 0; side < 2 * scheme_.dimension; ++side) {
      if (const int j = box_beside(i, side); j >= 0)
        nodes.ways.push_back({i, j, (widths_of(boxes_[i])[0] + widths_of(boxes_[j])[0]) / (2 * finest),
                              std::min(boxes_[i].apertures[side], boxes_[j].apertures[side ^ 1])});
    }
  }
  return nodes;
}

Part DividedBody::part_at(const Vec3& position) const {
  const int box = box_at(position);
  return box < 0 ? Part::first : std::max(parts_[box], Part::first);
}

std::vector<Key> DividedBody::cells_at_joint(int level) const {
  const int factor = scheme_.refinement().factor;
  std::vector<Key> keys;
  for (std::size_t i = 0; i < boxes_.size(); ++i) {
    if (parts_[i] != Part::joint) continue;
    const Box& box = boxes_[i];
    const int ratio = power(factor, std::abs(level - box.level));
    std::ranges::copy(box.level < level ? children_of(geometries_[box.level], {box.key}, ratio)
                                        : parents_of(geometries_[box.level], {box.key}, ratio),
                      std::back_inserter(keys));
  }
  make_set(keys);
  return keys;
}

}  // namespace panta::cartesian

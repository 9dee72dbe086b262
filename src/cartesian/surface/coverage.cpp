#include "panta/cartesian/surface/coverage.hpp"

namespace panta::cartesian {

Coverage::Coverage(const Scheme& scheme, const Grid& grid)
    : scheme_(scheme), grid_(grid), neighbours_(scheme.in_cell(2 * scheme.reach + 1)) {
  if (!scheme.surface().is_sharp()) return;
  covers_.resize(grid.slots());
  zones_.resize(grid.slots());
  for (int side = 0; side < grid.sides(); ++side) {
    if (scheme.setup.boundaries[side].type == config::Boundary::Type::state) state_sides_.push_back(side);
    if (scheme.setup.boundaries[side].rigid) rigid_sides_.push_back(side);
    // A wave along a surface can draw energy from an open side, unless the band holds what enters there.
    const bool has_surface_waves = (scheme.setup.has_void || scheme.setup.bodies.size() > 1) &&
                                   scheme.dimension > 1 && (scheme.is_solid() || !scheme.is_gas);
    if (scheme.boundary_type(side) == model::BoundaryType::open && has_surface_waves)
      open_sides_.push_back(side);
  }
  for (int slot = 0; !state_sides_.empty() && slot < grid.slots(); ++slot)
    is_fed_.push_back({is_fed_by_boundary(slot, false), is_fed_by_boundary(slot, true)});
}

/// Whether void lies beyond a side of a full cell, or material beyond one of an empty cell.
PANTA_INLINE bool Coverage::meets_other(int slot) const {
  int beyond = 0;  // the neighbours' near sides, each shifted to the bits of side 0
  unroll<6>([&](int side) {
    if (side < grid_.sides())
      beyond |= covers_[grid_.neighbours_or_selves(side)[slot]].bits >> 2 * (side ^ 1);
  });
  return covers_[slot].has_material() ? Cover{beyond}.has_void(0) : Cover{beyond}.has_material(0);
}

/// The same for the given states beyond the domain, as far as the high-order scheme looks.
bool Coverage::is_fed_by_boundary(int slot, bool is_full) const {
  for (const int side : state_sides_) {
    const int d = side / 2, gap = side % 2 == 0 ? grid_.index(slot)[d]
                                                : grid_.geometry().cells[d] - 1 - grid_.index(slot)[d];
    const bool is_near = gap == 0 || (is_full && gap < scheme_.reach);
    if (!is_near) continue;
    // An absorbing side has the initial bodies, which are tried at each half of a cell.
    const int halves = scheme_.setup.boundaries[side].is_absorbing
                           ? 1 + (is_full && !scheme_.is_dg ? 2 * scheme_.reach : 0)
                           : 0;
    Index first = uniform_index(scheme_.dimension, -halves), last = uniform_index(scheme_.dimension, halves);
    first[d] = last[d] = (side % 2 == 0 ? -1 : 1) * (2 * gap + 1);
    bool differs = false;
    for_each_index(first, last, [&](const Index& way) {
      const auto offset = [&](int along) { return 0.5 + (along == d ? 0.5 : 0.499) * way[along]; };
      const Vec3 position = grid_.geometry().position(grid_.index(slot), {offset(0), offset(1), offset(2)});
      differs = differs || !scheme_.gives_fraction(side, position, is_full ? 1 : 0);
    });
    if (differs) return true;
  }
  return false;
}

bool Coverage::lies_on(std::span<const int> sides, int slot) const {
  return std::ranges::any_of(sides, [&](int side) {
    return grid_.index(slot)[side / 2] == side % 2 * (grid_.geometry().cells[side / 2] - 1);
  });
}

/// The band needs its skirt on its own level.
bool Coverage::is_clear_of_other_levels(int slot) const {
  for (int side = 0; side < grid_.sides(); ++side) {
    for (int depth = 0, cell = slot; depth < Cover::void_depth; depth += scheme_.subcells) {
      if (grid_.neighbour(cell, side) == Grid::boundary) break;
      if (!grid_.neighbour_is(Grid::Kind::leaf, cell, side)) return false;
      cell = grid_.neighbour(cell, side);
    }
  }
  return true;
}

/// Puts the full cells around these in the band, if their void is on all the sides toward them.
void Coverage::mark_around(const Slots& cells) {
  const int reach = scheme_.reach;
  grid_.neighbourhood(cells, reach, neighbours_);
  const Slots* others = neighbours_.data();
  for_each_index(uniform_index(scheme_.dimension, -reach), uniform_index(scheme_.dimension, reach),
                 [&](const Index& way) {
                   int bits = 0;
                   for (int d = 0; d < scheme_.dimension; ++d)
                     bits |= way[d] == 0 ? 0 : Cover::void_bit(2 * d + (way[d] > 0 ? 1 : 0));
                   for (int l = 0; l < lane_count; ++l) {
                     Zone& zone = zones_[(*others)[l]];
                     if (zone == Zone::bulk && (covers_[cells[l]].bits & bits) == bits) zone = Zone::surface;
                   }
                   ++others;
                 });
}

void Coverage::update(const Solution& solution) {
  if (zones_.empty()) return;
  for (int first = 0; first < grid_.slots(); first += lane_count) {
    const Pack bits = solution.summary.batch(first / lane_count)[SummaryLayout::cover()];
    for (int l = 0; l < std::min(lane_count, grid_.slots() - first); ++l)
      covers_[first + l] = {static_cast<int>(lane(bits, l))};
  }
  for (int slot = 0; slot < grid_.slots(); ++slot) {
    const Cover cover = covers_[slot];
    const bool is_near = (cover.has_material() && cover.has_void()) || meets_other(slot) ||
                         (!is_fed_.empty() && is_fed_[slot][cover.has_material() ? 1 : 0]) ||
                         (cover.has_material() && lies_on(rigid_sides_, slot));
    zones_[slot] = is_near ? Zone::surface : cover.has_material() ? Zone::bulk : Zone::empty;
  }
  // Any void within reach of a full cell has some at the surface between the two.
  edge_.clear();
  for (int slot = 0; slot < grid_.slots(); ++slot) {
    if (zones_[slot] == Zone::surface && covers_[slot].has_void()) edge_.push_back(slot);
  }
  for_each_selection(edge_, [&](const Selection& cells) { mark_around(cells.items); });
  holds_open_side_.assign(open_sides_.empty() ? 0 : grid_.slots(), 0);
  for (const int side : open_sides_) {
    for (const int slot : grid_.member_slots()) {
      if (zones_[slot] != Zone::bulk || !lies_on({&side, 1}, slot)) continue;
      holds_open_side_[slot] = 1;
      if (slot < grid_.leaves() && is_clear_of_other_levels(slot)) zones_[slot] = Zone::surface;
    }
  }
  for (int slot = 0; scheme_.setup.material.can_fail() && slot < grid_.leaves(); ++slot) {
    if (covers_[slot].is_failing() && is_clear_of_other_levels(slot)) zones_[slot] = Zone::surface;
  }
  list_leaves();
}

void Coverage::join(const Coverage& other) {
  bool has_changed = false;
  for (const int slot : other.surface_leaves_) {
    if (zones_[slot] == Zone::bulk) zones_[slot] = Zone::surface, has_changed = true;
  }
  if (has_changed) list_leaves();
}

void Coverage::list_leaves() {
  surface_leaves_.clear();
  batch_zones_.assign(grid_.batches(), 0);
  for (int slot = 0; slot < grid_.leaves(); ++slot) {
    batch_zones_[slot / lane_count] |= bit(zones_[slot]);
    if (zones_[slot] == Zone::surface) surface_leaves_.push_back(slot);
  }
}

}  // namespace panta::cartesian

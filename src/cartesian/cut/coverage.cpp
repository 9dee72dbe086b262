#include "panta/cartesian/cut/coverage.hpp"

#include <algorithm>

#include "panta/core/byte_search.hpp"

namespace panta::cartesian {

namespace {

/// A wave along a surface, or one that an obstacle scatters, can draw energy from an open side, unless the
/// band holds what enters there. So can the vibration of a shell.
bool needs_hold_at_open_sides(const Scheme& scheme) {
  if (scheme.dimension == 1 && !scheme.symmetry().is_curved()) return false;
  const bool has_obstacles = std::ssize(scheme.setup.bodies) > scheme.setup.material_count();
  const bool has_surfaces = scheme.setup.has_void || scheme.setup.material_count() > 1;
  return has_obstacles || (has_surfaces && (scheme.is_solid() || !scheme.is_gas));
}

}  // namespace

Coverage::Coverage(const Scheme& scheme, const Grid& grid) : scheme_(scheme), grid_(grid) {
  if (!scheme.surface().is_sharp()) return;
  covers_.resize(grid.slots());
  zones_.resize(grid.slots());
  first_zones_.resize(grid.slots());
  cover_bits_.assign(batches_for(grid.slots()), Pack(-1.));
  reached_.resize(grid.slots());
  std::vector<int> open_sides;
  for (int side = 0; side < grid.sides(); ++side) {
    if (scheme.setup.boundaries[side].type == config::Boundary::Type::state) state_sides_.push_back(side);
    // The energy of a wetted side is summed in the band.
    if (scheme.setup.boundaries[side].rigid || scheme.setup.boundaries[side].wetting != 0)
      rigid_sides_.push_back(side);
    if (scheme.boundary_type(side) == model::BoundaryType::open && needs_hold_at_open_sides(scheme))
      open_sides.push_back(side);
  }
  const bool takes_all = scheme.setup.time.has_implicit_acoustics;
  could_be_bulk_.resize(open_sides.empty() && !takes_all ? 0 : grid.slots());
  std::ranges::copy_if(grid.member_slots(), std::back_inserter(taken_by_band_),
                       [&](int slot) { return takes_all || lies_on(open_sides, slot); });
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

Coverage::Zone Coverage::first_zone(int slot) const {
  const Cover cover = covers_[slot];
  const bool is_near = (cover.has_material() && cover.has_void()) || meets_other(slot) ||
                       (!is_fed_.empty() && is_fed_[slot][cover.has_material() ? 1 : 0]) ||
                       (cover.has_material() && lies_on(rigid_sides_, slot));
  return is_near ? Zone::surface : cover.has_material() ? Zone::bulk : Zone::empty;
}

/// Few covers change in a step.
void Coverage::renew_first_zones(const Solution& solution) {
  changed_.clear();
  for (int b = 0; b < std::ssize(cover_bits_); ++b) {
    const Pack bits = solution.summary.batch(b)[SummaryLayout::cover()];
    if (all(bits == cover_bits_[b])) continue;
    for (int l = 0, slot = b * lane_count; l < lane_count && slot < grid_.slots(); ++l, ++slot) {
      if (lane(bits, l) == lane(cover_bits_[b], l)) continue;
      covers_[slot] = {static_cast<int>(lane(bits, l))};
      changed_.push_back(slot);
    }
    cover_bits_[b] = bits;
  }
  const bool is_all_new = std::ssize(changed_) == grid_.slots();
  for (const int slot : changed_) {
    first_zones_[slot] = first_zone(slot);
    for (int side = 0; !is_all_new && side < grid_.sides(); ++side) {
      const int other = grid_.neighbours_or_selves(side)[slot];
      first_zones_[other] = first_zone(other);
    }
  }
}

/// Puts the full cells in the band that have void within reach, on all the sides toward them. Any such void
/// has some at the surface between the two. From there it spreads along one direction after another, as far
/// as it meets no other void.
void Coverage::mark_around_void() {
  constexpr int void_bits = 2 * Cover::material_everywhere;
  spread_.clear();
  for_each_with_bits(zones_, bit(Zone::surface), [&](int slot) {
    if (covers_[slot].has_void()) spread_.push_back({slot, covers_[slot].bits & void_bits});
  });
  const auto walk = [&](Spread from, int side) {
    for (int k = 0; k < scheme_.reach; ++k) {
      from.slot = grid_.neighbours_or_selves(side)[from.slot];
      if ((covers_[from.slot].bits & from.bits) == from.bits) return;
      if ((reached_[from.slot] & from.bits) == from.bits) continue;
      reached_[from.slot] = from.bits;
      spread_.push_back(from);
    }
  };
  for (int d = 0; d < scheme_.dimension; ++d) {
    for (std::size_t i = 0, known = spread_.size(); i < known; ++i) {
      for (const int side : {2 * d, 2 * d + 1}) {
        if (Cover{spread_[i].bits}.has_void(side)) walk(spread_[i], side);
      }
    }
  }
  for (const auto& [slot, bits] : spread_) {
    reached_[slot] = 0;
    if (zones_[slot] == Zone::bulk) zones_[slot] = Zone::surface;
  }
}

void Coverage::take_further_cells() {
  for (const int slot : taken_by_band_) {
    could_be_bulk_[slot] = zones_[slot] == Zone::bulk ? 1 : 0;
    if (zones_[slot] == Zone::bulk && slot < grid_.leaves() &&
        (scheme_.setup.time.has_implicit_acoustics || is_clear_of_other_levels(slot)))
      zones_[slot] = Zone::surface;
  }
}

void Coverage::update(const Solution& solution) {
  if (zones_.empty()) return;
  renew_first_zones(solution);
  zones_ = first_zones_;
  mark_around_void();
  take_further_cells();
  for (int slot = 0; scheme_.setup.material.can_fail() && slot < grid_.leaves(); ++slot) {
    if (covers_[slot].is_failing() && is_clear_of_other_levels(slot)) zones_[slot] = Zone::surface;
  }
  list_leaves();
}

void Coverage::join(std::span<const int> leaves) {
  bool has_changed = false;
  for (const int slot : leaves) {
    if (zones_[slot] == Zone::bulk) zones_[slot] = Zone::surface, has_changed = true;
  }
  if (has_changed) list_leaves();
}

void Coverage::list_leaves() {
  surface_leaves_.clear();
  for_each_with_bits(std::span(zones_).first(grid_.leaves()), bit(Zone::surface),
                     [&](int slot) { surface_leaves_.push_back(slot); });
}

}  // namespace panta::cartesian

#include "panta/cartesian/surface/band_cells.hpp"

#include <algorithm>

#include "panta/core/byte_search.hpp"

namespace panta::cartesian {

BandCells::BandCells(const Scheme& scheme, const Grid& grid)
    : scheme_(scheme), grid_(grid), marks_(grid.slots()), firsts_(grid.slots()) {
  const int parts = scheme.subcells;
  for_each_index({}, uniform_index(scheme.dimension, parts - 1), [&](const Index& point) {
    int near = in_band;
    for (int side = 0; side < grid.sides(); ++side) {
      const int d = side / 2, depth = side % 2 == 0 ? point[d] : parts - 1 - point[d];
      Index next = point;
      next[d] = (point[d] + (side % 2 == 0 ? parts - 1 : 1)) % parts;
      moves_[side].push_back({flatten(next, parts), depth == 0});
      if (depth == 0) on_sides_[side].push_back(subcells());
      if (depth < skirt_depth) near |= 1 << side;
    }
    near_sides_.push_back(near);
    points_.push_back(point);
  });
  for (int side = 0; side < grid.sides(); ++side) {
    if (scheme.boundary_type(side) == model::BoundaryType::state) given_sides_.push_back(side);
  }
}

void BandCells::mark_cells(std::span<const BodyView> bodies) {
  for (const int slot : before_.slots) marks_[slot] = 0;
  for (const BodyView& body : bodies) {
    for (const int slot : body.band) marks_[slot] = in_band;
  }
  const auto is_bulk = [&](int slot) {
    return std::ranges::any_of(bodies, [&](const BodyView& body) { return body.coverage->is_bulk(slot); });
  };
  const auto mark_skirt = [&](int cell, int side) {
    for (int depth = 0; depth < skirt_depth; depth += scheme_.subcells) {
      if (!grid_.neighbour_is(Grid::Kind::leaf, cell, side)) return;
      cell = grid_.neighbour(cell, side);
      if (is_in_band(cell)) return;  // which goes on from there
      if (cell < grid_.leaves() && is_bulk(cell)) marks_[cell] |= scheme_.is_dg ? 1 << (side ^ 1) : 1;
    }
  };
  for (const BodyView& body : bodies) {
    for (const int slot : body.band) {
      for (int side = 0; side < grid_.sides(); ++side) mark_skirt(slot, side);
    }
  }
  grid_.cell_halo().send_some(
      1, [&](int slot) { return has(slot) && !is_in_band(slot); },
      [&](int slot, std::span<double> values) { values[0] = marks_[slot]; },
      [&](int slot, std::span<const double> values) { marks_[slot] |= static_cast<int>(values[0]); });
}

void BandCells::list_cells() {
  now_.slots.clear();
  now_.marks.clear();
  for_each_with_bits(marks_, 0xFF, [&](int slot) {
    firsts_[slot] = static_cast<int>(now_.slots.size()) * subcells();
    now_.slots.push_back(slot);
    now_.marks.push_back(marks_[slot]);
  });
  now_.roles.assign(now_.slots.size() * subcells(), 0);
}

/// Beside a given state a body counts as present wherever it may enter.
void BandCells::find_bodies(int slot, std::span<const BodyView> bodies, Role* roles) const {
  for (std::size_t k = 0; k < bodies.size(); ++k) {
    const auto& [scheme, coverage, solution, band] = bodies[k];
    if (coverage->is_void(slot)) continue;
    const Role bit = 1 << k;
    if (const Cover cover = coverage->cover(slot);
        cover.has_material() && cover.has_void() && scheme_.is_dg) {
      const LaneRef values = solution->subcells.ref(slot);
      const Pack* alpha = values.packs + scheme->set.alpha();
      for (int i = 0; i < subcells(); ++i, alpha += scheme->variables)
        roles[i] |= lane(*alpha, values.lane) > model::FreeSurface::negligible ? bit : 0;
    } else if (cover.has_material()) {
      for (int i = 0; i < subcells(); ++i) roles[i] |= bit;
    }
    for (const int side : given_sides_) {
      if (grid_.neighbour(slot, side) != Grid::boundary) continue;
      for (const int i : on_side(side)) roles[i] |= bit;
    }
  }
}

void BandCells::find_skirt(int slot, Role* roles) const {
  for (int i = 0; i < subcells(); ++i) roles[i] = has(slot, i) ? roles[i] | in_skirt | away_from_band : 0;
  for (int side = 0; side < grid_.sides(); ++side) {
    if (!is_in_band(grid_.neighbour(slot, side))) continue;
    for (const int i : on_side(side)) roles[i] &= ~away_from_band;
  }
}

void BandCells::find_ghosts(int slot, Role* roles) const {
  for (int side = 0; side < grid_.sides(); ++side) {
    const int other = grid_.neighbour(slot, side);
    if (!has(other) || other >= grid_.leaves()) continue;
    for (const int i : on_side(side)) roles[i] = has(slot, i) ? beside_material : 0;
  }
}

/// Of a cell that has no roles here, only the cover tells.
void BandCells::find_void_beside_material(int slot, std::span<const BodyView> bodies, Role* roles) const {
  const auto meets_material = [&](int subcell, int side) {
    const auto [next, leaves_cell] = move(subcell, side);
    if (!leaves_cell) return (roles[next] & any_body) != 0;
    const int other = grid_.neighbour(slot, side);
    if (has(other) && other < grid_.leaves()) return (now_.roles[first_of(other) + next] & any_body) != 0;
    return other >= 0 && std::ranges::any_of(bodies, [&](const BodyView& body) {
             return body.coverage->cover(other).has_material(side ^ 1);
           });
  };
  for (int i = 0; i < subcells(); ++i) {
    for (int side = 0; roles[i] == 0 && side < grid_.sides(); ++side)
      roles[i] = meets_material(i, side) ? beside_material : 0;
  }
}

bool BandCells::update(std::span<const BodyView> bodies) {
  std::swap(now_, before_);
  mark_cells(bodies);
  list_cells();
  for (const int slot : now_.slots) {
    Role* roles = &now_.roles[first_of(slot)];
    slot < grid_.leaves() ? find_bodies(slot, bodies, roles) : find_ghosts(slot, roles);
    if (slot < grid_.leaves() && !is_in_band(slot)) find_skirt(slot, roles);
  }
  for (const int slot : now_.slots) {
    if (slot < grid_.leaves() && is_in_band(slot))
      find_void_beside_material(slot, bodies, &now_.roles[first_of(slot)]);
  }
  return now_ != before_;
}

}  // namespace panta::cartesian

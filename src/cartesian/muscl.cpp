#include "panta/cartesian/muscl.hpp"

#include <algorithm>

#include "panta/model/transport.hpp"

namespace panta::cartesian {

namespace {

/// Half of van Leer's monotonised central slope.
PANTA_INLINE Pack limited_half_slope(const Pack& below, const Pack& above) {
  const Pack zero(0.), central = 0.25 * (below + above);
  return max(min(central, max(min(below, above), zero)), min(max(below, above), zero));
}

/// The place of a point among those of the plane through it that is normal to `direction`.
int place_in_plane(const Index& point, int direction, int side) {
  return direction == 0 ? point[1] + side * point[2] : point[0] + side * point[3 - direction];
}

}  // namespace

Muscl::Muscl(const Scheme& scheme, const Grid& grid, Boundaries& boundaries)
    : scheme_(scheme),
      grid_(grid),
      boundaries_(boundaries),
      patch_(scheme, grid, boundaries, scheme.subcells, rim),
      inverse_spacing_(patch_.geometry().inverse_spacing()),
      primitive_(scheme.in_cell(patch_.side()) * scheme.variables) {
  const int plane = scheme.on_face(scheme.subcells) * scheme.variables;
  for (int side = 0; side < grid.sides(); ++side) {
    face_rules_[side] = basis::side_rule(basis::midpoints(1), scheme.dimension, side);
    outer_fluxes_[side].resize(plane);
    waiting_traces_[side / 2].resize(2 * plane);
  }
}

void Muscl::find_slopes(int place, Reconstruction& cell) const {
  const int n = scheme_.variables;
  const Pack* w = &primitive_[place * n];
  std::copy_n(w, n, cell.centre.begin());
  for (int d = 0, step = n; d < scheme_.dimension; ++d, step *= patch_.side()) {
    for (int k = 0; k < n; ++k)
      cell.half_slopes[d][k] = limited_half_slope(w[k] - w[k - step], w[k + step] - w[k]);
  }
}

/// Returns the lanes in which all are admissible.
Mask Muscl::find_traces(Reconstruction& cell) const {
  const int n = scheme_.variables;
  Mask admissible(true);
  for (int d = 0; d < scheme_.dimension; ++d) {
    std::array<Pack, 2 * model::max_variables> ends;
    for (int k = 0; k < n; ++k) {
      ends[scheme_.frames[d][k]] = cell.centre[k] - cell.half_slopes[d][k];
      ends[n + scheme_.frames[d][k]] = cell.centre[k] + cell.half_slopes[d][k];
    }
    admissible = admissible && scheme_.physics->traces(ends.data(), 2, cell.traces[d].data());
  }
  return admissible;
}

/// Adds gravity, the non-conservative products within the subcell, and if wanted its own fluxes.
void Muscl::add_inner_change(const Reconstruction& cell, double dt, bool with_fluxes, Pack* state) const {
  const int n = scheme_.variables;
  State turned, path;
  for (int d = 0; d < scheme_.dimension; ++d) {
    const auto& frame = scheme_.frames[d];
    const Pack *lower = cell.traces[d].data(), *upper = lower + 2 * n;
    for (int k = 0; k < n; ++k) turned[frame[k]] = cell.centre[k];
    scheme_.physics->path_integral(turned.data(), lower, upper, path.data());
    const double ratio = dt * inverse_spacing_[d];
    for (int k = with_fluxes ? 0 : scheme_.set.energy() + 1; k < n; ++k) {
      state[frame[k]] -= ratio * (with_fluxes ? path[k] : path[k] - (upper[n + k] - lower[n + k]));
    }
  }
  if (scheme_.setup.gravity == Vec3{}) return;
  scheme_.physics->to_conserved(cell.centre.data(), 1, turned.data());
  model::add_gravity(scheme_.set, turned.data(), scheme_.kick(dt), state);
}

/// Hancock's half step. The strain that it makes is relaxed before it exerts a stress, which gives the
/// fluxes the right viscosity and conductivity. Returns the lanes that had to be made constant.
Mask Muscl::reconstruct(int place, const Mask& first_order, double dt, Reconstruction& cell) const {
  const int n = scheme_.variables;
  find_slopes(place, cell);
  Mask sound = find_traces(cell);
  State half;
  std::copy_n(patch_.values() + place * n, n, half.begin());
  add_inner_change(cell, dt / 2, true, half.data());
  scheme_.physics->relax(half.data(), 1, dt / 2, nullptr);
  scheme_.physics->yield(half.data(), 1, dt / 2);
  scheme_.physics->to_primitive(half.data(), 1, cell.centre.data());
  sound = sound && find_traces(cell);

  const Mask constant = first_order || !sound;
  if (any(constant)) {
    const State zero{};
    copy_where(constant, &primitive_[place * n], n, cell.centre.data());
    for (int d = 0; d < scheme_.dimension; ++d)
      copy_where(constant, zero.data(), n, cell.half_slopes[d].data());
    find_traces(cell);
  }
  return !sound && !first_order;
}

/// Applies the flux through the lower face of the subcell at `point`, which counts from the cell's first.
void Muscl::cross_face(const Slots& cells, const Index& point, int direction, double time, double dt,
                       const Pack* left, const Pack* right, Pack* result) {
  const int n = scheme_.variables, parts = scheme_.subcells;
  const int end = point[direction] == 0 ? 0 : point[direction] == parts ? 1 : -1, side = 2 * direction + end;
  const auto on_boundary = [&](int slot) { return grid_.neighbour(slot, side) == Grid::boundary; };
  Traces outer;
  if (end >= 0 && std::any_of(cells.begin(), cells.end(), on_boundary)) {
    BoundarySite site{patch_.geometry(), side};
    Index inner{point[0] + rim, point[1] + rim, point[2] + rim};
    inner[direction] -= end;
    for (int l = 0; l < lane_count; ++l) {
      site.lanes[l] = on_boundary(cells[l]);
      site.cells[l] = patch_.global_index(l, inner);
    }
    const Pack* own = end == 0 ? right : left;
    std::copy_n(end == 0 ? left : right, 2 * n, outer.begin());
    boundaries_.outer_traces(site, face_rules_[side], true, time, dt, own, own, outer.data());
    (end == 0 ? left : right) = outer.data();
  }
  std::array<State, 2> felt;
  scheme_.physics->face_fluxes(left, right, 1, felt[0].data(), felt[1].data());

  const double ratio = dt * inverse_spacing_[direction];
  for (int which = 0; which < 2; ++which) {  // the subcell below the face, then the one above
    if (which == end) {
      std::copy_n(felt[which].begin(), n, &outer_fluxes_[side][place_in_plane(point, direction, parts) * n]);
      continue;
    }
    Pack* state = result + (flatten(point, parts) - (1 - which) * power(parts, direction)) * n;
    for (int k = 0; k < n; ++k)
      state[scheme_.frames[direction][k]] += (which == 0 ? -ratio : ratio) * felt[which][k];
  }
}

// One pass over the subcells and the first layer around them. The trace on a subcell's upper face waits
// until the next subcell in that direction is reached.
void Muscl::advance(const Slots& cells, const SparseField& old, const FirstOrder& first_order, double time,
                    double dt, Pack* result) {
  const int n = scheme_.variables, parts = scheme_.subcells, dimension = scheme_.dimension;
  const int origin = flatten(uniform_index(dimension, rim), patch_.side());
  patch_.load(cells, old, time);
  scheme_.physics->to_primitive(patch_.values(), scheme_.in_cell(patch_.side()), primitive_.data());
  flattened_ = Pack(0.);
  Reconstruction cell;
  for_each_index(uniform_index(dimension, -1), uniform_index(dimension, parts), [&](const Index& point) {
    int beyond = -1, outside = 0;
    for (int d = 0; d < dimension; ++d) {
      if (point[d] >= 0 && point[d] < parts) continue;
      beyond = 2 * d + (point[d] < 0 ? 0 : 1);
      ++outside;
    }
    if (outside > 1) return;
    const int place = origin + flatten(point, patch_.side());
    const Mask flat =
        reconstruct(place, outside == 0 ? first_order.own : first_order.beyond[beyond], dt, cell);
    if (outside == 0) {
      Pack* state = result + flatten(point, parts) * n;
      std::copy_n(patch_.values() + place * n, n, state);
      add_inner_change(cell, dt, false, state);
      flattened_ += select(flat, Pack(1.), Pack(0.));
    }
    for (int d = 0; d < dimension; ++d) {
      if (outside == 1 && d != beyond / 2) continue;
      Pack* waiting = &waiting_traces_[d][place_in_plane(point, d, parts) * 2 * n];
      if (point[d] >= 0) cross_face(cells, point, d, time, dt, waiting, cell.traces[d].data(), result);
      std::copy_n(cell.traces[d].begin() + 2 * n, 2 * n, waiting);
    }
  });
  scheme_.physics->relax(result, scheme_.in_cell(parts), dt, nullptr);
  scheme_.settle(result, scheme_.in_cell(parts), dt);
}

}  // namespace panta::cartesian

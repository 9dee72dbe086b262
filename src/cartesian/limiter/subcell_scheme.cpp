#include "panta/cartesian/limiter/subcell_scheme.hpp"

#include <algorithm>

#include "panta/model/transport.hpp"

#include "panta/model/void_repairs.hpp"

namespace panta::cartesian {

namespace {

/// The place of a point among those of the plane through it that is normal to `direction`.
int place_in_plane(const Index& point, int direction, int side) {
  return direction == 0 ? point[1] + side * point[2] : point[0] + side * point[3 - direction];
}

}  // namespace

SubcellScheme::SubcellScheme(const Scheme& scheme, const Grid& grid, Boundaries& boundaries)
    : scheme_(scheme),
      grid_(grid),
      boundaries_(boundaries),
      patch_(scheme, grid, boundaries, scheme.subcells, rim),
      inverse_spacing_(patch_.geometry().inverse_spacing()),
      primitive_(scheme.in_cell(patch_.side()) * scheme.variables),
      side_pool_(grid.sides() + scheme.dimension * scheme.on_face(scheme.subcells)),
      rings_(grid.geometry(), {}) {
  const int plane = scheme.on_face(scheme.subcells);
  Side* unused = side_pool_.data();
  for (int side = 0; side < grid.sides(); ++side) {
    face_rules_[side] = basis::side_rule(basis::midpoints(1), scheme.dimension, side);
    rim_fluxes_[side].fill(std::vector<Pack>(plane * scheme.variables));
    cell_.sides[side] = unused++;
    while (std::ssize(waiting_[side / 2]) < plane) waiting_[side / 2].push_back(unused++);
  }
}

void SubcellScheme::find_slopes(Subcell& cell) const {
  const int n = scheme_.variables;
  const Pack* w = &primitive_[cell.place * n];
  for (int d = 0, step = n; d < scheme_.dimension; ++d, step *= patch_.side()) {
    for (int k = 0; k < n; ++k)
      cell.half_slopes[d][k] = limited_half_slope(w[k] - w[k - step], w[k + step] - w[k]);
  }
}

/// Returns the lanes in which all are admissible.
Mask SubcellScheme::find_traces(Subcell& cell) const {
  Mask admissible(true);
  const auto trace_of = [&](int side) {
    return cell.only_side < 0 || side == cell.only_side ? cell.sides[side]->data() : nullptr;
  };
  for (int d = 0; d < scheme_.dimension; ++d)
    admissible = admissible &&
                 scheme_.physics->side_traces(profile_of(cell, d), {trace_of(2 * d), trace_of(2 * d + 1)});
  return admissible;
}

/// The fluxes through faces of different areas already hold the part hoops F/r of the divergence.
void SubcellScheme::add_hoop_change(const Subcell& cell, double dt, bool with_fluxes, Pack* state) const {
  const int n = scheme_.variables;
  const Pack scale = dt * rings_.part(cell.point, scheme_.subcells).curvature();
  State centre;
  scheme_.physics->to_conserved(cell.centre.data(), 1, centre.data());
  scheme_.physics->subtract_hoop_divergence(scheme_.symmetry(), centre.data(), &scale, 1, state);
  if (with_fluxes) return;
  const auto& frame = scheme_.frames[scheme_.symmetry().radial];
  std::array<Pack, 2 * model::max_variables> trace;
  for (int k = 0; k < n; ++k) centre[frame[k]] = cell.centre[k];
  scheme_.physics->traces(centre.data(), 1, trace.data());
  for (int k = 0; k < n; ++k) state[frame[k]] += scale * trace[n + k];
}

/// What a subcell gains from a unit flux on one of its sides.
PANTA_INLINE Pack SubcellScheme::face_ratio(Index point, int side, double dt) const {
  const Pack ratio((side % 2 == 0 ? dt : -dt) * inverse_spacing_[side / 2]);
  if (side / 2 != scheme_.symmetry().radial) return ratio;
  return ratio * rings_.part(point, scheme_.subcells).relative_area(side % 2);
}

/// The non-conservative products within the subcell. They differentiate A and α, which are primitive too.
void SubcellScheme::subtract_products(const Subcell& cell, double dt, Pack* state) const {
  const model::VariableSet& set = scheme_.set;
  if (!set.has_distortion && !set.has_alpha) return;
  std::array<Pack, 4> coefficients;
  copy_packs(&cell.centre[model::VariableSet::velocity(0)], set.components(), coefficients.data());
  coefficients[set.components()] = Pack(0.);
  if (set.has_heat && scheme_.surface().is_diffuse()) {
    model::Response response;
    scheme_.physics->respond(cell.centre.data(), response);
    coefficients[set.components()] = response.temperature;
  }
  for (int d = 0; d < scheme_.dimension; ++d) {
    model::PerDirection<const Pack> differences{};
    differences[d] = cell.half_slopes[d].data();
    scheme_.physics->subtract_products(coefficients.data(), std::array{2 * dt * inverse_spacing_[d]},
                                       differences, state);
  }
}

/// Those of the case and of curved geometry. `with_fluxes` is for Hancock's step, which takes no areas.
void SubcellScheme::add_sources(const Subcell& cell, double dt, bool with_fluxes, Pack* state) const {
  const int n = scheme_.variables;
  if (rings_.is_curved()) add_hoop_change(cell, dt, with_fluxes, state);
  if (!scheme_.source.exists()) return;
  const auto position = [&](int /*point*/) {
    const auto offset = [&](int d) { return (cell.point[d] + 0.5) / scheme_.subcells; };
    return position_in(grid_, cells_, {offset(0), offset(1), offset(2)});
  };
  State centre;
  scheme_.physics->to_conserved(cell.centre.data(), 1, centre.data());
  const model::Event middle{position, time_ + dt / 2};
  if (with_fluxes || source_gains_.empty()) return scheme_.source.add(middle, dt, centre.data(), 1, state);
  State gain{};
  scheme_.source.add(middle, dt, centre.data(), 1, gain.data());
  for (int k = 0; k < n; ++k) state[k] += gain[k];
  copy_packs(gain.data(), scheme_.conserved, source_gains_[flatten(cell.point, scheme_.subcells)].data());
}

/// Hancock's half step. The strain that it makes is relaxed before it exerts a stress, which gives the
/// fluxes the right viscosity and conductivity. Returns the lanes that had to be made constant.
Mask SubcellScheme::reconstruct(const Mask& first_order, double dt, Subcell& cell) const {
  const int n = scheme_.variables;
  copy_packs(&primitive_[cell.place * n], n, cell.centre.data());
  find_slopes(cell);
  Mask sound(true);
  State half;
  copy_packs(patch_.values() + cell.place * n, n, half.data());
  for (int d = 0; d < scheme_.dimension; ++d)
    sound = sound &&
            scheme_.physics->advance_along(profile_of(cell, d), dt / 2 * inverse_spacing_[d], half.data());
  add_sources(cell, dt / 2, true, half.data());
  scheme_.strength.complete_half_step(half.data(), dt / 2);
  scheme_.physics->to_primitive(half.data(), 1, cell.centre.data());
  sound = sound && find_traces(cell);

  const Mask constant = first_order || !sound;
  if (any(constant)) {
    const State zero{};
    copy_where(constant, &primitive_[cell.place * n], n, cell.centre.data());
    for (int d = 0; d < scheme_.dimension; ++d)
      copy_where(constant, zero.data(), n, cell.half_slopes[d].data());
    find_traces(cell);
  }
  return !sound && !first_order;
}

/// If the face is on the domain's boundary in any lane, sets outer_ to `other` with those lanes replaced.
bool SubcellScheme::find_outer_side(const Slots& cells, const Index& point, int side, double time, double dt,
                                    const Side& own, const Side& other) {
  const auto on_boundary = [&](int slot) { return grid_.neighbour(slot, side) == Grid::boundary; };
  if (std::none_of(cells.begin(), cells.end(), on_boundary)) return false;
  Index inner = uniform_index(scheme_.dimension, rim);
  for (int d = 0; d < scheme_.dimension; ++d) inner[d] += point[d] - (d == side / 2 ? side % 2 : 0);
  BoundarySite site{patch_.geometry(), side};
  for (int l = 0; l < lane_count; ++l) {
    site.lanes[l] = on_boundary(cells[l]);
    site.cells[l] = patch_.global_index(l, inner);
  }
  boundaries_.outer_traces(
      site, face_rules_[side], true, time, dt, own.data(), [&] { return own.data(); }, outer_.data());
  copy_where(!site.mask(), other.data(), 2 * scheme_.variables, outer_.data());
  return true;
}

/// Applies the flux through the lower face of the subcell at `point`, which counts from the cell's first.
void SubcellScheme::cross_face(const Slots& cells, const Index& point, int direction, double time, double dt,
                               const Surroundings& around, const Side* left, const Side* right,
                               Pack* result) {
  const int n = scheme_.variables, parts = scheme_.subcells;
  const int end = point[direction] == 0 ? 0 : point[direction] == parts ? 1 : -1, side = 2 * direction + end;
  if (end >= 0) {
    const Side*& beyond = end == 0 ? left : right;
    if (find_outer_side(cells, point, side, time, dt, end == 0 ? *right : *left, *beyond)) beyond = &outer_;
  }
  const Pack& rusanov_share = end >= 0 ? around.rusanov_on_side[side] : around.rusanov_within[direction];
  FluxPair fluxes;
  scheme_.physics->face_fluxes({scheme_.flux, nullptr, &rusanov_share}, left->data(), right->data(), 1,
                               fluxes[0].data(), fluxes[1].data());
  for (int which = 0; end >= 0 && which < 2; ++which)
    copy_packs(fluxes[which].data(), n,
               &rim_fluxes_[side][which][place_in_plane(point, direction, parts) * n]);
  for (int which = 0; which < 2; ++which) {
    if (which == end) continue;
    Index subcell = point;
    subcell[direction] -= 1 - which;
    const Pack ratio = face_ratio(subcell, 2 * direction + 1 - which, dt);
    Pack* state = result + flatten(subcell, parts) * n;
    for (int k = 0; k < n; ++k) state[scheme_.frames[direction][k]] += ratio * fluxes[which][k];
  }
}

void SubcellScheme::impose_flux(int side, const Surroundings& around, double dt, Pack* result) const {
  const int n = scheme_.variables, parts = scheme_.subcells, d = side / 2;

  Index first{}, last = uniform_index(scheme_.dimension, parts - 1);
  first[d] = last[d] = side % 2 * (parts - 1);
  for_each_index(first, last, [&](const Index& point) {
    const int at = place_in_plane(point, d, parts) * n;
    const Pack ratio = face_ratio(point, side, dt);
    for (int k = 0; k < n; ++k) {
      const Pack change = around.imposed[side][at + k] - rim_fluxes_[side][1 - side % 2][at + k];
      result[flatten(point, parts) * n + scheme_.frames[d][k]] +=
          select(around.is_imposed[side], ratio * change, Pack(0.));
    }
  });
}

// One pass over the subcells and the first layer around them. A subcell's upper side waits until the next
// subcell in that direction is reached.
void SubcellScheme::advance(const Slots& cells, const SparseField& old, const Surroundings& around,
                            double time, double dt, Pack* result) {
  const int n = scheme_.variables, parts = scheme_.subcells, dimension = scheme_.dimension,
            count = scheme_.in_cell(parts);
  const int origin = flatten(uniform_index(dimension, rim), patch_.side());
  cells_ = cells;
  rings_ = Rings(grid_, cells);
  time_ = time;
  patch_.load(cells, old, time);
  scheme_.physics->to_primitive(patch_.values(), scheme_.in_cell(patch_.side()), primitive_.data());
  flattened_ = Pack(0.);
  for_each_index(uniform_index(dimension, -1), uniform_index(dimension, parts), [&](const Index& point) {
    int beyond = -1, outside = 0;
    for (int d = 0; d < dimension; ++d) {
      if (point[d] >= 0 && point[d] < parts) continue;
      beyond = 2 * d + (point[d] < 0 ? 0 : 1);
      ++outside;
    }
    if (outside > 1) return;
    cell_.point = point;
    cell_.only_side = outside == 0 ? -1 : beyond ^ 1;
    cell_.place = origin + flatten(point, patch_.side());
    const Mask flat =
        reconstruct(outside == 0 ? around.first_order : around.first_order_beyond[beyond], dt, cell_);
    Pack* state = outside == 0 ? result + flatten(point, parts) * n : nullptr;
    if (state != nullptr) {
      copy_packs(patch_.values() + cell_.place * n, n, state);
      flattened_ += select(flat, Pack(1.), Pack(0.));
      subtract_products(cell_, dt, state);
      add_sources(cell_, dt, false, state);
    }
    for (int d = 0; d < dimension; ++d) {
      if (outside == 1 && d != beyond / 2) continue;
      Side*& waiting = waiting_[d][place_in_plane(point, d, parts)];
      if (point[d] >= 0) cross_face(cells, point, d, time, dt, around, waiting, cell_.sides[2 * d], result);
      std::swap(waiting, cell_.sides[2 * d + 1]);
    }
  });
  for (int i = 0; scheme_.surface().is_diffuse() && i < count; ++i) {
    const Mask drifted = model::reset_drifted_void(scheme_.set, scheme_.setup.material, result + i * n);
    flattened_ += select(drifted, Pack(1.), Pack(0.));
  }
  for (int side = 0; side < grid_.sides(); ++side) {
    if (around.imposed[side] != nullptr) impose_flux(side, around, dt, result);
  }
  scheme_.strength.complete_step(result, count, dt);
}

}  // namespace panta::cartesian

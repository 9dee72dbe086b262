#include "panta/cartesian/surface_scheme.hpp"

#include <algorithm>

#include "panta/cartesian/surface_plane.hpp"
#include "panta/model/contact.hpp"

namespace panta::cartesian {

namespace {

constexpr int mass = model::VariableSet::mass();
constexpr int momentum = model::VariableSet::momentum(0);
constexpr double negligible = model::FreeSurface::negligible;
constexpr double tiny = 1e-100;

// A small subcell must stay stable at the time step of a full one. So a face bears load over at most
// stiffest / ν² times either α, where ν is the Courant number across it, and damps over at most a few times.
// The bearing should be as wide as it can: where it falls short of the true opening, the stress is disturbed.
constexpr double stiffest = 3;
constexpr double widest_damping = 1.5;
/// The share of its material, or of its void, that a subcell may lose in a step.
constexpr double most_drained = 0.9;
/// Below the first fraction a subcell's faces turn to the Riemann solver; below the second it is a speck.
constexpr double small = 0.05;
constexpr double speck = 1e-4;

/// Whether A has stretched to about three times its length, which soon stops the time step.
Mask is_torn(const model::VariableSet& set, const Pack* state) {
  if (!set.has_distortion) return Mask(false);
  const auto test = [](auto a) {
    const Pack size = norm_squared(a) * (1. / 3);
    return size * size * size > 15. * square(determinant(a));
  };
  return set.planar ? test(Tensor<Pack, 2>::load(state + set.distortion()))
                    : test(Tensor<Pack, 3>::load(state + set.distortion()));
}

}  // namespace

SurfaceScheme::SurfaceScheme(const Scheme& scheme, const Grid& grid, Boundaries& boundaries)
    : SubcellScheme(scheme, grid, boundaries),
      fractions_(scheme.in_cell(patch_.side())),
      intrinsic_(primitive_.size()),
      responses_(fractions_.size()) {
  openings_.fill(fractions_);
  const double sum = inverse_spacing_[0] + inverse_spacing_[1] + inverse_spacing_[2];
  for (int d = 0; d < scheme.dimension; ++d) {
    const double courant = 0.9 * scheme.stability_limit * scheme.subcells * inverse_spacing_[d] / sum;
    widest_bearing_[d] = stiffest / square(courant);
  }
}

const Pack* SurfaceScheme::prepare() {
  SubcellScheme::prepare();
  for (std::size_t i = 0; i < fractions_.size(); ++i) {
    const Pack alpha = std::exchange(primitive_[i * scheme_.variables + scheme_.set.alpha()], Pack(1.));
    fractions_[i] =
        select(alpha > Pack(1 - negligible), Pack(1.), select(alpha > Pack(negligible), alpha, Pack(0.)));
  }
  scheme_.physics->to_conserved(primitive_.data(), static_cast<int>(fractions_.size()), intrinsic_.data());
  has_void_ = std::any_of(fractions_.begin(), fractions_.end(),
                          [](const Pack& fraction) { return any(fraction < Pack(1.)); });
  find_openings();
  for (std::size_t i = 0; has_void_ && i < fractions_.size(); ++i)
    scheme_.physics->respond(&primitive_[i * scheme_.variables], responses_[i]);
  return intrinsic_.data();
}

void SurfaceScheme::find_openings() {
  for (int d = 0; d < scheme_.dimension; ++d) {
    for (int place = 0; neighbour(place, 2 * d + 1) < std::ssize(fractions_); ++place) {
      const Pack below = fractions_[place], above = fractions_[neighbour(place, 2 * d + 1)],
                 least = min(below, above);
      const bool is_cut = any(least > Pack(0.) && least < Pack(1.));
      openings_[d][place] = is_cut ? min(covered_between(below, above), widest_bearing_[d] * least) : least;
    }
  }
}

Mask SurfaceScheme::is_near_void(int place) const {
  Pack least(1.);
  if (!has_void_) return Mask(false);
  for_each_index(
      uniform_index(scheme_.dimension, -1), uniform_index(scheme_.dimension, 1),
      [&](const Index& offset) { least = min(least, fractions_[place + flatten(offset, patch_.side())]); });
  return least < Pack(1.);
}

// A neighbour with much less material says little, so the slope leans on the other side.
void SurfaceScheme::find_slopes(Subcell& cell) const {
  const int n = scheme_.variables;
  const Pack* w = &primitive_[cell.place * n];
  const Pack own = fractions_[cell.place], scale = select(own > Pack(0.), 2. / (own + tiny), Pack(0.));
  for (int d = 0, step = n; d < scheme_.dimension; ++d, step *= patch_.side()) {
    const Pack trust_below = min(Pack(1.), scale * fractions_[neighbour(cell.place, 2 * d)]);
    const Pack trust_above = min(Pack(1.), scale * fractions_[neighbour(cell.place, 2 * d + 1)]);
    for (int k = 0; k < n; ++k) {
      const Pack below = trust_below * (w[k] - w[k - step]), above = trust_above * (w[k + step] - w[k]);
      cell.half_slopes[d][k] =
          limited_half_slope(below + (1. - trust_below) * above, above + (1. - trust_above) * below);
    }
  }
}

void SurfaceScheme::adjust_half_step(Subcell& cell, double dt) const {
  const Mask is_near = is_near_void(cell.place);
  if (!any(is_near)) return;
  const Pack* w = &primitive_[cell.place * scheme_.variables];
  const Pack per_mass = 1. / (w[mass] * fractions_[cell.place] + tiny);
  for (int i = 0; i < scheme_.set.components(); ++i) {
    Pack acceleration(scheme_.setup.gravity[i]);
    for (int d = 0; d < scheme_.dimension; ++d) {
      const auto force = [&](int side) {
        return opening(cell.place, side) * (responses_[cell.place].tractions[d][i] +
                                            responses_[neighbour(cell.place, side)].tractions[d][i]);
      };
      acceleration += inverse_spacing_[d] * (0.5 * (force(2 * d) - force(2 * d + 1)) * per_mass -
                                             2. * w[momentum + d] * cell.half_slopes[d][momentum + i]);
    }
    cell.centre[momentum + i] =
        select(is_near, w[momentum + i] + (dt / 2) * acceleration, cell.centre[momentum + i]);
  }
}

/// From the plane whose normal is Youngs' gradient of α, during the step.
std::array<Pack, 6> SurfaceScheme::find_wetted(const Subcell& cell, double dt) const {
  const Pack fraction = fractions_[cell.place];
  const Mask is_cut = fraction > Pack(0.) && fraction < Pack(1.);
  std::array<Pack, 6> wetted;
  wetted.fill(fraction);
  if (!any(is_cut)) return wetted;
  const int dimension = scheme_.dimension;
  Vector gradient{}, shift{};
  for (int d = 0; d < dimension; ++d) {
    Index first = uniform_index(dimension, -1), last = uniform_index(dimension, 1);
    first[d] = last[d] = 0;
    for_each_index(first, last, [&](const Index& offset) {
      const int line = cell.place + flatten(offset, patch_.side());
      const double weight =
          1. / (power(2, dimension) << (std::abs(offset[0]) + std::abs(offset[1]) + std::abs(offset[2])));
      gradient[d] += weight * (fractions_[neighbour(line, 2 * d + 1)] - fractions_[neighbour(line, 2 * d)]);
    });
    shift[d] = dt * inverse_spacing_[d] * cell.centre[momentum + d];
  }
  copy_where(is_cut, covered_shares(dimension, fraction, gradient, shift).data(), 2 * dimension,
             wetted.data());
  return wetted;
}

Pack SurfaceScheme::traction_of(const Side& side, int i) const {
  return side.trace[scheme_.variables + momentum + i] - side.trace[momentum + i] * side.primitive[momentum];
}

Pack SurfaceScheme::temperature_of(const Side& side) const {
  return side.trace[scheme_.variables + scheme_.set.impulse()] -
         side.trace[scheme_.set.impulse()] * side.primitive[momentum];
}

/// A is carried with the mass, so during a step the state holds their product.
void SurfaceScheme::weigh_distortion(const Pack& factor, Pack* state) const {
  for (int k = 0; k < scheme_.set.distortion_count(); ++k) state[scheme_.set.distortion() + k] *= factor;
}

void SurfaceScheme::describe_sides(Subcell& cell, const model::Response& response, double dt) const {
  const Pack fraction = fractions_[cell.place];
  const Pack is_near = select(is_near_void(cell.place) && !cell.is_constant, Pack(1.), Pack(0.));
  const std::array<Pack, 6> wetted = find_wetted(cell, dt);
  State centre;
  const Pack* start = &intrinsic_[cell.place * scheme_.variables];
  copy_packs(start, scheme_.variables, centre.data());
  model::add_gravity(scheme_.set, start, scheme_.kick(dt / 2), centre.data());
  for (int s = 0; s < 2 * scheme_.dimension; ++s) {
    const Side& side = *cell.sides[s];
    CutSide& cut = cell.sides[s]->cut;
    const auto& frame = scheme_.frames[s / 2];
    cut.fraction = fraction;
    cut.is_near_void = is_near;
    cut.opening = opening(cell.place, s);
    // One-sided where only one face is open, so that a rigid rotation makes no strain.

    cut.strain_weight = 2. * cut.opening / (cut.opening + opening(cell.place, s ^ 1) + tiny);
    cut.signal_speed = response.pressure_wave_speed;
    cut.wetted = wetted[s];
    cut.free_velocity = side.primitive[momentum];
    for (int i = 0; i < scheme_.set.components(); ++i) {
      // As in Verlet's method. The strain sees all of this velocity in a cut subcell, and half in a full one.
      const Pack modulus =
          cell.centre[mass] * square(i == s / 2 ? response.pressure_wave_speed : response.shear_wave_speed);
      const Pack change =
          cell.centre[momentum + i] - primitive_[cell.place * scheme_.variables + momentum + i];
      cut.traction[frame[momentum + i] - momentum] = response.tractions[s / 2][i];
      cut.recoil[frame[momentum + i] - momentum] = 0.75 * dt / 2 * inverse_spacing_[s / 2] * modulus * change;
    }
    for (int k = 0; k < scheme_.variables; ++k) {
      cut.centre[frame[k]] = cell.centre[k];
      // The less there is, the less it varies in space and time: what drains away must not change what stays.
      cut.carried[k] = side.trace[k] + (1. - fraction) * (centre[frame[k]] - side.trace[k]);
    }
    weigh_distortion(cut.carried[mass], cut.carried.data());
  }
}

/// Shares out among the faces what the subcell may lose, so that α stays within its bounds.
void SurfaceScheme::limit_outflow(Subcell& cell, double dt) const {
  std::array<Pack, 2> total{};
  for (int s = 0; s < 2 * scheme_.dimension; ++s) {
    CutSide& cut = cell.sides[s]->cut;
    const Pack speed =
        max(Pack(0.), s % 2 == 0 ? -cut.free_velocity : cut.free_velocity) + 1e-4 * cut.signal_speed;
    cut.drain_speeds = {speed * (cut.wetted + 1e-9), speed * (1. - cut.wetted + 1e-9)};
    for (int phase = 0; phase < 2; ++phase)
      total[phase] += dt * inverse_spacing_[s / 2] * cut.drain_speeds[phase];
  }
  const Pack fraction = fractions_[cell.place],
             staying = fraction - (1. - fraction) * min(total[0], most_drained * fraction);
  // Nor may much more leave than was foreseen, or the forces would act on a mass that is no longer there.
  const std::array<Pack, 2> scale{min(most_drained / total[0], 1.25 / (fraction + tiny)),
                                  most_drained / total[1]};
  for (int s = 0; s < 2 * scheme_.dimension; ++s) {
    CutSide& cut = cell.sides[s]->cut;
    cut.staying = staying;
    for (int phase = 0; phase < 2; ++phase) cut.drain_speeds[phase] *= scale[phase];
  }
}

// A sheet or a droplet that is free on both sides of a direction has no velocity gradient there. Its sides
// gain the velocity t / (ρ c) of a surface against vacuum, lessened as in an implicit step.
void SurfaceScheme::relieve_thin(Subcell& cell, const model::Response& response, double dt,
                                 Pack* state) const {
  const model::VariableSet& set = scheme_.set;
  const Pack fraction = fractions_[cell.place], speed = response.pressure_wave_speed;
  for (int d = 0; d < scheme_.dimension; ++d) {
    const Pack loose = max(Pack(0.), 1. - (opening(cell.place, 2 * d) + opening(cell.place, 2 * d + 1)) /
                                              (0.5 * fraction + tiny));
    if (!any(loose * fraction > Pack(0.))) continue;
    const Pack velocity = loose * response.tractions[d][d] /
                          (cell.centre[mass] * speed * (1. + 2 * dt * inverse_spacing_[d] * speed));
    cell.sides[2 * d]->cut.free_velocity -= select(fraction > Pack(0.), velocity, Pack(0.));
    cell.sides[2 * d + 1]->cut.free_velocity += select(fraction > Pack(0.), velocity, Pack(0.));
    if (state == nullptr) continue;
    const Pack swelling = 2 * dt * inverse_spacing_[d] * fraction * velocity;
    state[set.alpha()] += swelling;
    for (int i = 0; set.has_distortion && i < set.components(); ++i)
      state[set.distortion(i, d)] -= cell.centre[mass] * cell.centre[set.distortion(i, d)] * swelling;
  }
}

void SurfaceScheme::begin_subcell(Subcell& cell, double dt, Pack* state) const {
  if (state != nullptr) {
    model::add_gravity(scheme_.set, patch_.values() + cell.place * scheme_.variables, scheme_.kick(dt / 2),
                       state);
    weigh_distortion(state[mass], state);
  }
  for (int d = 0; state != nullptr && scheme_.set.has_heat && d < scheme_.dimension; ++d) {
    const Pack rise = temperature_of(*cell.sides[2 * d + 1]) - temperature_of(*cell.sides[2 * d]);
    state[scheme_.set.impulse(d)] -= dt * inverse_spacing_[d] * fractions_[cell.place] * rise;
  }
  model::Response response;
  scheme_.physics->respond(cell.centre.data(), response);
  describe_sides(cell, response, dt);
  relieve_thin(cell, response, dt, state);
  limit_outflow(cell, dt);
}

void SurfaceScheme::complete_outer(int side, int beyond, const Side& own, Side& outer) const {
  const bool is_given = scheme_.setup.boundaries[side].type == config::Boundary::Type::state;
  CutSide& cut = outer.cut;
  scheme_.physics->to_primitive(outer.trace.data(), 1, outer.primitive.data());
  cut.is_near_void = Pack(-1.);  // the Riemann solver knows the boundary condition
  if (is_given) {
    cut.fraction = cut.staying = cut.wetted = fractions_[beyond];
    outer.primitive[scheme_.set.alpha()] = Pack(1.);
    scheme_.physics->traces(outer.primitive.data(), 1, outer.trace.data());
  }
  if (is_given || boundaries_.mirrors(side)) {
    copy_packs(outer.trace.data(), scheme_.variables, cut.carried.data());
    weigh_distortion(cut.carried[mass], cut.carried.data());
    cut.free_velocity =
        outer.primitive[momentum] - (is_given ? 0. : 1.) * (own.cut.free_velocity - own.primitive[momentum]);
  }
}

/// How far the Riemann solution replaces the central one. Next to the void it does so for jumps that move,
/// which have Δt = Z Δv, for strong ones, and in small subcells; elsewhere always.
Pack SurfaceScheme::upwind_share(const Side& left, const Side& right) const {
  const Mask is_near = left.cut.is_near_void + right.cut.is_near_void > Pack(0.5);
  if (!any(is_near)) return Pack(1.);
  Pack slip(0.), load(tiny);
  for (int i = 0; i < scheme_.set.components(); ++i) {
    slip += square(right.primitive[momentum + i] - left.primitive[momentum + i]);
    load += square(traction_of(right, i) - traction_of(left, i));
  }
  const Pack speed = 0.5 * (left.cut.signal_speed + right.cut.signal_speed);
  const Pack impedance = 0.5 * (left.primitive[mass] + right.primitive[mass]) * speed;
  const Pack share = 0.5 * square(impedance) * slip / load + square(10. * load / square(impedance * speed));
  const Pack smallness = 1. - min(left.cut.fraction, right.cut.fraction) * (1 / small);
  return select(is_near, min(Pack(1.), max(share, smallness)), Pack(1.));
}

/// Per area and time. `touching` is the share of the covered face that moves with `velocity`.
Pack SurfaceScheme::swept_volume(const Side& left, const Side& right, const Pack& touching,
                                 const Pack& velocity) const {
  const CutSide &l = left.cut, &r = right.cut;
  const Pack free = select(l.fraction == r.fraction, 0.5 * (l.free_velocity + r.free_velocity),
                           select(l.fraction > r.fraction, l.free_velocity, r.free_velocity));
  const Pack flow = touching * velocity + (1. - touching) * free, speed = abs(flow);
  const Mask forward = flow > Pack(0.);
  const Pack fraction = select(forward, l.fraction, r.fraction);
  const auto most = [&](int phase, const Pack& share) {
    return share * max(share * speed, select(forward, l.drain_speeds[phase], r.drain_speeds[phase]));
  };
  const Pack swept = min(max(speed * select(forward, l.wetted, r.wetted), speed - most(1, 1. - fraction)),
                         most(0, fraction));
  return select(forward, swept, -swept);
}

void SurfaceScheme::find_flux(int direction, const Side& left, const Side& right, const Felt* /*riemann*/,
                              Felt& felt) const {
  const model::VariableSet& set = scheme_.set;
  model::FaceState<Pack> face;
  scheme_.physics->face_state(left.trace.data(), right.trace.data(), face);
  const Pack staying = min(left.cut.staying, right.cut.staying);
  const Pack open = min(left.cut.opening, widest_bearing_[direction] * staying),
             damped = min(open, widest_damping * staying);
  const Pack upwind = upwind_share(left, right), damped_share = damped / (open + tiny);
  const Mask on_boundary = min(left.cut.is_near_void, right.cut.is_near_void) < Pack(0.);
  Vector velocity, force;
  for (int i = 0; i < set.components(); ++i) {
    const Pack rebuilt = 0.5 * (traction_of(left, i) + traction_of(right, i));
    const Pack central = select(on_boundary, rebuilt, 0.5 * (left.cut.traction[i] + right.cut.traction[i]));
    const Pack mean =
        select(on_boundary, 0.5 * (left.primitive[momentum + i] + right.primitive[momentum + i]),
               0.5 * (left.cut.centre[momentum + i] + right.cut.centre[momentum + i]));
    force[i] =
        open * central +
        (open - upwind * damped) * select(on_boundary, Pack(0.), left.cut.recoil[i] - right.cut.recoil[i]) +
        damped * (face.traction[i] - rebuilt + upwind * (rebuilt - central));
    velocity[i] = mean + damped_share * upwind * (face.velocity[i] - mean);
  }

  const Pack volume = swept_volume(
      left, right, min(Pack(1.), open / (max(left.cut.wetted, right.cut.wetted) + tiny)), velocity[0]);
  for (int k = 0; k < scheme_.variables; ++k)
    felt[0][k] = volume * select(volume > Pack(0.), left.cut.carried[k], right.cut.carried[k]);
  for (int i = 0; i < set.components(); ++i) {
    felt[0][momentum + i] += force[i];
    felt[0][set.energy()] += force[i] * velocity[i];
  }
  if (set.has_heat) felt[0][set.energy()] += damped * face.heat_flux;
  copy_packs(felt[0].data(), scheme_.variables, felt[1].data());

  for (int which = 0; which < 2; ++which) {
    const Side& own = which == 0 ? left : right;
    if (set.has_heat) felt[which][set.impulse()] += damped * (face.temperature - temperature_of(own));
    for (int j = 0; j < set.components(); ++j) {
      const Pack strain =
          own.cut.staying * own.cut.strain_weight * (velocity[j] - own.cut.centre[momentum + j]);
      if (j == 0) felt[which][set.alpha()] -= strain;
      for (int i = 0; set.has_distortion && i < set.components(); ++i) {
        felt[which][set.distortion(i, 0)] +=
            own.cut.centre[mass] * own.cut.centre[set.distortion(i, j)] * strain;
      }
    }
  }
}

/// Replaces the state in some lanes, and accounts for it.
void SurfaceScheme::reset(const Mask& lanes, const Pack* wanted, Pack* state) {
  for (int k = 0; k <= scheme_.set.energy(); ++k)
    repairs_.added[k] +=
        select(lanes && abs(state[mass]) > 2. * scheme_.void_state[mass], wanted[k] - state[k], Pack(0.));
  copy_where(lanes, wanted, scheme_.variables, state);
}

/// A speck has too little inertia to keep a state of its own, so it takes the mean of the material around it.
void SurfaceScheme::follow_neighbours(int place, Pack* state) {
  const model::VariableSet& set = scheme_.set;
  const Pack share = state[mass] * (1 / scheme_.setup.material.reference.density);
  const Mask is_speck = share > Pack(negligible) && share < Pack(speck);
  if (!any(is_speck)) return;
  State mean{};
  Pack sum(0.);
  for (int side = 0; side < 2 * scheme_.dimension; ++side) {
    const int other = neighbour(place, side);
    sum += fractions_[other];
    for (int k = 0; k < scheme_.variables; ++k)
      mean[k] += fractions_[other] * primitive_[other * scheme_.variables + k];
  }
  for (int k = 0; k < scheme_.variables; ++k) mean[k] /= sum + tiny;
  mean[set.alpha()] = state[mass] / mean[mass];
  scheme_.physics->to_conserved(mean.data(), 1, mean.data());
  mean[mass] = state[mass];
  reset(is_speck && sum > 100. * share, mean.data(), state);
}

void SurfaceScheme::finish_subcell(int place, double dt, Pack* state) {
  const model::VariableSet& set = scheme_.set;
  const double rest_density = scheme_.setup.material.reference.density;
  // Half the kick goes to the mass at the start and half to that at the end, so that all of it falls alike.
  for (int i = 0; i < set.components(); ++i) {
    state[momentum + i] += scheme_.kick(dt / 2)[i] * state[mass];
    state[set.energy()] += scheme_.kick(dt / 2)[i] * state[momentum + i];
  }
  const Pack per_mass = 1. / state[mass], share = state[mass] * (1 / rest_density);
  weigh_distortion(per_mass, state);
  Pack& alpha = state[set.alpha()];
  alpha = min(Pack(1.), alpha);  // more than fits is compressed
  if (const Mask nearly_full = alpha > Pack(1 - negligible) && alpha < Pack(1 - 1e-15); any(nearly_full)) {
    State full;
    scheme_.physics->to_primitive(state, 1, full.data());
    full[set.alpha()] = Pack(1.);
    scheme_.physics->to_conserved(full.data(), 1, full.data());
    reset(nearly_full, full.data(), state);
  }
  reset(share < Pack(2 * negligible) && share > Pack(-1e-6), scheme_.void_state.data(), state);

  follow_neighbours(place, state);

  // A fragment that has been torn or crushed beyond the material's range keeps its mass and velocity only.
  const Mask broken =
      share >= Pack(2 * negligible) && share < Pack(0.5) &&
      (alpha <= Pack(negligible) || is_torn(set, state) || !scheme_.physics->admissible(state, 1));
  if (!any(broken)) return;
  State rest;
  scheme_.physics->to_primitive(scheme_.void_state.data(), 1, rest.data());
  rest[set.alpha()] = share;
  for (int i = 0; i < set.components(); ++i) rest[momentum + i] = state[momentum + i] * per_mass;
  scheme_.physics->to_conserved(rest.data(), 1, rest.data());
  reset(broken, rest.data(), state);
  repairs_.flattened += select(broken, Pack(1.), Pack(0.));
}

}  // namespace panta::cartesian

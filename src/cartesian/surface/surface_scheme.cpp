// SurfaceScheme: each subcell at half time.
#include "panta/cartesian/surface/surface_scheme.hpp"

#include <algorithm>

#include "panta/cartesian/surface/surface_plane.hpp"
#include "panta/model/transport.hpp"

namespace panta::cartesian {

SurfaceScheme::SurfaceScheme(const Scheme& scheme, const Grid& grid, Boundaries& boundaries)
    : SubcellScheme(scheme, grid, boundaries),
      fractions_(scheme.in_cell(patch_.side())),
      intrinsic_(primitive_.size()),
      responses_(fractions_.size()) {
  apertures_.fill(fractions_);
  const double sum = inverse_spacing_[0] + inverse_spacing_[1] + inverse_spacing_[2];
  for (int d = 0; d < scheme.dimension; ++d) {
    const double courant = 0.9 * scheme.stability_limit * scheme.subcells * inverse_spacing_[d] / sum;
    widest_aperture_[d] = stiffest / square(courant);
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
  find_apertures();
  for (std::size_t i = 0; has_void_ && i < fractions_.size(); ++i)
    scheme_.physics->respond(&primitive_[i * scheme_.variables], responses_[i]);
  return intrinsic_.data();
}

void SurfaceScheme::find_apertures() {
  for (int d = 0; d < scheme_.dimension; ++d) {
    for (int place = 0; neighbour(place, 2 * d + 1) < std::ssize(fractions_); ++place) {
      const Pack below = fractions_[place], above = fractions_[neighbour(place, 2 * d + 1)],
                 least = min(below, above);
      const bool is_cut = any(least > Pack(0.) && least < Pack(1.));
      apertures_[d][place] = is_cut ? min(covered_between(below, above), widest_aperture_[d] * least) : least;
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
  const Pack per_mass = 1. / (w[density] * fractions_[cell.place] + tiny);
  for (int i = 0; i < scheme_.set.components(); ++i) {
    Pack acceleration(scheme_.source.acceleration()[i]);
    for (int d = 0; d < scheme_.dimension; ++d) {
      const auto force = [&](int side) {
        return aperture(cell.place, side) * (responses_[cell.place].tractions[d][i] +
                                             responses_[neighbour(cell.place, side)].tractions[d][i]);
      };
      acceleration += inverse_spacing_[d] * (0.5 * (force(2 * d) - force(2 * d + 1)) * per_mass -
                                             2. * w[velocity_x + d] * cell.half_slopes[d][velocity_x + i]);
    }
    cell.centre[velocity_x + i] =
        select(is_near, w[velocity_x + i] + (dt / 2) * acceleration, cell.centre[velocity_x + i]);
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
    shift[d] = dt * inverse_spacing_[d] * cell.centre[velocity_x + d];
  }
  copy_where(is_cut, covered_shares(dimension, fraction, gradient, shift).data(), 2 * dimension,
             wetted.data());
  return wetted;
}

Pack SurfaceScheme::traction_of(const Side& side, int i) const {
  return side.trace[scheme_.variables + momentum + i] - side.trace[momentum + i] * side.primitive[velocity_x];
}

Pack SurfaceScheme::temperature_of(const Side& side) const {
  return side.trace[scheme_.variables + scheme_.set.impulse()] -
         side.trace[scheme_.set.impulse()] * side.primitive[velocity_x];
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
  scheme_.source.add_weight(dt / 2, start, centre.data());
  for (int s = 0; s < 2 * scheme_.dimension; ++s) {
    const Side& side = *cell.sides[s];
    CutSide& cut = cell.sides[s]->cut;
    const auto& frame = scheme_.frames[s / 2];
    cut.fraction = fraction;
    cut.is_near_void = is_near;
    cut.aperture = aperture(cell.place, s);
    // One-sided where only one face is open, so that a rigid rotation makes no strain.

    cut.strain_weight = 2. * cut.aperture / (cut.aperture + aperture(cell.place, s ^ 1) + tiny);
    cut.signal_speed = response.pressure_wave_speed;
    cut.wetted = wetted[s];
    cut.free_velocity = side.primitive[velocity_x];
    for (int i = 0; i < scheme_.set.components(); ++i) {
      // As in Verlet's method. The strain sees all of this velocity in a cut subcell, and half in a full one.
      const Pack modulus = cell.centre[density] *
                           square(i == s / 2 ? response.pressure_wave_speed : response.shear_wave_speed);
      const Pack change =
          cell.centre[velocity_x + i] - primitive_[cell.place * scheme_.variables + velocity_x + i];
      cut.traction[frame[momentum + i] - momentum] = response.tractions[s / 2][i];
      cut.half_step_traction[frame[momentum + i] - momentum] =
          0.75 * dt / 2 * inverse_spacing_[s / 2] * modulus * change;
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
    const Pack loose = max(Pack(0.), 1. - (aperture(cell.place, 2 * d) + aperture(cell.place, 2 * d + 1)) /
                                              (0.5 * fraction + tiny));
    if (!any(loose * fraction > Pack(0.))) continue;
    const Pack velocity = loose * response.tractions[d][d] /
                          (cell.centre[density] * speed * (1. + 2 * dt * inverse_spacing_[d] * speed));
    cell.sides[2 * d]->cut.free_velocity -= select(fraction > Pack(0.), velocity, Pack(0.));
    cell.sides[2 * d + 1]->cut.free_velocity += select(fraction > Pack(0.), velocity, Pack(0.));
    if (state == nullptr) continue;
    const Pack swelling = 2 * dt * inverse_spacing_[d] * fraction * velocity;
    state[set.alpha()] += swelling;
    for (int i = 0; set.has_distortion && i < set.components(); ++i)
      state[set.distortion(i, d)] -= cell.centre[density] * cell.centre[set.distortion(i, d)] * swelling;
  }
}

void SurfaceScheme::begin_subcell(Subcell& cell, double dt, Pack* state) const {
  if (state != nullptr) {
    scheme_.source.add_weight(dt / 2, patch_.values() + cell.place * scheme_.variables, state);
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

}  // namespace panta::cartesian

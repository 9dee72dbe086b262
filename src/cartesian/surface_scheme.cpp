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

}  // namespace

SurfaceScheme::SurfaceScheme(const Scheme& scheme, const Grid& grid, Boundaries& boundaries)
    : SubcellScheme(scheme, grid, boundaries),
      widest_opening_(getenv("KK")            ? atof(getenv("KK"))
                      : scheme.dimension == 1 ? 1.5
                                              : 2),
      fractions_(scheme.in_cell(patch_.side())),
      intrinsic_(primitive_.size()) {}

const Pack* SurfaceScheme::prepare() {
  SubcellScheme::prepare();
  for (std::size_t i = 0; i < fractions_.size(); ++i) {
    const Pack alpha = std::exchange(primitive_[i * scheme_.variables + scheme_.set.alpha()], Pack(1.));
    fractions_[i] =
        select(alpha > Pack(1 - negligible), Pack(1.), select(alpha > Pack(negligible), alpha, Pack(0.)));
  }
  scheme_.physics->to_conserved(primitive_.data(), static_cast<int>(fractions_.size()), intrinsic_.data());
  return intrinsic_.data();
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

/// From the plane whose normal is Youngs' gradient of α.
std::array<Pack, 6> SurfaceScheme::find_apertures(int place) const {
  const Pack fraction = fractions_[place];
  const Mask is_cut = fraction > Pack(0.) && fraction < Pack(1.);
  std::array<Pack, 6> apertures;
  apertures.fill(fraction);
  if (!any(is_cut)) return apertures;
  const int dimension = scheme_.dimension;
  Vector gradient{};
  for (int d = 0; d < dimension; ++d) {
    Index first = uniform_index(dimension, -1), last = uniform_index(dimension, 1);
    first[d] = last[d] = 0;
    for_each_index(first, last, [&](const Index& offset) {
      const int line = place + flatten(offset, patch_.side());
      const double weight =
          1. / (power(2, dimension) << (std::abs(offset[0]) + std::abs(offset[1]) + std::abs(offset[2])));
      gradient[d] += weight * (fractions_[neighbour(line, 2 * d + 1)] - fractions_[neighbour(line, 2 * d)]);
    });
  }
  copy_where(is_cut, covered_shares(dimension, fraction, gradient).data(), 2 * dimension, apertures.data());
  return apertures;
}

/// (p I − σ) n of the reconstruction, where the surface lies.
SurfaceScheme::Vector SurfaceScheme::surface_traction(const Subcell& cell, const Vector& normal) const {
  const Pack fraction = fractions_[cell.place];
  Pack distance = fraction - 0.5;  // from the centre, in subcells; a full one counts the film beyond it too
  for (int d = 0; d < scheme_.dimension; ++d) {
    const Pack film = select(normal[d] > Pack(0.), fractions_[neighbour(cell.place, 2 * d + 1)],
                             fractions_[neighbour(cell.place, 2 * d)]);
    distance += select(fraction == Pack(1.), square(normal[d]) * film, Pack(0.));
  }
  State at_surface = cell.centre;
  for (int d = 0; d < scheme_.dimension; ++d) {
    const Pack offset = 2. * distance * normal[d];
    for (int k = momentum; k < scheme_.variables; ++k) at_surface[k] += offset * cell.half_slopes[d][k];
  }
  model::Response response;
  scheme_.physics->respond(at_surface.data(), response);
  Vector traction{};
  for (int d = 0; d < scheme_.dimension; ++d) {
    for (int i = 0; i < scheme_.set.components(); ++i) traction[i] += response.tractions[d][i] * normal[d];
  }
  return traction;
}

// Against vacuum a surface gains the velocity t / (ρ c). That relieves the traction at a rate which may
// exceed 1/Δt in a small subcell, so the impedance grows with it, as in an implicit step.
SurfaceScheme::Relief SurfaceScheme::find_relief(const Subcell& cell, const model::Response& centre,
                                                 double dt) const {
  const Pack fraction = fractions_[cell.place], density = cell.centre[mass],
             per_fraction = 1. / (fraction + tiny);
  const auto mobility = [&](const Pack& speed, const Pack& area) {
    return 1. / (density * speed * (1. + 0.5 * dt * speed * area * per_fraction));
  };
  const auto opening = [&](int side) {
    const Pack other = fractions_[neighbour(cell.place, side)];
    return min(select(other == Pack(1.), other, cell.sides[side]->aperture),
               widest_opening_ * min(fraction, other));
  };
  Relief relief;
  for (int d = 0; d < scheme_.dimension; ++d) {
    const Pack lower = opening(2 * d), upper = opening(2 * d + 1);
    const Pack closed = max(Pack(0.), fraction - max(lower, upper));
    relief.area[d] = (lower - upper) * inverse_spacing_[d];
    relief.thin_area[d] = 2. * closed * inverse_spacing_[d];
    if (!any(closed > Pack(0.))) continue;
    relief.thin_velocity[d] = closed * per_fraction * centre.tractions[d][d] *
                              mobility(centre.pressure_wave_speed, 2. * relief.thin_area[d]);
  }
  const Pack area = sqrt(dot(relief.area, relief.area));
  if (!any(area > Pack(0.))) return relief;
  const Pack per_area = 1. / (area + tiny);
  const Vector normal{relief.area[0] * per_area, relief.area[1] * per_area, relief.area[2] * per_area};
  const Vector traction = surface_traction(cell, normal);
  const Pack pressure = dot(traction, normal),
             outward = pressure * mobility(centre.pressure_wave_speed, area);
  const Pack sliding = scheme_.set.has_distortion ? mobility(centre.shear_wave_speed, area) : Pack(0.);
  for (int i = 0; i < 3; ++i) {
    relief.velocity[i] = select(
        area > Pack(0.), outward * normal[i] + sliding * (traction[i] - pressure * normal[i]), Pack(0.));
  }
  return relief;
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

void SurfaceScheme::describe_sides(Subcell& cell, const Relief& relief, const Pack& signal_speed) const {
  const Pack fraction = fractions_[cell.place];
  State centre;
  scheme_.physics->to_conserved(cell.centre.data(), 1, centre.data());
  for (int s = 0; s < 2 * scheme_.dimension; ++s) {
    Side& side = *cell.sides[s];
    const int d = s / 2;
    side.fraction = fraction;
    side.signal_speed = signal_speed;
    side.free_velocity =
        side.primitive[momentum] + relief.velocity[d] + (s % 2 == 0 ? -1. : 1.) * relief.thin_velocity[d];
    for (int i = 0; i < scheme_.set.components(); ++i)
      side.traction_drop[i] = traction_of(*cell.sides[s ^ 1], i) - traction_of(side, i);
    // The less there is, the less of a slope it has: what drains away must not change what stays.
    for (int k = 0; k < scheme_.variables; ++k) {
      side.carried[k] = side.trace[k] + (1. - fraction) * (centre[scheme_.frames[d][k]] - side.trace[k]);
    }
    weigh_distortion(side.carried[mass], side.carried.data());
  }
}

/// The changes of volume, A and J that the slopes and the free surface make; the faces add those of the
/// jumps.
void SurfaceScheme::deform(const Subcell& cell, const Relief& relief, double dt, Pack* state) const {
  const model::VariableSet& set = scheme_.set;
  const Pack fraction = fractions_[cell.place];
  for (int d = 0; d < scheme_.dimension; ++d) {
    for (int j = 0; j < set.components(); ++j) {  // α Δt ∂v_j/∂x_d
      Pack strain = dt * (2 * inverse_spacing_[d] * fraction * cell.half_slopes[d][momentum + j] +
                          relief.velocity[j] * relief.area[d]);
      if (j == d) strain += dt * relief.thin_velocity[d] * relief.thin_area[d];
      if (j == d) state[set.alpha()] += strain;
      for (int i = 0; set.has_distortion && i < set.components(); ++i) {
        state[set.distortion(i, d)] -= cell.centre[mass] * cell.centre[set.distortion(i, j)] * strain;
      }
    }
    if (!set.has_heat) continue;
    state[set.impulse(d)] -= dt * inverse_spacing_[d] * fraction *
                             (temperature_of(*cell.sides[2 * d + 1]) - temperature_of(*cell.sides[2 * d]));
  }
}

void SurfaceScheme::begin_subcell(Subcell& cell, double dt, Pack* state) const {
  const std::array<Pack, 6> apertures = find_apertures(cell.place);
  for (int side = 0; side < 2 * scheme_.dimension; ++side) cell.sides[side]->aperture = apertures[side];
  model::Response centre;
  scheme_.physics->respond(cell.centre.data(), centre);
  const Relief relief = find_relief(cell, centre, dt);
  describe_sides(cell, relief, centre.pressure_wave_speed);
  if (state == nullptr) return;
  model::add_gravity(scheme_.set, patch_.values() + cell.place * scheme_.variables, scheme_.kick(dt / 2),
                     state);
  weigh_distortion(state[mass], state);
  deform(cell, relief, dt, state);
}

void SurfaceScheme::complete_outer(int side, int beyond, const Side& own, Side& outer) const {
  const int n = scheme_.variables, alpha = scheme_.set.alpha();
  const bool is_given = scheme_.setup.boundaries[side].type == config::Boundary::Type::state;
  scheme_.physics->to_primitive(outer.trace.data(), 1, outer.primitive.data());
  if (is_given) {
    outer.fraction = outer.aperture = fractions_[beyond];
    outer.primitive[alpha] = Pack(1.);
    scheme_.physics->traces(outer.primitive.data(), 1, outer.trace.data());
  }
  if (is_given || boundaries_.mirrors(side)) {
    std::copy_n(outer.trace.begin(), n, outer.carried.begin());
    weigh_distortion(outer.carried[mass], outer.carried.data());
    outer.free_velocity =
        outer.primitive[momentum] - (is_given ? 0. : 1.) * (own.free_velocity - own.primitive[momentum]);
    outer.traction_drop = {};
  }
}

void SurfaceScheme::find_flux(const Side& left, const Side& right, const Felt* /*riemann*/,
                              Felt& felt) const {
  const model::VariableSet& set = scheme_.set;
  model::FaceState<Pack> face;
  scheme_.physics->face_state(left.trace.data(), right.trace.data(), face);
  const Pack covered = max(left.aperture, right.aperture), lesser = min(left.fraction, right.fraction);
  const Pack open = min(covered, widest_opening_ * lesser),
             closed_share = (covered - open) / (covered + tiny);
  const auto of_greater = [&](const Pack& l, const Pack& r) {
    return select(left.fraction == right.fraction, 0.5 * (l + r),
                  select(left.fraction > right.fraction, l, r));
  };

  // The swept volume. Neither material nor void drains faster than a signal crosses half the subcell.
  const Pack share_open = open / (covered + tiny);
  const Pack velocity =
      share_open * face.velocity[0] + (1. - share_open) * of_greater(left.free_velocity, right.free_velocity);
  const Mask forward = velocity > Pack(0.);
  const Pack speed = abs(velocity), fraction = select(forward, left.fraction, right.fraction);
  const Pack drain = speed + 0.5 * select(forward, left.signal_speed, right.signal_speed);
  const Pack swept =
      min(max(speed * select(forward, left.aperture, right.aperture), speed - (1. - fraction) * drain),
          fraction * drain);
  const Pack volume = select(forward, swept, -swept);
  for (int k = 0; k < scheme_.variables; ++k)
    felt[0][k] = volume * select(forward, left.carried[k], right.carried[k]);

  // Behind the closed part of the face lies a film, which the greater side carries along with itself.
  for (int i = 0; i < set.components(); ++i) {
    const Pack force = open * face.traction[i] +
                       closed_share * lesser * of_greater(left.traction_drop[i], right.traction_drop[i]);
    felt[0][momentum + i] += force;
    felt[0][set.energy()] += force * face.velocity[i];
  }
  if (set.has_heat) felt[0][set.energy()] += open * face.heat_flux;
  std::copy_n(felt[0].begin(), scheme_.variables, felt[1].begin());

  for (int which = 0; which < 2; ++which) {
    const Side& own = which == 0 ? left : right;
    felt[which][set.alpha()] -= open * (face.velocity[0] - own.primitive[momentum]);
    if (set.has_heat) felt[which][set.impulse()] += open * (face.temperature - temperature_of(own));
    for (int j = 0; set.has_distortion && j < set.components(); ++j) {
      const Pack slip = open * own.primitive[mass] * (face.velocity[j] - own.primitive[momentum + j]);
      for (int i = 0; i < set.components(); ++i)
        felt[which][set.distortion(i, 0)] += own.primitive[set.distortion(i, j)] * slip;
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

void SurfaceScheme::finish_subcell(double dt, Pack* state) {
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
  alpha = select(alpha > Pack(1 - negligible), Pack(1.), alpha);  // more than fits is compressed
  reset(share < Pack(2 * negligible) && share > Pack(-1e-6), scheme_.void_state.data(), state);

  // A fragment that has been torn or crushed beyond the material's range keeps its mass and velocity only.
  const Mask broken = share >= Pack(2 * negligible) && share < Pack(0.5) &&
                      (alpha <= Pack(negligible) || !scheme_.physics->admissible(state, 1));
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

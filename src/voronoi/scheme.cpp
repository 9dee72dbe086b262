#include "panta/voronoi/scheme.hpp"

#include "panta/solver/system.hpp"

namespace panta::voronoi {

namespace {

/// The largest λ Δt over a cell's radius. For DG of degree N it is that of the subcells of a regular hexagon,
/// 1/(3N); the polynomials alone are stable up to at least 0.46, 0.25 and 0.15.
constexpr std::array stability_limits{1., 1. / 3, 1. / 6, 1. / 9};

}  // namespace

Scheme::Scheme(const config::Case& chosen)
    : setup(chosen),
      box(chosen),
      set(solver::reduced_variables(chosen)),
      physics(model::make_physics(chosen.material, set)),
      variables(set.count()),
      conserved(set.energy() + 1),
      is_dg(chosen.scheme.method == config::Scheme::Method::dg),
      is_fluid(solver::is_fluid(chosen)),
      has_bearings(surface().is_sharp() && set.has_distortion && !is_fluid),
      degree(chosen.scheme.degree),
      modes(mode_count(degree)),
      stored_modes(is_dg ? modes : 1),
      parts(is_dg ? degree : 1),
      stability_limit(stability_limits[is_dg ? degree : 0]),
      time_rule(basis::gauss_legendre((degree + 1) / 2 + 1)),
      edge_rule(basis::gauss_legendre(is_dg ? degree + 1 : degree / 2 + 1)),
      flux(chosen.scheme.contact_flux ? model::Flux::contact : model::Flux::rusanov) {
  if (setup.scheme.limiter && degree > 0) {
    for (int k = 0; k < conserved; ++k) watched.push_back(k);
    if (surface().is_diffuse()) watched.push_back(set.alpha());
  }
  for (int l = 0; l < lane_count; ++l) {
    physics->set_primitive({.alpha = model::FreeSurface::empty, .density = setup.material.reference.density},
                           void_state.data(), l);
  }
  physics->to_conserved(void_state.data(), 1, void_state.data());
  // A vortex that lasts would go on pushing the fluid through the open sides, which do not hold its mean
  // flow.
  const auto is_open = [](const config::Boundary& side) { return side.type == config::Boundary::Type::open; };
  if (solver::has_low_mach_flux(setup) && std::none_of(&setup.boundaries[0], &setup.boundaries[4], is_open)) {
    low_mach = model::LowMach<Pack>::of_degree(degree);
    low_mach->surplus = 0;  // it stems from reconstructing one axis after another
  }
}

Vec3 Scheme::position_on_side(int side, const Vec2& generator, const Vec2& point) const {
  Vec3 position = box.position(generator, point);
  position[side / 2] = (side % 2 == 0 ? setup.domain.lower : setup.domain.upper)[side / 2];
  return position;
}

double Scheme::rate_at_rest() const {
  State state;
  physics->to_primitive(void_state.data(), 1, state.data());
  if (set.has_alpha) state[set.alpha()] = Pack(1.);
  physics->to_conserved(state.data(), 1, state.data());
  return lane(physics->signal_rate(state.data(), 1, {0, 0, 1}), 0) / (0.5 * stability_limit);
}

Fields Scheme::fields_of(const PerLane<const double*>& states) const {
  State state;
  gather(states, variables, state.data());
  Fields fields;
  physics->fields(state.data(), fields);
  return fields;
}

void Scheme::settle(Pack* states, int count, double dt) const {
  if (setup.material.plasticity) physics->yield(states, count, dt);
  if (is_fluid) physics->unwind(states, count, dt);
}

void Scheme::shift_constant(double sign, const Pack* moments, Pack* polynomial) const {
  for (int k = 0; k < variables; ++k) {
    Pack sum(0.);
    for (int mode = 1; mode < modes; ++mode) sum += moments[mode] * polynomial[mode * variables + k];
    polynomial[k] += sign * sum;
  }
}

}  // namespace panta::voronoi

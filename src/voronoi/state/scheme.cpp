#include "panta/voronoi/state/scheme.hpp"

#include "panta/solver/system.hpp"

namespace panta::voronoi {

namespace {

/// The largest λ Δt over a cell's radius. For DG of degree N it is that of the subcells of a regular hexagon,
/// 1/(3N); the polynomials alone are stable up to at least 0.46, 0.25 and 0.15.
constexpr std::array stability_limits{1., 1. / 3, 1. / 6, 1. / 9};

/// The band's triangles that face the bulk are damped as in Godunov's scheme, but on extrapolated traces.
/// They grow from a CFL number of about 0.75 on, and in a viscous fluid on some meshes from 0.6.
constexpr double limit_on_triangles = 0.55;

double stability_limit_of(const solver::SchemeBase& scheme) {
  const config::Case& setup = scheme.setup;
  if (setup.scheme.method != config::Scheme::Method::dg) return stability_limits[0];

  return stability_limits[setup.scheme.degree] *
         (scheme.surface().is_sharp() ? std::min(1., limit_on_triangles / setup.time.cfl) : 1);
}

}  // namespace

Scheme::Scheme(const config::Case& chosen)
    : SchemeBase(chosen, solver::reduced_variables(chosen)),
      box(chosen),
      degree(chosen.scheme.degree),
      modes(mode_count(degree)),
      stored_modes(is_dg ? modes : 1),
      parts(is_dg ? degree : 1),
      stability_limit(stability_limit_of(*this)),
      time_rule(basis::gauss_legendre((degree + 1) / 2 + 1)),
      edge_rule(basis::gauss_legendre(is_dg ? degree + 1 : degree / 2 + 1)),
      radial_rule(basis::gauss_legendre(degree / 2 + 2)) {
  // A vortex that lasts would go on pushing the fluid through the open sides, which do not hold its mean
  // flow.
  for (int side = 0; side < 4; ++side) {
    if (boundary_type(side) == model::BoundaryType::open) low_mach.reset();
  }
  if (low_mach) low_mach->surplus = 0;  // it stems from reconstructing one axis after another
}

model::Position Scheme::position_of(const PerLane<Vec2>& generators, const Vector<Pack>& point) const {
  model::Position position;
  for (int l = 0; l < lane_count; ++l)
    write_lane(box.position(generators[l], {lane(point.x, l), lane(point.y, l)}), position.data(), l);
  return position;
}

Vec3 Scheme::position_on_side(int side, const Vec2& generator, const Vec2& point) const {
  Vec3 position = box.position(generator, point);
  position[side / 2] = (side % 2 == 0 ? setup.domain.lower : setup.domain.upper)[side / 2];
  return position;
}

double Scheme::rate_at_rest() const {
  return signal_rate_at_rest({0, 0, 1}) / (usual_radius * stability_limit);
}

void Scheme::add_fields(const PerLane<const double*>& states,
                        const std::optional<diagnostics::Gradients>& gradients, Fields& fields) const {
  State state;
  gather(states, variables, state.data());
  diagnostics::add_fields(setup, *physics, state.data(), fields, gradients ? &*gradients : nullptr);
}

void Scheme::shift_constant(double sign, const Pack* moments, Pack* polynomial) const {
  for (int k = 0; k < variables; ++k) {
    Pack sum(0.);
    for (int mode = 1; mode < modes; ++mode) sum += moments[mode] * polynomial[mode * variables + k];
    polynomial[k] += sign * sum;
  }
}

}  // namespace panta::voronoi

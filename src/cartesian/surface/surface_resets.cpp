// SurfaceScheme: the end of a step, where nearly empty and nearly full subcells are tidied up.
#include "panta/cartesian/surface/surface_scheme.hpp"
#include "panta/model/void_repairs.hpp"

namespace panta::cartesian {

/// Replaces the state in some lanes, and accounts for it.
void SurfaceScheme::reset(const Mask& lanes, const Pack* wanted, Pack* state) {
  for (int k = 0; k <= scheme_.set.energy(); ++k)
    repairs_.added[k] +=
        select(lanes && abs(state[mass]) > 2. * scheme_.void_state[mass], wanted[k] - state[k], Pack(0.));
  copy_where(lanes, wanted, scheme_.variables, state);
}

/// A fragment has too little inertia to keep a state of its own, so it takes the mean of the material around
/// it.
void SurfaceScheme::follow_neighbours(int place, Pack* state) {
  const model::VariableSet& set = scheme_.set;
  const Pack share = state[mass] * (1 / scheme_.setup.material.reference.density);
  const Mask is_fragment = share > Pack(negligible) && share < Pack(fragment);
  if (!any(is_fragment)) return;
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
  reset(is_fragment && sum > 100. * share, mean.data(), state);
}

void SurfaceScheme::finish_subcell(int place, double dt, Pack* state) {
  const model::VariableSet& set = scheme_.set;
  const double rest_density = scheme_.setup.material.reference.density;
  // Half the kick goes to the mass at the start and half to that at the end, so that all of it falls alike.
  for (int i = 0; i < set.components(); ++i) {
    state[momentum + i] += (scheme_.source.acceleration()[i] * (dt / 2)) * state[mass];
    state[set.energy()] += (scheme_.source.acceleration()[i] * (dt / 2)) * state[momentum + i];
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
      (alpha <= Pack(negligible) || model::is_torn(set, state) || !scheme_.physics->admissible(state, 1));
  if (!any(broken)) return;
  State rest;
  scheme_.physics->to_primitive(scheme_.void_state.data(), 1, rest.data());
  rest[set.alpha()] = share;
  for (int i = 0; i < set.components(); ++i) rest[velocity_x + i] = state[momentum + i] * per_mass;
  scheme_.physics->to_conserved(rest.data(), 1, rest.data());
  reset(broken, rest.data(), state);
  repairs_.flattened += select(broken, Pack(1.), Pack(0.));
}

}  // namespace panta::cartesian

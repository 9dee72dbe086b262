#include "panta/voronoi/surface/free_surface.hpp"

#include "panta/model/void_repairs.hpp"
#include "panta/voronoi/surface/solid_surface.hpp"

namespace panta::voronoi {

namespace {

constexpr double negligible = model::FreeSurface::negligible;
/// Less material than this share of a volume follows the body but holds no stress.
constexpr double least_stressed = 1e-3;

Mask tidy_sharp(const Scheme& scheme, Pack* state) {
  const model::VariableSet& set = scheme.set;
  const Pack share = state[mass] * (1 / scheme.setup.material.reference.density);
  Pack& alpha = state[set.alpha()];
  alpha = select(alpha > Pack(1 - negligible), Pack(1.), alpha);  // more than fits is compressed
  const Mask is_void = share < Pack(2 * negligible) && share > Pack(-1e-6);
  copy_where(is_void, scheme.void_state.data(), scheme.variables, state);

  const Mask is_fragment = share >= Pack(2 * negligible) && share < Pack(0.5);
  if (!any(is_fragment)) return is_fragment;
  const Mask is_stress_free = is_fragment && share < Pack(least_stressed);
  const Mask broken =
      is_fragment && !is_stress_free &&
      (alpha <= Pack(negligible) || model::is_torn(set, state) || !scheme.physics->admissible(state, 1));
  State rest;
  scheme.physics->to_primitive(scheme.void_state.data(), 1, rest.data());
  rest[set.alpha()] = share;
  for (int i = 0; i < set.components(); ++i) rest[velocity_x + i] = state[momentum + i] / state[mass];
  scheme.physics->to_conserved(rest.data(), 1, rest.data());
  copy_packs(state, set.energy(), rest.data());
  copy_where(is_stress_free || broken, rest.data(), scheme.variables, state);
  return broken;
}

}  // namespace

void FreeSurface::complete_profile(const PerLane<Surroundings>& volumes, double dt, Pack* profile) const {
  find_surface_stress(scheme_, volumes, dt, profile);
}

Mask FreeSurface::face_fluxes(const ProfileFace& face, std::array<State, 2>& fluxes) const {
  const Mask lanes = is_next_to_void(scheme_, face);
  if (any(lanes)) fluxes = central_fluxes(scheme_, face);
  return lanes;
}

Mask FreeSurface::tidy(Pack* state) const {
  return scheme_.surface().is_sharp() ? tidy_sharp(scheme_, state)
                                      : model::reset_drifted_void(scheme_.set, scheme_.setup.material, state);
}

}  // namespace panta::voronoi

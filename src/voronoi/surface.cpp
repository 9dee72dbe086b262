#include "panta/voronoi/surface.hpp"

#include "panta/model/void_repairs.hpp"

namespace panta::voronoi {

namespace {

constexpr double negligible = model::FreeSurface::negligible;
/// Less material than this share of a volume is dust, which follows the body but holds no stress.
constexpr double dust = 1e-3;

Mask tidy_sharp(const Scheme& scheme, Pack* state) {
  const model::VariableSet& set = scheme.set;
  const Pack share = state[mass] * (1 / scheme.setup.material.reference.density);
  Pack& alpha = state[set.alpha()];
  alpha = select(alpha > Pack(1 - negligible), Pack(1.), alpha);  // more than fits is compressed
  const Mask is_void = share < Pack(2 * negligible) && share > Pack(-1e-6);
  copy_where(is_void, scheme.void_state.data(), scheme.variables, state);

  const Mask is_fragment = share >= Pack(2 * negligible) && share < Pack(0.5);
  if (!any(is_fragment)) return is_fragment;
  const Mask is_dust = is_fragment && share < Pack(dust);
  const Mask broken =
      is_fragment && !is_dust &&
      (alpha <= Pack(negligible) || model::is_torn(set, state) || !scheme.physics->admissible(state, 1));
  State rest;
  scheme.physics->to_primitive(scheme.void_state.data(), 1, rest.data());
  rest[set.alpha()] = share;
  for (int i = 0; i < set.components(); ++i) rest[momentum + i] = state[momentum + i] / state[mass];
  scheme.physics->to_conserved(rest.data(), 1, rest.data());
  copy_packs(state, set.energy(), rest.data());
  copy_where(is_dust || broken, rest.data(), scheme.variables, state);
  return broken;
}

}  // namespace

Mask tidy_surface(const Scheme& scheme, Pack* state) {
  return scheme.surface().is_sharp() ? tidy_sharp(scheme, state)
                                     : model::reset_drifted_void(scheme.set, scheme.setup.material, state);
}

}  // namespace panta::voronoi

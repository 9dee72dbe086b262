// Coulomb's law, for two surfaces that touch: of two bodies, or of a body and a wall.
#pragma once

#include "panta/band/constants.hpp"
#include "panta/band/quad.hpp"
#include "panta/model/bodies.hpp"

namespace panta::band {

/// How far two surfaces move together, from 0 to 1: along their normal, and across it.
struct Grip {
  double normal = 1, tangential = 0;
};

/// A vector with its normal part times `along`, and the rest times `across`.
PANTA_INLINE Quad scaled(const Quad& vector, const Quad& normal, double along, double across) {
  return across * vector + (along - across) * inner(vector, normal) * normal;
}

/// Takes the `traction` that would keep the surfaces together, and leaves what the law bears of it. Surfaces
/// that part bear the void's pressure. The `ambient` one acts between the asperities, and makes no friction.
inline Grip limit_traction(const model::Contact& law, const Quad& normal, double void_pressure,
                           double ambient, Quad& traction) {
  if (law.is_bonded) return {1, 1};
  const double wanted = inner(traction, normal), push = law.pulls ? wanted : max(wanted, void_pressure);
  const Quad shear = traction - wanted * normal;
  const double most = law.friction * max(0., push - max(ambient, void_pressure));
  const double share = most > 0 ? most / max(most, length(shear)) : 0;
  traction = push * normal + share * shear;
  return {law.pulls || wanted > void_pressure ? 1. : 0., ramp(share, sticking_shares)};
}

}  // namespace panta::band

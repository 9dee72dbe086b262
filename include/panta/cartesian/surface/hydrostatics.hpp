// Lets a film of liquid lie at rest. Without this it would have the pressure of its subcell's centre, and run
// off.
//
// A face across the direction of gravity gains the true force of the hydrostatic pressure p = ρ g × depth,
// less the force that the band would make of that pressure. See model::hydrostatic_share.
#pragma once

#include "panta/cartesian/surface/stencil.hpp"

namespace panta::cartesian {

struct HydrostaticCorrection {
  Ends forces;
  Pack residual;
};

/// `weight` is ρ g Δx as far as the correction acts, and `down` is ±1. Depths are from the centre, in
/// spacings. A face takes the level of its emptier side; between full subcells the level cancels.
PANTA_INLINE HydrostaticCorrection hydrostatic_correction(const Stencil& stencil, const Line& alpha,
                                                          const Line& weight, double down,
                                                          const std::array<Mask, 2>& is_mirror,
                                                          const std::array<Mask, 2>& is_outer) {
  const auto surface_of = [](const Pack& fraction) { return 0.5 - fraction; };
  const auto centre_of = [](const Pack& fraction) { return 0.5 - 0.5 * fraction; };
  const Pack above = alpha.beyond(down > 0 ? 0 : 1);
  const Pack own_level = select(alpha.own < Pack(1.), surface_of(alpha.own), surface_of(above) - 1.);
  HydrostaticCorrection correction;
  Ends forces;
  unroll<2>([&](int end) {
    const double drop = down * outward(end);
    const Pack other = alpha.beyond(end), own_centre = centre_of(alpha.own);
    const Pack other_centre = select(is_mirror[end], own_centre, centre_of(other) + drop);
    const Pack centre = select(is_outer[end], Pack(drop / 2),
                               other_centre + stencil.shares[end] * (own_centre - other_centre));
    const Pack upper = drop > 0 ? alpha.own : other,
               lower = drop > 0 ? other : alpha.own;  // the fractions at the face
    const Pack missing = upper - stencil.apertures[end] * (centre - drop / 2 + upper);
    const Pack touching = stencil.apertures[end] / (upper + model::tiny);
    correction.forces[end] = select(is_outer[end] || lower < upper, Pack(0.),
                                    min(weight.own, weight.beyond(end)) * touching * missing);
    forces[end] = stencil.apertures[end] * (centre - own_level);
  });
  correction.residual =
      -weight.own * stencil.residual(alpha.own * (centre_of(alpha.own) - own_level), forces);
  return correction;
}

}  // namespace panta::cartesian

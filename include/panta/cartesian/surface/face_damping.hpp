// How strongly the faces of the band damp their jumps.
//
// The seam toward the bulk has no energy estimate, and makes energy of the order (kΔx)⁴ from a standing wave.
// Through the slopes the damping is only of the order (kΔx)⁶. So near finite volumes of the bulk it acts on
// the face alone, as in an upwind flux. From degree 3 these add none of the fourth order, and the seam needs
// more.
#pragma once

#include "panta/cartesian/surface/band_state.hpp"

namespace panta::cartesian {

struct FaceDamping {
  Ends roughness;
  Ends seam_scale;

  /// Takes back what the damping on the faces of the seam adds to Stencil::residual.
  PANTA_INLINE Pack unspread(const Ends& forces) const {
    return seam_scale[0] * forces[0] + seam_scale[1] * forces[1];
  }
};

/// For finite volumes.
PANTA_INLINE void find_seam(BandNodes& nodes, int batch, int d) {
  const Line is_bulk = nodes.line(batch, d, nodes[batch].is_bulk);
  nodes[batch].seam[d] = max(is_bulk.own, max(is_bulk.below, is_bulk.above));
}

PANTA_INLINE FaceDamping damping_along(const Scheme& scheme, const BandNodes& nodes, int batch, int d) {
  const BandNode& node = nodes[batch];
  const Neighbours around = nodes.neighbours(batch, d);
  const Line roughness = around.line(node.roughness[d]);
  FaceDamping damping{{max(roughness.own, roughness.below), max(roughness.own, roughness.above)}, {}};
  if (scheme.is_dg) return damping;
  const double seam_roughness = scheme.setup.scheme.degree >= 3 ? 0.5 : 0;
  const Line seam = around.line(node.seam[d]);
  unroll<2>([&](int end) {
    const Pack is_seam = max(seam.own, seam.beyond(end));
    damping.roughness[end] = max(damping.roughness[end], seam_roughness * is_seam);
    damping.seam_scale[end] = 0.5 * node.stencils[d].slope_scale * is_seam;
  });
  return damping;
}

}  // namespace panta::cartesian

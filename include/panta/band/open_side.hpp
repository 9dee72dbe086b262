// An open side in the band.
//
// The side's face has the traction and the velocity of its own volume. That alone lets waves leave in 1D, but
// beside a surface it can feed them without end. So after the Lagrangian step the waves that enter, t·n − Z
// v, are put back to what they were before it. The volume then holds the outside's state, and acts as a
// dashpot: it only takes energy out of a disturbance, and keeps any uniform stream or ambient pressure.
// Where material flows in, what it carries is held too.
#pragma once

#include <span>
#include "panta/band/cut_volume.hpp"

namespace panta::band {

/// At the start of the step.
struct OpenFace {
  std::array<Pack, 3> normal;  ///< outward; 0 in the lanes that are not at the side
  std::array<Pack, 3> velocity;
  std::array<Pack, 3> traction;  ///< t·n
  model::Impedances impedances;
  Pack temperature, heat_flux;  ///< with heat conduction: T and q·n
  Pack width;                   ///< of the volume
  /// Whether shear waves die within it. Traction and impedance are then those of the pressure alone.
  Mask is_viscous;
  std::array<Pack, model::max_variables> material;  ///< conserved
};

/// From the conserved `material`.
OpenFace open_face(const solver::SchemeBase& scheme, const Pack* material, const std::array<Pack, 3>& normal,
                   const Pack& width);

/// Corrects the conserved `material` of a volume with these open faces. Sets the shares by which it grows
/// through each.
void hold_entering_waves(const solver::SchemeBase& scheme, std::span<const OpenFace> faces, double dt,
                         Pack* material, Pack* growths);

}  // namespace panta::band

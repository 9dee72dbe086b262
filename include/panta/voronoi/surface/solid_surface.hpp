// How the volumes of a solid bear load next to a sharp surface.
//
// A Riemann solver would take every face toward the void for the surface, and turn the stress along the true
// surface into creep. So there two volumes push on each other with central fluxes, through the open share of
// their face. The velocity gradient over those shares is corrected to be exact for a linear field, and the
// forces are its adjoint. Strain takes the old velocity and force the new stress, which is Verlet's method.
// Only jumps that move are damped.
#pragma once

#include "panta/model/contact.hpp"
#include "panta/voronoi/state/profile.hpp"

namespace panta::voronoi {

/// The part of a profile that these faces need.
struct SurfaceStress {
  Pack vote;  ///< 1 next to the void, else 0, and −1 at first order; a face needs a positive sum
  std::array<Pack, 3> velocity;            ///< at the start of the step
  std::array<Vector<Pack>, 2> correction;  ///< the rows of C in α V ∇v = C Σ open × face × (v_face − v)
  std::array<Vector<Pack>, 3> tractions;  ///< the rows of p I − σ at the end of the step
  std::array<Pack, 2> impedances;         ///< of pressure and shear waves
  Pack temperature;
};
static_assert(sizeof(SurfaceStress) == surface_stress_width * sizeof(Pack));

/// Completes a profile that has its slopes, and is still at the start of the step.
void find_surface_stress(const Scheme& scheme, const PerLane<Surroundings>& volumes, double dt,
                         Pack* profile);

/// The lanes in which the face is next to the void.
Mask is_next_to_void(const Scheme& scheme, const ProfileFace& face);
/// The numerical fluxes of the two sides, with their non-conservative products, and not rotated.
std::array<State, 2> central_fluxes(const Scheme& scheme, const ProfileFace& face);

}  // namespace panta::voronoi

// How the volumes of a solid bear load next to a sharp surface.
//
// A Riemann solver would take every face toward the void for the surface, and turn the stress along the true
// surface into creep. So there two volumes push on each other with central fluxes, through the open share of
// their face. The velocity gradient over those shares is corrected to be exact for a linear field, and the
// forces are its adjoint. Strain takes the old velocity and force the new stress, which is Verlet's method.
// Only jumps that move are damped.
#pragma once

#include "panta/model/contact.hpp"
#include "panta/voronoi/muscl.hpp"

namespace panta::voronoi {

/// The part of a profile that these faces need.
struct Bearing {
  Pack vote;  ///< 1 next to the void, else 0, and −1 at first order; a face needs a positive sum
  std::array<Pack, 3> velocity;            ///< at the start of the step
  std::array<Vector<Pack>, 2> correction;  ///< the rows of C in α V ∇v = C Σ open × face × (v_face − v)
  std::array<Vector<Pack>, 3> tractions;  ///< the rows of p I − σ at the end of the step
  std::array<Pack, 2> impedances;         ///< of pressure and shear waves
  Pack temperature;
};
static_assert(sizeof(Bearing) == bearing_width * sizeof(Pack));

/// Completes a profile that has its slopes, and is still at the start of the step.
void find_bearing(const Scheme& scheme, const PerLane<Surroundings>& volumes, double dt, Pack* profile);

/// A point of a face between two profiles.
struct BearingFace {
  Vector<Pack> normal;
  Pack speed;
  std::array<const Pack*, 2> profiles;
  std::array<Vector<Pack>, 2> points;  ///< from each generator
  model::FaceState<Pack> riemann{};    ///< read only for heat conduction
};

/// The lanes in which the face is next to the void.
Mask is_bearing(const Scheme& scheme, const BearingFace& face);
/// The fluxes that the two sides feel, with their non-conservative products, and not rotated.
std::array<State, 2> bearing_fluxes(const Scheme& scheme, const BearingFace& face);

}  // namespace panta::voronoi

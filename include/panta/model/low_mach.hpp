// Less damping for slow flow.
//
// Upwinding damps a jump of velocity or entropy at the speed of sound. In slow flow that is a viscosity and a
// conductivity far above the physical ones, so those jumps are damped in proportion to the Mach number, after
// Thornber et al., J. Comput. Phys. 227, 2008. Sound keeps its damping, and from Mach ½ on nothing changes.
#pragma once

#include "panta/model/point.hpp"

namespace panta::model {

/// What the scheme needs at a face whose Courant number is ν = speed × step_ratio.
template <class Real>
struct LowMach {
  Real step_ratio;  ///< Δt/Δx
  Real mean_slip;   ///< the difference of the two cells' mean velocities across the face
  /// Waves are stable only with the share least + linear ν + quadratic ν² of the damping of velocity.
  Real least;
  double linear = 0;
  double quadratic = 0;
  /// The predictor itself damps the normal velocity as the share surplus × ν would.
  double surplus = 0;

  /// From von Neumann's analysis of sound. The predictor of an odd degree amplifies it, so that the faces
  /// must damp. That of degree 2 damps: its polynomials have a divergence where the flow has none, and answer
  /// it with the pressure of an upwind flux times ν/2.
  static LowMach of_degree(int degree) {
    return {.step_ratio = 0.,
            .mean_slip = 0.,
            .least = 0.,
            .linear = degree == 1 ? 1.2 : 0,
            .quadratic = degree == 3 ? 0.8 : 0,
            .surplus = degree == 2 ? 0.5 : 0};
  }
};

/// The shares of upwinding's damping that stay.
template <class Real>
struct Damping {
  Real normal;      ///< for the velocity across the face
  Real tangential;  ///< for that along it
  Real entropy;
};

/// `signal` is the speed at which upwinding damps, and `sound` that of the equation of state.
///
/// Where WENO takes a one-sided stencil, the central part of the flux makes energy out of the jumps Δp and
/// Δv, and only the whole damping outweighs that. So only a resolved vortex is spared: its Δp is Mach ρc Δv,
/// where that of sound is ρc Δv, and its Δv is a small part of the difference between the cells.
template <VariableSet V, class Real>
PANTA_INLINE Damping<Real> low_mach_damping(const LowMach<Real>& scheme, const Point<V, Real>& l,
                                            const Point<V, Real>& r, const Real& signal, const Real& sound,
                                            const Real* face_speed) {
  constexpr double ratio_of_sound = 0.5;           // Δp / (ρc Δv) from which a jump counts wholly as sound
  constexpr double ratio_of_noise = 1. / 3;        // Δv / mean_slip from which it counts as unresolved
  constexpr double courant_without_surplus = 0.8;  // toward ν = 1 sound needs the predictor's damping
  Real flow = max(dot(l.velocity, l.velocity), dot(r.velocity, r.velocity));
  if (face_speed != nullptr) flow = max(flow, square(*face_speed));
  const Real slowness = 1. / signal, courant = signal * scheme.step_ratio;
  const Real mach = sqrt(flow) * slowness, carried = min(Real(1.), mach * (1. + 2. * mach));
  const Real least = scheme.least + courant * (scheme.linear + scheme.quadratic * courant);
  const Real tangential = min(Real(1.), max(least, carried));

  const auto squared_ratio = [](const Real& part, const Real& whole) {
    return select(abs(part) < abs(whole), square(part / whole), Real(1.));
  };
  const Real slip = r.velocity[0] - l.velocity[0];
  const Real acoustic =
      squared_ratio(r.pressure - l.pressure, ratio_of_sound * min(l.mass, r.mass) * sound * slip);
  const Real normal = max(tangential, max(acoustic, squared_ratio(slip, ratio_of_noise * scheme.mean_slip)));
  const Real surplus =
      min(scheme.surplus * sound * scheme.step_ratio, max(courant_without_surplus - courant, Real(0.)));
  // Entropy that heat waves carry is a wave too.
  return {normal - (1. - normal) * surplus * sound * slowness, tangential,
          select(l.heat_speed_squared > Real(0.), Real(1.), max(carried, min(scheme.least, Real(1.))))};
}

}  // namespace panta::model

// The impedances of a material, and when a change of its state counts as a shock.
#pragma once

#include "panta/core/pack.hpp"
#include "panta/core/tensor.hpp"

namespace panta::model {

/// Keeps 0/0 away from the void.
constexpr double tiny = 1e-100;

/// 0 up to `start`, and 1 from `end` on.
PANTA_INLINE Pack ramp(const Pack& x, double start, double end) {
  return max(Pack(0.), min(Pack(1.), (x - start) * (1 / (end - start))));
}

/// A kink in the velocity of this share of the wave speed counts as a shock.
constexpr double shock_velocity = 0.02;
/// So does one in the traction of this share of the modulus.
constexpr double shock_traction = 0.2;

/// What one volume brings to a face.
struct Impedances {
  Pack density;
  std::array<Pack, 2> of_waves;     ///< ρc of pressure and shear waves
  std::array<Pack, 2> compliances;  ///< 1/ρc, but see impedances_of
};

/// A pressure p stiffens the tractions on a turning face as a shear modulus |p| would.
inline Impedances impedances_of(const Pack& density, const Pack& pressure, const Pack& pressure_wave_speed,
                                const Pack& shear_wave_speed) {
  const Pack along = density * pressure_wave_speed, across = density * shear_wave_speed;
  return {density, {along, across}, {1. / along, across / (square(across) + density * abs(pressure) + tiny)}};
}

/// 0 for a linear field, and 1 in a shock. It takes the second differences of v and t along a direction.
PANTA_INLINE Pack shock_indicator_of(const Impedances& z, const Pack& velocity_kink,
                                     const Pack& traction_kink) {
  const Pack speed = abs(velocity_kink) * (1 / shock_velocity) +
                     abs(traction_kink) * z.compliances[0] * (1 / shock_traction);
  return min(Pack(1.), speed * z.density * z.compliances[0]);
}

}  // namespace panta::model

// Material that is stretched beyond its spall strength is porous. Its solid part stays at that pressure, and
// has the enthalpy h = e + p/ρ of the whole. So its entropy stays while the pores open and close.
#pragma once

#include "panta/core/pack.hpp"
#include "panta/model/eos/reference.hpp"

namespace panta::model {

/// The factor on c². At the capped pressure an equation of state has c² ∝ 1/ρ, which would stop the time as
/// the material thins. It carries no sound at all then, so the schemes only need a speed for the moment at
/// which the pores close. That is kept from half the density on.
template <class Real>
PANTA_INLINE Real porous_softening(const Reference& ref, const Real& density) {
  return min(Real(1.), (2 / ref.density) * density);
}

/// By Newton's method for the volume of the solid part, in which h is nearly linear.
template <class Eos, class Real>
[[gnu::noinline, gnu::pure]] Real porous_temperature(const Eos& eos, const Reference& ref, Real pressure,
                                                     Real enthalpy) {
  constexpr int iterations = 4;
  const double step = 1e-4 / ref.density, least_volume = 0.8 / ref.density;
  const auto at = [](const Real& volume) { return Density<Real>{1. / volume, volume}; };
  const auto excess = [&](const Real& volume) {
    return eos.energy(ref, at(volume), pressure) + pressure * volume - enthalpy;
  };
  Real volume(1 / ref.density);
  for (int iteration = 0; iteration < iterations; ++iteration) {
    const Real here = excess(volume);
    volume = max(volume - step * here / (excess(volume + step) - here), Real(least_volume));
  }
  return eos.temperature(ref, at(volume), enthalpy - pressure * volume);
}

}  // namespace panta::model

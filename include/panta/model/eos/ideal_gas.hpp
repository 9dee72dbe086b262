// Ideal gas: p = (γ − 1) ρ e, T = e / c_v.
#pragma once

#include "panta/model/eos/reference.hpp"

namespace panta::model {

struct IdealGas {
  double gamma = 1.4;

  template <class Real>
  PANTA_INLINE Real pressure(const Reference& /*unused*/, const Density<Real>& rho, const Real& e) const {
    return (gamma - 1) * rho.value * e;
  }
  template <class Real>
  PANTA_INLINE Real energy(const Reference& /*unused*/, const Density<Real>& rho, const Real& p) const {
    return p * rho.inverse * (1 / (gamma - 1));
  }
  template <class Real>
  PANTA_INLINE Real temperature(const Reference& ref, const Density<Real>& /*unused*/, const Real& e) const {
    return e * (1 / ref.heat_capacity);
  }
  /// c² = ∂p/∂ρ at constant entropy. A state is admissible where it is positive.
  template <class Real>
  PANTA_INLINE Real sound_speed_squared(const Reference& /*unused*/, const Density<Real>& rho,
                                        const Real& p) const {
    return gamma * p * rho.inverse;
  }
};

}  // namespace panta::model

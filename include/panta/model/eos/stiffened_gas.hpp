// Stiffened gas: p = (γ − 1) ρ e − γ p∞, T = (e − p∞/ρ) / c_v.
#pragma once

#include "panta/model/eos/reference.hpp"

namespace panta::model {

struct StiffenedGas {
  double gamma = 1.4;
  double stiffness = 0;  ///< p∞

  template <class Real>
  PANTA_INLINE Real pressure(const Reference& /*unused*/, const Density<Real>& rho, const Real& e) const {
    return (gamma - 1) * rho.value * e - gamma * stiffness;
  }
  template <class Real>
  PANTA_INLINE Real energy(const Reference& /*unused*/, const Density<Real>& rho, const Real& p) const {
    return (p + gamma * stiffness) * rho.inverse * (1 / (gamma - 1));
  }
  template <class Real>
  PANTA_INLINE Real temperature(const Reference& ref, const Density<Real>& rho, const Real& e) const {
    return (e - stiffness * rho.inverse) * (1 / ref.heat_capacity);
  }
  template <class Real>
  PANTA_INLINE Real sound_speed_squared(const Reference& /*unused*/, const Density<Real>& rho,
                                        const Real& p) const {
    return gamma * (p + stiffness) * rho.inverse;
  }
};

}  // namespace panta::model

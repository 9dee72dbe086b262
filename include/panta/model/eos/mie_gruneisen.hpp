// Mie-Grüneisen solid with a linear shock Hugoniot and constant ρΓ. With the compression η = 1 − ρ0/ρ,
//   p = ρ0 Γ0 e + ρ0 c0² f(η),   f = η (1 − ½ Γ0 η) / (1 − s η)².
#pragma once

#include <array>

#include "panta/model/eos/reference.hpp"

namespace panta::model {

struct MieGruneisen {
  double sound_speed = 1;  ///< c0
  double gamma = 1;        ///< Γ0
  double slope = 1;        ///< s

  template <class Real>
  PANTA_INLINE Real pressure(const Reference& ref, const Density<Real>& rho, const Real& e) const {
    return ref.density * (gamma * e + square(sound_speed) * cold_curve(compression(ref, rho)));
  }
  template <class Real>
  PANTA_INLINE Real energy(const Reference& ref, const Density<Real>& rho, const Real& p) const {
    return (p * (1 / ref.density) - square(sound_speed) * cold_curve(compression(ref, rho))) * (1 / gamma);
  }
  /// T = T0 exp(Γ0 η) + (e − e_s(η)) / c_v, with e_s the isentrope through (ρ0, e = 0).
  template <class Real>
  PANTA_INLINE Real temperature(const Reference& ref, const Density<Real>& rho, const Real& e) const {
    return isentrope_temperature(ref, compression(ref, rho)) + e * (1 / ref.heat_capacity);
  }
  /// c² = (ρ0/ρ)² (c0² f'(η) + Γ0 p/ρ0); negative at and beyond the limit of compression, η = 1/s.
  template <class Real>
  PANTA_INLINE Real sound_speed_squared(const Reference& ref, const Density<Real>& rho, const Real& p) const {
    const Real eta = compression(ref, rho);
    const Real gap = 1. - slope * eta;
    const Real derivative = (1. + (slope - gamma) * eta) / (gap * gap * gap);
    const Real c2 = square(1. - eta) * (square(sound_speed) * derivative + (gamma / ref.density) * p);
    return select(gap > Real(0.), c2, Real(-square(sound_speed)));
  }

 private:
  template <class Real>
  PANTA_INLINE static Real compression(const Reference& ref, const Density<Real>& rho) {
    return (rho.value - ref.density) * rho.inverse;
  }
  template <class Real>
  PANTA_INLINE Real cold_curve(const Real& eta) const {
    return eta * (1. - 0.5 * gamma * eta) / square(1. - slope * eta);
  }
  /// T0 exp(Γ0 η) − e_s/c_v, with e_s = c0² ∫ exp(Γ0 (η − x)) f(x) dx over [0, η].
  /// Twelve Gauss points give nine digits up to s η = 0.8. Unless it is known to be pure, kernels must read
  /// the material anew at each point.
  template <class Real>
  [[gnu::noinline, gnu::pure]] Real isentrope_temperature(const Reference& ref, Real eta) const {
    constexpr std::array<std::array<double, 2>, 6> offsets_and_weights{
        {{0.062616704255734457, 0.12457352290670134},
         {0.18391574949909009, 0.11674626826917732},
         {0.29365897714330874, 0.10158371336153282},
         {0.38495133709715235, 0.080039164271673055},
         {0.4520586281852374, 0.053469662997659442},
         {0.49078031712335962, 0.023587668193256011}}};
    Real integral(0.);
    for (const auto& [offset, weight] : offsets_and_weights) {
      for (const double x : {0.5 - offset, 0.5 + offset}) {
        integral += weight * exp(gamma * (1 - x) * eta) * cold_curve(x * eta);
      }
    }
    return ref.temperature * exp(gamma * eta) - square(sound_speed) / ref.heat_capacity * eta * integral;
  }
};

}  // namespace panta::model

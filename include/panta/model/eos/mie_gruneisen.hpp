// Mie-Grüneisen solid with a linear shock Hugoniot and constant ρΓ. With the compression η = 1 − ρ0/ρ,
//   p = ρ0 Γ0 e + ρ0 c0² f(η),   f = η (1 − ½ Γ0 η) / (1 − s η)².
//
// In tension that form softens until it has no sound speed. So below the density ρ_c at which the cold solid
// has softened to its tensile limit, it continues as a stiffened gas, which has one at any density:
//   p + γ p∞ = (ρ/ρ_c) (p(ρ_c, e) + γ p∞),   γ = 1 + Γ0 ρ0/ρ_c,
// with the p∞ that keeps the cold solid's sound speed continuous. The tension never exceeds p∞.
#pragma once

#include <array>
#include <type_traits>

#include "panta/model/eos/reference.hpp"

namespace panta::model {

class MieGruneisen {
 public:
  /// From c0, Γ0 and s.
  MieGruneisen(double sound_speed, double gamma, double slope)
      : sound_speed_(sound_speed), gamma_(gamma), slope_(slope) {
    find_continuation();
  }

  template <class Real>
  PANTA_INLINE Real pressure(const Reference& ref, const Density<Real>& rho, const Real& e) const {
    const Real eta = max(compression(ref, rho), Real(least_compression_));
    const Real p = gamma_ * e + square(sound_speed_) * cold_curve(eta);
    const Real thinning = max(1. - rho.value * (1 / least_density(ref)), Real(0.));
    return ref.density * (p - thinning * (p + gas_gamma_ * stiffness_));
  }
  template <class Real>
  PANTA_INLINE Real energy(const Reference& ref, const Density<Real>& rho, const Real& pressure) const {
    const Real eta = max(compression(ref, rho), Real(least_compression_));
    const Real p = pressure * (1 / ref.density);
    const Real swelling = max(least_density(ref) * rho.inverse - 1., Real(0.));
    return (p + swelling * (p + gas_gamma_ * stiffness_) - square(sound_speed_) * cold_curve(eta)) *
           (1 / gamma_);
  }
  /// T = T0 exp(Γ0 η) + (e − e_s(η)) / c_v, with e_s the isentrope through (ρ0, e = 0).
  template <class Real>
  PANTA_INLINE Real temperature(const Reference& ref, const Density<Real>& rho, const Real& e) const {
    return temperature_without_energy(ref, compression(ref, rho)) + e * (1 / ref.heat_capacity);
  }
  /// c² = (ρ0/ρ)² (c0² f'(η) + Γ0 p/ρ0); negative at and beyond the limit of compression, η = 1/s.
  template <class Real>
  PANTA_INLINE Real sound_speed_squared(const Reference& ref, const Density<Real>& rho, const Real& p) const {
    const Real eta = compression(ref, rho);
    const Real solid =
        square(1. - eta) * (square(sound_speed_) * cold_slope(eta) + (gamma_ / ref.density) * p);
    const Real gas = gas_gamma_ * (p + ref.density * stiffness_) * rho.inverse;
    return select(eta < Real(least_compression_), gas,
                  select(slope_ * eta < Real(1.), solid, Real(-square(sound_speed_))));
  }

 private:
  template <class Real>
  PANTA_INLINE static Real compression(const Reference& ref, const Density<Real>& rho) {
    return (rho.value - ref.density) * rho.inverse;
  }
  /// f(η)
  template <class Real>
  PANTA_INLINE Real cold_curve(const Real& eta) const {
    return eta * (1. - 0.5 * gamma_ * eta) / square(1. - slope_ * eta);
  }
  /// f'(η)
  template <class Real>
  PANTA_INLINE Real cold_slope(const Real& eta) const {
    const Real gap = 1. - slope_ * eta;
    return (1. + (slope_ - gamma_) * eta) / (gap * gap * gap);
  }
  /// ρ_c
  PANTA_INLINE double least_density(const Reference& ref) const {
    return ref.density / (1 - least_compression_);
  }

  /// Follows the isentrope through the rest state into tension. In units of ρ0 c0² it has
  /// dp/dη = f'(η) + Γ0 p, and the bulk modulus (1 − η) dp/dη.
  void find_continuation() {
    constexpr double step = 1e-4;
    constexpr double widest_expansion = -0.5;  // with a small s the solid would never soften
    const auto rise = [&](double eta, double p) { return cold_slope(eta) + gamma_ * p; };
    double eta = 0, p = 0;
    for (; eta > widest_expansion && (1 - eta) * rise(eta, p) > modulus_at_tensile_limit; eta -= step)
      p -= step * rise(eta - step / 2, p - step / 2 * rise(eta, p));
    least_compression_ = eta;
    gas_gamma_ = 1 + gamma_ * (1 - eta);
    stiffness_ = square(sound_speed_) * ((1 - eta) * rise(eta, p) / gas_gamma_ - p);
  }

  /// T at e = 0. In the stiffened gas c_v T − (e − q − p∞/ρ) is in proportion to ρ^(γ − 1), where q is the
  /// energy at which p = −γ p∞. Unless this is known to be pure, kernels must read the material anew at each
  /// point.
  template <class Real>
  [[gnu::noinline, gnu::pure]] Real temperature_without_energy(const Reference& ref, Real eta) const {
    const Real solid = solid_temperature(ref, max(eta, Real(least_compression_)));
    const auto is_gas = eta < Real(least_compression_);
    if (!any(is_gas)) return solid;
    const double q =
        -(square(sound_speed_) * cold_curve(least_compression_) + gas_gamma_ * stiffness_) / gamma_;
    const auto cold = [&](const Real& volume) { return (q + stiffness_ * volume) * (1 / ref.heat_capacity); };
    const Real volume = 1. - eta, least_volume(1 - least_compression_);
    const Real cooling = exp((gas_gamma_ - 1) * log(least_volume / volume));
    return select(is_gas, cooling * (solid + cold(least_volume)) - cold(volume), solid);
  }
  /// T0 exp(Γ0 η) − e_s/c_v, with e_s = c0² ∫ exp(Γ0 (η − x)) f(x) dx over [0, η].
  /// Twelve Gauss points give nine digits up to s η = 0.8, and beyond that once the pole is taken out.
  template <class Real>
  PANTA_INLINE Real solid_temperature(const Reference& ref, const Real& eta) const {
    Real integral = mean_of([&](double x) { return exp(gamma_ * (1 - x) * eta) * cold_curve(x * eta); });
    if (const auto is_near_pole = slope_ * eta > Real(0.8); any(is_near_pole))
      integral = select(is_near_pole, integral + missed_at_pole(eta), integral);
    return ref.temperature * exp(gamma_ * eta) - square(sound_speed_) / ref.heat_capacity * eta * integral;
  }
  /// The integrand is g(x)/(1 − s x)². This is what the Gauss points miss of its mean, with g replaced by its
  /// tangent at x = 1/s.
  template <class Real>
  Real missed_at_pole(const Real& eta) const {
    const double pole = 1 / slope_, g = pole * (1 - 0.5 * gamma_ * pole);
    const double fall = pole * (1 - gamma_ * pole - gamma_ * g);  // g'/s
    const Real closeness = slope_ * eta;
    const Real exact = g / (1. - closeness) + fall * log(1. - closeness) / closeness;
    const Real summed =
        mean_of([&](double x) { return (g / (1. - x * closeness) - fall) / (1. - x * closeness); });
    return exp(gamma_ * (eta - pole)) * (exact - summed);
  }
  /// Over [0, 1], by twelve Gauss points.
  template <class Function>
  PANTA_INLINE static std::invoke_result_t<Function, double> mean_of(Function function) {
    constexpr std::array<std::array<double, 2>, 6> offsets_and_weights{
        {{0.062616704255734457, 0.12457352290670134},
         {0.18391574949909009, 0.11674626826917732},
         {0.29365897714330874, 0.10158371336153282},
         {0.38495133709715235, 0.080039164271673055},
         {0.4520586281852374, 0.053469662997659442},
         {0.49078031712335962, 0.023587668193256011}}};
    std::invoke_result_t<Function, double> sum(0.);
    for (const auto& [offset, weight] : offsets_and_weights) {
      for (const double x : {0.5 - offset, 0.5 + offset}) sum += weight * function(x);
    }
    return sum;
  }

  double sound_speed_;            ///< c0
  double gamma_;                  ///< Γ0
  double slope_;                  ///< s
  double least_compression_ = 0;  ///< η at ρ_c
  double gas_gamma_ = 0;          ///< γ
  double stiffness_ = 0;          ///< p∞/ρ0
};

}  // namespace panta::model

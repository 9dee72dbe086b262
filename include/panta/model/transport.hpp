// The hyperbolic part of the GPR system, in the form
//   ∂t q + Σ_d M_d(v, T) ∂_d Φ_d(q) = sources.
// Φ_d holds a variable's flux in direction d or, if it has none there, the variable itself. M_d is linear
// and supplies the non-conservative products. So each direction differentiates one vector as long as q.
#pragma once

#include <limits>

#include "panta/model/point.hpp"

namespace panta::model {

/// t_i = α (p δ_id − σ_id)
template <VariableSet V, class Real>
PANTA_INLINE std::array<Real, V.components()> traction(const Point<V, Real>& p, int d) {
  std::array<Real, V.components()> t;
  unroll<V.components()>([&](int i) { t[i] = i == d ? p.pressure : Real(0.); });
  if constexpr (V.has_distortion) {
    auto stress = p.shear_stress();
    unroll<V.components()>([&](int i) { t[i] = i == d ? t[i] - stress(i, d) : -stress(i, d); });
  }
  unroll<V.components()>([&](int i) { t[i] *= p.alpha; });
  return t;
}

/// Writes Φ_d.
template <VariableSet V, class Real>
PANTA_INLINE void transport_terms(const Point<V, Real>& p, int d, Real* phi) {
  constexpr int C = V.components();
  auto t = traction(p, d);
  const Real mass_flux = p.mass * p.velocity[d];
  Real energy_flux = p.energy * p.velocity[d] + dot(p.velocity, t);
  phi[V.mass()] = mass_flux;
  unroll<C>([&](int i) { phi[V.momentum(i)] = mass_flux * p.velocity[i] + t[i]; });
  if constexpr (V.has_distortion) {
    Tensor<Real, C>::from([&](int i, int k) {
      return k != d ? p.distortion(i, k)
                    : sum_in_block<C>(0, [&](int j) { return p.distortion(i, j) * p.velocity[j]; });
    }).store(phi + V.distortion());
  }
  if constexpr (V.has_heat) {
    energy_flux += p.alpha * p.heat_flux(d);
    unroll<C>([&](int i) {
      const Real carried = mass_flux * p.impulse[i];
      phi[V.impulse(i)] = i == d ? carried + p.alpha * p.temperature : carried;
    });
  }
  phi[V.energy()] = energy_flux;
  if constexpr (V.has_alpha) phi[V.alpha()] = p.alpha;
}

/// M_d δ for a derivative or a jump δ of Φ_d: the change of flux plus the non-conservative products
///   v_d δα,   v_j (δ_jd δA_ik − δ_kd δA_ij),   −T δ_id δα.
template <VariableSet V, class Real>
PANTA_INLINE std::array<Real, V.count()> transport_operator(const Real* velocity, const Real& temperature,
                                                            int d, const Real* delta) {
  constexpr int C = V.components();
  std::array<Real, V.count()> out;
  unroll<V.count()>([&](int k) { out[k] = V.has_flux(k, d) ? delta[k] : velocity[d] * delta[k]; });
  if constexpr (V.has_distortion) {
    unroll<C * C>([&](int entry) {
      const int i = entry / C, j = entry % C;
      if (j != d) out[V.distortion(i, d)] -= velocity[j] * delta[V.distortion(i, j)];
    });
  }
  if constexpr (V.has_heat && V.has_alpha) out[V.impulse(d)] -= temperature * delta[V.alpha()];
  return out;
}

/// What shear adds to c² in a bound on the speed of any wave relative to the material.
/// For a displacement a along the normal n, with b = G a, the acoustic tensor of the shear energy is
///   c_s² (b·b + ⅓ (b·n)² + 2 (a·n) n·devG b + (a·b) n·devG n) ≤ c_s² g (4/3 g + 3 δ),
/// where δ = sqrt(⅔ devG:devG) bounds the eigenvalues of devG, and g = trG/3 + δ those of G.
template <VariableSet V, class Real>
PANTA_INLINE Real shear_stiffness(const Point<V, Real>& p) {
  if constexpr (V.has_distortion) {
    const Real delta = sqrt((2. / 3) * deviator_squared(p.metric));
    const Real g = mean_diagonal(p.metric) + delta;
    return p.shear_speed_squared * g * ((4. / 3) * g + 3. * delta);
  } else {
    return Real(0.);
  }
}

/// The bound on the wave speeds. It is finite for a slightly inadmissible state too, such as the value of
/// a polynomial on a face: whether the step was sound is judged by its result.
template <VariableSet V, class Real>
PANTA_INLINE Real signal_speed(const Material& material, const Point<V, Real>& p) {
  Real sum = abs(p.sound_speed_squared(material)) + shear_stiffness(p);
  if constexpr (V.has_heat) {
    sum += p.heat_speed_squared * abs(p.temperature) * square(p.density.inverse) *
           (1 / material.reference.heat_capacity);
  }
  return sqrt(sum);
}

/// Whether the equations are hyperbolic at this state. False for NaN.
template <VariableSet V, class Real>
PANTA_INLINE auto is_admissible(const Material& material, const Point<V, Real>& p) {
  const Real zero(0.);
  auto admissible = p.mass > zero && p.sound_speed_squared(material) > zero &&
                    abs(p.internal_energy) < Real(std::numeric_limits<double>::max());
  if constexpr (V.has_alpha) {
    admissible = admissible && p.alpha > Real(material.surface.least_alpha()) &&
                 p.alpha < Real(material.surface.most_alpha());
  }
  if constexpr (V.has_distortion) admissible = admissible && determinant(p.distortion) > zero;
  if constexpr (V.has_heat) admissible = admissible && p.temperature > zero;
  return admissible;
}

}  // namespace panta::model

// Relaxation of one state over a time step, for any strain and any stiffness:
//   ∂t A = −(3/τ1) det(A)^(5/3) A devG,   ∂t(αρJ) = −ρ0 T / (ρ τ2 T0) αρJ.
// Neither changes the total energy, so what they dissipate becomes heat.
#pragma once

#include "panta/model/point.hpp"

namespace panta::model {

/// det(A)^(5/3)
template <class Real>
PANTA_INLINE Real strain_rate_factor(const Real& det) {
  return square(det) * inverse_cbrt(det);
}

/// Small strain decays at this multiple of 1/τ1.
template <class Real, int C>
PANTA_INLINE Real strain_decay_factor(const Tensor<Real, C>& a) {
  return 2. * strain_rate_factor(determinant(a)) * norm_squared(a);
}

/// The rate at which J decays.
template <VariableSet V, class Real>
PANTA_INLINE Real thermal_decay_rate(const Material& material, const Point<V, Real>& p) {
  const Reference& ref = material.reference;
  return ref.density / (material.thermal_relaxation_time * ref.temperature) * p.temperature *
         p.density.inverse;
}

/// R in the polar decomposition A = R U.
template <class Real, int C>
PANTA_INLINE Tensor<Real, C> rotation_of(const Tensor<Real, C>& a) {
  if constexpr (C == 2) {
    const Real cosine = a(0, 0) + a(1, 1), sine = a(1, 0) - a(0, 1);
    const Real scale = 1. / sqrt(square(cosine) + square(sine));
    return {{scale * cosine, -(scale * sine), scale * sine, scale * cosine, Real(1.)}};
  } else {
    // Newton's iteration R ← ½ (R + R^(−T)), scaled to det R = 1: round-off for stretch ratios up to 10.
    // It leaves |R|² − 3 = twice the sum of the errors in the singular values, and squares them.
    constexpr double last_error = 1e-8;
    Tensor<Real, C> r = a;
    decltype(r(0, 0) > r(0, 0)) goes_on(true);
#pragma GCC unroll 1
    for (int iteration = 0; iteration < 6; ++iteration) {
      const Real scale = inverse_cbrt(determinant(r));
      const Tensor<Real, C> next = (0.5 * scale) * r + (0.5 * square(scale)) * cofactors(r);
      const auto is_rough = norm_squared(r) > Real(iteration == 0 ? 0 : 3 + last_error);
      r = Tensor<Real, C>::from([&](int i, int j) { return select(goes_on, next(i, j), r(i, j)); });
      goes_on = goes_on && is_rough;
      if (!any(goes_on)) break;
    }
    return r;
  }
}

/// The multiple of `shape` that has the determinant of `a`.
template <class Real, int C>
PANTA_INLINE Tensor<Real, C> with_volume_of(const Tensor<Real, C>& a, const Tensor<Real, C>& shape) {
  return inverse_cbrt(determinant(shape) / determinant(a)) * shape;
}

/// A with its rotation and volume, and the share `keep` of its shear strain. For keep near 1 this follows
/// the direction −A devG of the source at any strain; for keep = 0 no strain is left.
template <class Real, int C>
PANTA_INLINE Tensor<Real, C> scale_strain(const Tensor<Real, C>& a, const Real& keep) {
  Tensor<Real, C> metric = symmetric_product(a, a);
  const Real mean = mean_diagonal(metric);
  const Real lost = 1. - keep;
  return with_volume_of(a, (1. - square(lost)) * a + (square(lost) * sqrt(mean)) * rotation_of(a) +
                               (-0.5 * keep * lost / mean) * (a * deviator(metric)));
}

/// A with the share `keep` of the strain by which it differs from `anchor`.
template <class Real, int C>
PANTA_INLINE Tensor<Real, C> scale_strain_from(const Tensor<Real, C>& anchor, const Tensor<Real, C>& a,
                                               const Real& keep) {
  Tensor<Real, C> stretch = symmetric_product(rotation_of(anchor), anchor);
  return with_volume_of(a, keep * a + (1. - keep) * (rotation_of(a) * stretch));
}

/// The share of the strain that backward Euler keeps. Applied to a state that transport has just strained,
/// it leaves exactly the viscous stress, however small τ1 is against Δt; exp(−Δt/τ) would leave none.
template <class Real, int C>
PANTA_INLINE Real viscous_share(const Tensor<Real, C>& a, const Real& dt_over_tau) {
  return 1. / (1. + dt_over_tau * strain_decay_factor(a));
}

/// The share of the stress σ that a power law keeps: (1 + m k (σ/σ0)^m)^(−1/m), with k = 6 Δt/τ0 at ρ0.
/// In logarithms, since the power overflows for large m. Exactly 1 well inside the yield surface.
template <class Real, int C>
PANTA_INLINE Real plastic_share(const Plasticity& law, const Tensor<Real, C>& a, const Real& stress,
                                double dt) {
  const Real steepness = (law.exponent * dt / law.time) * strain_decay_factor(a);
  const Real z = log(steepness) + law.exponent * log(stress * (1 / law.yield_stress) + 1e-300);
  const Real softplus = max(z, Real(0.)) + log(1. + exp(-min(abs(z), Real(40.))));
  return exp(softplus * (-1 / law.exponent));
}

/// The factor that draws A toward det A = ρ/ρ0 by the share `pull`. `relative_volume` is ρ0/ρ.
template <class Real, int C>
PANTA_INLINE Real size_toward_density(const Tensor<Real, C>& a, const Real& relative_volume,
                                      const Real& pull) {
  return 1. + pull * (inverse_cbrt(determinant(a) * relative_volume) - 1.);
}

/// A fluid's A, turned back to nearly symmetric and drawn toward det A = ρ/ρ0 by the share `pull`.
/// Relaxation leaves the rotation alone, so it would wind up to the grid scale; and the viscosity is μ only
/// while det A = ρ/ρ0. The turn is an exact rotation, and so changes neither stress nor energy.
template <class Real, int C>
PANTA_INLINE Tensor<Real, C> unwind(const Tensor<Real, C>& a, const Real& relative_volume, double pull) {
  const Real size = size_toward_density(a, relative_volume, Real(pull));
  // The quaternion (w, u) of A's rotation, exact if A has no shear strain; spin(i, j) = −ε_ijk u_k.
  const Real w = 3. * mean_diagonal(a) + sqrt(norm_squared(a) * (1. / 3));
  auto spin = Tensor<Real, C>::from([&](int i, int j) { return i == j ? Real(0.) : a(j, i) - a(i, j); });
  const Real factor = 2. / (square(w) + 0.5 * norm_squared(spin) + 1e-300);
  Tensor<Real, C> turned = spin * a;
  return size * (a + factor * (w * turned + spin * turned));
}

}  // namespace panta::model

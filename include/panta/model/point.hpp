// The GPR state at one point, over any number type and set of variables:
//   E = e(ρ, p) + ¼ c_s² devG:devG + ½ c_h² J·J + ½ v·v,   G = AᵀA.
#pragma once

#include "panta/core/tensor.hpp"
#include "panta/model/material.hpp"
#include "panta/model/variables.hpp"

namespace panta::model {

/// Members that the variable set drops are never set or read; those a caller ignores are never computed.
template <VariableSet V, class Real>
struct Point {
  static constexpr int C = V.components();

  Real alpha;
  Real mass;    ///< αρ
  Real energy;  ///< αρE
  Density<Real> density;
  Real internal_energy;  ///< e
  Real eos_pressure;     ///< without the cap on the tension
  Real pressure;
  Real temperature;  ///< set with heat conduction only
  std::array<Real, C> velocity;
  std::array<Real, C> impulse;  ///< J
  Tensor<Real, C> distortion;   ///< A
  Tensor<Real, C> metric;       ///< G
  Real shear_speed_squared;
  Real heat_speed_squared;

  /// A trace has its flux before the scalars.
  PANTA_INLINE static Point from_trace(const Material& material, const Real* q) {
    return from_conserved(material, q, q + 2 * V.count());
  }

  PANTA_INLINE static Point from_conserved(const Material& material, const Real* q) {
    return from_conserved(material, q, q + V.count());
  }

  PANTA_INLINE static Point from_conserved(const Material& material, const Real* q, const Real* scalars) {
    Point p;
    p.read_geometry(material, q);
    p.mass = q[V.mass()];
    p.energy = q[V.energy()];
    Real per_mass;
    if constexpr (V.has_alpha) {
      const Real inverse = 1. / (p.mass * p.alpha);  // one division gives 1/α and 1/(αρ)
      per_mass = inverse * p.alpha;
      p.density = {p.mass * (p.mass * inverse), p.alpha * per_mass};
    } else {
      per_mass = 1. / p.mass;
      p.density = {p.mass, per_mass};
    }
    p.carry(material, scalars, per_mass);
    unroll<C>([&](int i) { p.velocity[i] = q[V.momentum(i)] * per_mass; });
    if constexpr (V.has_heat) unroll<C>([&](int i) { p.impulse[i] = q[V.impulse(i)] * per_mass; });
    p.internal_energy = p.energy * per_mass - p.mechanical_energy();
    p.eos_pressure = material.pressure_at(p.density, p.internal_energy);
    p.pressure = material.capped(p.eos_pressure);
    if constexpr (V.has_heat) p.temperature = p.find_temperature(material);
    return p;
  }

  PANTA_INLINE static Point from_primitive(const Material& material, const Real* w) {
    return from_primitive(material, w, w + V.count());
  }

  PANTA_INLINE static Point from_primitive(const Material& material, const Real* w, const Real* scalars) {
    Point p;
    p.read_geometry(material, w);
    p.density = material.density_with(w[V.density()], scalars);
    p.carry(material, scalars, p.density.scalar_unit);
    p.mass = p.alpha * p.density.value;
    p.eos_pressure = w[V.pressure()];
    p.pressure = material.capped(p.eos_pressure);
    unroll<C>([&](int i) { p.velocity[i] = w[V.velocity(i)]; });
    if constexpr (V.has_heat) unroll<C>([&](int i) { p.impulse[i] = w[V.impulse(i)]; });
    p.internal_energy = material.energy_at(p.density, p.eos_pressure);
    p.energy = p.mass * (p.internal_energy + p.mechanical_energy());
    if constexpr (V.has_heat) p.temperature = p.find_temperature(material);
    return p;
  }

  PANTA_INLINE void store_conserved(Real* q) const { store(mass, mass, energy, q); }
  PANTA_INLINE void store_primitive(Real* w) const { store(density.value, Real(1.), eos_pressure, w); }

  PANTA_INLINE Real find_temperature(const Material& material) const {
    return material.temperature_at(density, internal_energy, eos_pressure);
  }

  PANTA_INLINE Real sound_speed_squared(const Material& material) const {
    return material.sound_speed_squared_at(density, internal_energy, eos_pressure);
  }

  /// Γ = (∂p/∂e)/ρ, by a difference. That is exact at any step where p is linear in e.
  PANTA_INLINE Real gruneisen(const Material& material) const {
    const Real step = (material.general_law() != nullptr ? 1e-6 : 1.) * abs(sound_speed_squared(material));
    return (material.pressure_at(density, internal_energy + step) - eos_pressure) * density.inverse / step;
  }

  /// σ = −ρ c_s² G devG
  PANTA_INLINE Tensor<Real, C> shear_stress() const {
    return -(density.value * shear_speed_squared) * symmetric_product(metric, deviator(metric));
  }

  /// q_i = c_h² T J_i
  PANTA_INLINE Real heat_flux(int i) const { return heat_speed_squared * temperature * impulse[i]; }

 private:
  /// Reads α and A, which are the same in conserved and primitive variables.
  PANTA_INLINE void read_geometry(const Material& material, const Real* values) {
    alpha = V.has_alpha ? values[V.alpha()] : Real(1.);
    const Real mixture = V.has_alpha && material.surface.is_diffuse() ? square(alpha) : Real(1.);
    shear_speed_squared = square(material.shear_speed) * mixture;
    heat_speed_squared = square(material.heat_speed) * mixture;
    if constexpr (V.has_distortion) {
      distortion = Tensor<Real, C>::load(values + V.distortion());
      metric = symmetric_product(distortion, distortion);
    }
  }

  PANTA_INLINE void carry(const Material& material, const Real* scalars, const Real& unit) {
    density.scalars = material.scalars > 0 ? scalars : nullptr;
    density.scalar_unit = unit;
    // Beside molten material the factor's polynomial may dip below 0.
    if (V.has_distortion && material.modulus_scalar >= 0)
      shear_speed_squared *= max(1. + scalars[material.modulus_scalar] * unit, Real(0.));
  }

  /// E − e
  PANTA_INLINE Real mechanical_energy() const {
    Real sum = 0.5 * dot(velocity, velocity);
    if constexpr (V.has_distortion) sum += 0.25 * shear_speed_squared * deviator_squared(metric);
    if constexpr (V.has_heat) sum += 0.5 * heat_speed_squared * dot(impulse, impulse);
    return sum;
  }

  PANTA_INLINE void store(const Real& first, const Real& weight, const Real& last, Real* values) const {
    values[V.mass()] = first;
    unroll<C>([&](int i) { values[V.momentum(i)] = weight * velocity[i]; });
    values[V.energy()] = last;
    if constexpr (V.has_distortion) distortion.store(values + V.distortion());
    if constexpr (V.has_heat) unroll<C>([&](int i) { values[V.impulse(i)] = weight * impulse[i]; });
    if constexpr (V.has_alpha) values[V.alpha()] = alpha;
  }
};

/// σ_vM = sqrt(3/2 devσ:devσ)
template <class Real, int C>
PANTA_INLINE Real von_mises(const Tensor<Real, C>& stress) {
  return sqrt(1.5 * deviator_squared(stress));
}

}  // namespace panta::model

// The constants of one material.
#pragma once

#include <cmath>
#include <limits>
#include <optional>
#include <variant>

#include "panta/model/eos/ideal_gas.hpp"
#include "panta/model/eos/jwl.hpp"
#include "panta/model/eos/liquid.hpp"
#include "panta/model/eos/mie_gruneisen.hpp"
#include "panta/model/eos/stiffened_gas.hpp"
#include "panta/model/free_surface.hpp"

namespace panta::model {

using EquationOfState = std::variant<IdealGas, StiffenedGas, MieGruneisen, Jwl, Liquid>;

/// Power-law plasticity: τ1 = τ0 (σ0 / σ_vM)^m.
struct Plasticity {
  double yield_stress = 1;  ///< σ0
  double exponent = 1;      ///< m
  double time = 1;          ///< τ0
};

struct MaterialLaws;

struct Material {
  static constexpr double never = std::numeric_limits<double>::infinity();

  Reference reference;
  EquationOfState eos;
  double shear_speed = 0;                 ///< c_s; 0 gives the Euler equations
  double strain_relaxation_time = never;  ///< τ1 = 6 μ / (ρ0 c_s²) > 0; never if elastic or plastic
  std::optional<Plasticity> plasticity;
  double heat_speed = 0;                   ///< c_h; 0 for no conduction
  double thermal_relaxation_time = never;  ///< τ2 = κ ρ0 / (c_h² T0) > 0
  const MaterialLaws* laws = nullptr;      ///< those that vary with the state; the case owns them
  double spall_strength = never;           ///< the most tension −p
  int strain_scalar = -1;                  ///< which of the scalars is the plastic strain, if any
  int damage_scalar = -1;                  ///< the same for the damage D; from 1 on the material has failed
  int work_scalar = -1;                    ///< the same for the plastic work of a unit mass
  int displacement_scalar = -1;            ///< the same for the first component of the displacement
  int peak_scalar = -1;                    ///< the same for the first of the peaks that the case asks for
  int scalars = 0;                         ///< how many it carries along, up to max_scalars
  FreeSurface surface;

  /// These four are the equation of state's, without the cap on the tension.
  template <class Real>
  Real pressure(const Real& density, const Real& energy) const {
    return std::visit(
        [&](const auto& law) {
          return law.pressure(reference, Density<Real>{density, 1. / density}, energy);
        },
        eos);
  }

  template <class Real>
  Real energy(const Real& density, const Real& pressure) const {
    return std::visit(
        [&](const auto& law) {
          return law.energy(reference, Density<Real>{density, 1. / density}, pressure);
        },
        eos);
  }

  template <class Real>
  Real sound_speed_squared(const Real& density, const std::type_identity_t<Real>& pressure) const {
    return std::visit(
        [&](const auto& law) {
          return law.sound_speed_squared(reference, Density<Real>{density, 1. / density}, pressure);
        },
        eos);
  }

  double temperature(double density, double pressure) const {
    const double e = energy(density, pressure);
    return std::visit(
        [&](const auto& law) {
          return law.temperature(reference, Density<double>{density, 1 / density}, e);
        },
        eos);
  }

  /// By ∂T/∂e = 1/c_v.
  double pressure_at_temperature(double density, double wanted) const {
    return pressure(density,
                    energy(density, 0.) + reference.heat_capacity * (wanted - temperature(density, 0)));
  }

  /// The pressure that the material bears, from that of its equation of state. Primitive variables hold the
  /// latter, since the energy cannot be found from the former. The subtraction avoids a pressure of −0.
  template <class Real>
  PANTA_INLINE Real capped(const Real& p) const {
    return spall_strength < never ? select(p < Real(-spall_strength), Real(0 - spall_strength), p) : p;
  }

  /// A gas does not hold together, however cold it is.
  bool is_gas() const { return pressure_at_temperature(reference.density, 0) >= 0; }

  /// ρc² at ρ0 and no pressure; 0 for a gas.
  double modulus_at_rest() const {
    return is_gas() ? 0 : reference.density * sound_speed_squared(reference.density, 0);
  }

  /// The void is stored as a trace of material at ρ0 and this pressure, which only has to be admissible.
  double void_pressure() const {
    if (!is_gas()) return 0;
    return pressure_at_temperature(reference.density, 0) * (1 + 1e-6) +
           reference.density * reference.heat_capacity * reference.temperature;
  }

  bool can_fail() const { return damage_scalar >= 0; }

  bool relaxes_strain() const { return shear_speed > 0 && std::isfinite(strain_relaxation_time); }
  /// The share of a shear wave that is left after a distance, roughly.
  template <class Real>
  Real shear_wave_share(const Real& distance) const {
    return shear_speed > 0 ? 1. / (1. + 6. * distance / (shear_speed * strain_relaxation_time)) : Real(0.);
  }
  bool relaxes_heat() const { return heat_speed > 0 && std::isfinite(thermal_relaxation_time); }
};

}  // namespace panta::model

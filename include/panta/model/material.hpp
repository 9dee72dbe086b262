// The constants of one material.
#pragma once

#include <cmath>
#include <limits>
#include <optional>
#include <variant>

#include "panta/model/eos/cavitated.hpp"
#include "panta/model/eos/general.hpp"
#include "panta/model/eos/ideal_gas.hpp"
#include "panta/model/eos/jwl.hpp"
#include "panta/model/eos/liquid.hpp"
#include "panta/model/eos/mie_gruneisen.hpp"
#include "panta/model/eos/stiffened_gas.hpp"
#include "panta/model/free_surface.hpp"

namespace panta::model {

using EquationOfState = std::variant<IdealGas, StiffenedGas, MieGruneisen, Jwl, Liquid, General>;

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
  int modulus_scalar = -1;                 ///< the same for the factor on c_s², less 1
  int dense_scalars = 0;  ///< how many of the first are for a unit volume, among the primitive variables
  int scalars = 0;        ///< how many it carries along, up to max_scalars
  FreeSurface surface;

  const GeneralLaw* general_law() const {
    const General* general = std::get_if<General>(&eos);
    return general != nullptr ? general->law : nullptr;
  }

  /// With the scalars of the primitive variables, if any are given.
  template <class Real>
  PANTA_INLINE Density<Real> density_with(const Real& density, const Real* carried) const {
    const Real inverse = 1. / density;
    return {density, inverse, carried, dense_scalars > 0 ? inverse : Real(1.)};
  }

  /// These are the equation of state's, without the cap on the tension.
  template <class Real>
  PANTA_INLINE Real pressure_at(const Density<Real>& rho, const Real& e) const {
    return std::visit([&](const auto& law) { return law.pressure(reference, rho, e); }, eos);
  }
  template <class Real>
  PANTA_INLINE Real energy_at(const Density<Real>& rho, const Real& p) const {
    return std::visit([&](const auto& law) { return law.energy(reference, rho, p); }, eos);
  }
  template <class Real>
  Real pressure(const Real& density, const Real& e, const Real* carried = nullptr) const {
    return pressure_at(density_with(density, carried), e);
  }
  template <class Real>
  Real energy(const Real& density, const Real& p, const Real* carried = nullptr) const {
    return energy_at(density_with(density, carried), p);
  }
  template <class Real>
  Real sound_speed_squared(const Real& density, const std::type_identity_t<Real>& p,
                           const Real* carried = nullptr) const {
    const Density<Real> rho = density_with(density, carried);
    return std::visit([&](const auto& law) { return law.sound_speed_squared(reference, rho, p); }, eos);
  }
  template <class Real>
  Real temperature(const Real& density, const std::type_identity_t<Real>& p,
                   const Real* carried = nullptr) const {
    const Density<Real> rho = density_with(density, carried);
    return std::visit(
        [&](const auto& law) { return law.temperature(reference, rho, law.energy(reference, rho, p)); }, eos);
  }

  /// Any but a general law has ∂T/∂e = 1/c_v.
  template <class Real>
  Real energy_at_temperature(const Density<Real>& rho, const Real& wanted) const {
    return std::visit(
        [&](const auto& law) -> Real {
          if constexpr (is_general<decltype(law)>) {
            return law.template call<&GeneralLaw::energy_at_temperature>(rho, wanted);
          } else {
            const Real e = law.energy(reference, rho, Real(0.));
            return e + reference.heat_capacity * (wanted - law.temperature(reference, rho, e));
          }
        },
        eos);
  }
  template <class Real>
  Real pressure_at_temperature(const Real& density, const std::type_identity_t<Real>& wanted) const {
    const Density<Real> rho{density, 1. / density};
    return pressure_at(rho, energy_at_temperature(rho, wanted));
  }

  /// These two allow for the cap. They take a state's e, and the p of its equation of state.
  template <class Real>
  PANTA_INLINE Real temperature_at(const Density<Real>& rho, const Real& e, const Real& p) const {
    return std::visit(
        [&](const auto& law) {
          const Real whole = law.temperature(reference, rho, e), capped_pressure = capped(p);
          if constexpr (!is_general<decltype(law)>) {
            if (spall_strength < never && any(p < capped_pressure))
              return select(
                  p < capped_pressure,
                  porous_temperature(law, reference, capped_pressure, e + capped_pressure * rho.inverse),
                  whole);
          }
          return whole;
        },
        eos);
  }
  template <class Real>
  PANTA_INLINE Real sound_speed_squared_at(const Density<Real>& rho, const Real& e, const Real& p) const {
    const Real capped_pressure = capped(p);
    return std::visit(
        [&](const auto& law) -> Real {
          if constexpr (is_general<decltype(law)>) {
            return law.template call<&GeneralLaw::sound_speed_squared>(rho, e);
          } else {
            const Real whole = law.sound_speed_squared(reference, rho, capped_pressure);
            if (spall_strength == never) return whole;
            return select(p < capped_pressure, porous_softening(reference, rho.value) * whole, whole);
          }
        },
        eos);
  }

  /// The pressure that the material bears, from that of its equation of state. Primitive variables hold the
  /// latter, since the energy cannot be found from the former. The subtraction avoids a pressure of −0.
  template <class Real>
  PANTA_INLINE Real capped(const Real& p) const {
    return spall_strength < never ? select(p < Real(-spall_strength), Real(0 - spall_strength), p) : p;
  }

  /// A gas does not hold together, however cold it is.
  bool is_gas() const {
    if (const GeneralLaw* law = general_law()) return law->pressure_of_gas() > 0;
    return pressure_at_temperature(reference.density, 0) >= 0;
  }

  /// ρc² at ρ0 and no pressure; 0 for a gas.
  double modulus_at_rest() const {
    return is_gas() ? 0 : reference.density * sound_speed_squared(reference.density, 0);
  }

  /// The void is stored as a trace of material at ρ0 and this pressure, which only has to be admissible.
  double void_pressure() const {
    if (const GeneralLaw* law = general_law()) return law->pressure_of_gas();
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

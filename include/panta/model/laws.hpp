// The laws of strength that vary with the state. A new one is a struct here, and an entry in the schema.
#pragma once

#include <memory>
#include <numbers>
#include <optional>
#include <string>
#include <variant>
#include <vector>
#include "panta/core/pack_formula.hpp"
#include "panta/model/cracks.hpp"

namespace panta::model {

/// A law that the case gives as a formula.
class UserLaw {
 public:
  using Arguments = std::initializer_list<Pack>;
  using Names = std::span<const char* const>;

  /// `origin` is the key and its place in the file.
  UserLaw(PackFormula formula, std::string origin, Names names);

  /// NaN where the value is negative or undefined, which fails the step.
  Pack operator()(const Arguments& arguments) const;

  bool uses_temperature() const { return uses_temperature_; }
  bool uses_strain_rate() const { return uses_strain_rate_; }
  bool uses_damage() const { return uses("damage"); }
  /// What was wrong with the last such value, if there was one.
  const std::string& fault() const { return fault_; }

 private:
  bool uses(std::string_view name) const;

  PackFormula formula_;
  std::string origin_;
  Names names_;
  bool uses_temperature_ = uses("temperature");
  bool uses_strain_rate_ = uses("strain_rate");
  mutable std::string fault_;
};

/// What a yield stress depends on.
struct FlowState {
  static constexpr std::array names{"plastic_strain", "strain_rate", "temperature", "pressure", "damage"};
  Pack plastic_strain, strain_rate, temperature, pressure;
  Pack damage = Pack(0.);  ///< from 0 to 1
  Pack density = Pack(1.);
};

/// Johnson and Cook (1983): σ_y = (A + B ε^n) (1 + C ln ε̇*) (1 − T*^m).
struct JohnsonCook {
  double a = 0, b = 0, n = 1, c = 0, m = 1;
  double reference_rate = 1, room_temperature = 0, melting_temperature = 1;

  /// ln ε̇*; slower flow than the reference does not soften.
  Pack rate_term(const Pack& strain_rate) const {
    return log(max(strain_rate * (1 / reference_rate), Pack(1.)));
  }

  /// T*, from 0 to 1.
  Pack homologous(const Pack& temperature) const {
    const Pack share = (temperature - room_temperature) * (1 / (melting_temperature - room_temperature));
    return max(Pack(0.), min(share, Pack(1.)));
  }

  Pack operator()(const FlowState& at) const {
    return (a + b * power_of(at.plastic_strain, n)) * (1. + c * rate_term(at.strain_rate)) *
           (1. - power_of(homologous(at.temperature), m));
  }
};

/// Drucker and Prager's cone, √J2 = (p sin φ + (1 − D) c cos φ) / cos(φ − ψ). Steady simple shear then has
/// Coulomb's τ = σ tan φ + c at any angle of dilatancy ψ, so φ is the angle of repose.
struct DruckerPrager {
  double friction, cohesion;  ///< the factors on p and 1 − D
  double swelling = 0;        ///< the pressure that a unit of plastic strain makes, by dilatancy

  Pack operator()(const FlowState& at) const {
    return std::numbers::sqrt3 * max(friction * at.pressure + (1. - at.damage) * cohesion, Pack(0.));
  }
};

/// Collins, Melosh and Ivanov (Meteorit. Planet. Sci. 39, 2004): √J2 = ((1 − D) Y_i + D Y_d) tanh ξ(T_m/T −
/// 1),
///   Y_i = Y0 + μ_i p / (1 + μ_i p/(Y_m − Y0)),   Y_d = min(Y_d0 + μ_d p, Y_i),   T_m = T_m0 (1 + p/a)^(1/c).
struct Rock {
  double cohesion, friction, limit;
  double damaged_cohesion, damaged_friction;
  double melting_temperature = 0;  ///< 0 if it never softens
  double softening = 1, simon_pressure = 1, simon_exponent = 1;

  Pack operator()(const FlowState& at) const {
    const Pack zero(0.), load = friction * at.pressure;
    const Pack intact = max(cohesion + load / (1. + max(load, zero) * (1 / (limit - cohesion))), zero);
    const Pack damaged = min(max(damaged_cohesion + damaged_friction * at.pressure, zero), intact);
    const Pack cold = std::numbers::sqrt3 * (intact + at.damage * (damaged - intact));
    if (melting_temperature == 0) return cold;
    const Pack melting = melting_temperature * power_of(1. + max(at.pressure, zero) * (1 / simon_pressure),
                                                        Pack(1 / simon_exponent));
    return cold * tanh(softening * max(melting / max(at.temperature, Pack(1e-100)) - 1., zero));
  }
};

/// Steinberg, Cochran and Guinan (J. Appl. Phys. 51, 1980), with η = ρ/ρ0:
///   G/G0 = 1 + A p/η^(1/3) − B (T − T0),   σ_y = min(Y0 (1 + β ε)^n, Y_max) G/G0,
/// and no strength above Lindemann's T_m = T_m0 exp(2a (1 − 1/η)) η^(2 (Γ0 − a − ⅓)).
struct SteinbergGuinan {
  double yield_stress, most_yield_stress, beta, n;
  double by_pressure, by_temperature;            ///< A and B
  double melting_temperature, gamma, lindemann;  ///< T_m0, Γ0 and a
  double density, temperature;                   ///< ρ0 and T0

  /// G/G0
  Pack stiffening(const FlowState& at) const {
    const Pack eta = at.density * (1 / density);
    return max(
        1. + by_pressure * at.pressure * inverse_cbrt(eta) - by_temperature * (at.temperature - temperature),
        Pack(0.));
  }

  Pack operator()(const FlowState& at) const {
    const Pack eta = at.density * (1 / density);
    const Pack melting = melting_temperature *
                         exp(2 * lindemann * (1. - 1. / eta) + 2 * (gamma - lindemann - 1. / 3) * log(eta));
    const Pack hardened =
        min(yield_stress * power_of(1. + beta * at.plastic_strain, n), Pack(most_yield_stress));
    return select(at.temperature < melting, hardened * stiffening(at), Pack(0.));
  }
};

using YieldStress = std::variant<JohnsonCook, UserLaw, DruckerPrager, Rock, SteinbergGuinan>;

/// Johnson and Cook (1985): dD = dε / ε_f, with ε_f = (D1 + D2 exp(D3 σ*)) (1 + D4 ln ε̇*) (1 + D5 T*) and the
/// triaxiality σ* = −p/σ_vM. D1 alone is a limit on the plastic strain. Ivanov et al. (1997) have
/// ε_f = B (p − p_c) for rock.
struct Damage {
  double d1 = 0, d2 = 0, d3 = 0, d4 = 0, d5 = 0;
  double least_strain = 0;                     ///< with D1 < 0 the formula turns negative in tension
  JohnsonCook scales{};                        ///< of the rate and the temperature
  double ductility = 0, brittle_pressure = 0;  ///< B and p_c

  Pack failure_strain(const FlowState& at, const Pack& von_mises) const {
    if (ductility > 0) return max(Pack(least_strain), ductility * (at.pressure - brittle_pressure));
    constexpr double most_exponent = 50;  // under a high pressure
    const Pack exponent = min(-d3 * at.pressure / (von_mises + 1e-100), Pack(most_exponent));
    return max(Pack(least_strain), (d1 + d2 * exp(exponent)) * (1. + d4 * scales.rate_term(at.strain_rate)) *
                                       (1. + d5 * scales.homologous(at.temperature)));
  }
};

/// In simple shear the stress is σ_y + K γ̇^n.
struct HerschelBulkley {
  double consistency;   ///< K
  double index;         ///< n
  double yield_stress;  ///< σ_y
};

/// The arguments of a relaxation time.
inline constexpr std::array relaxation_names{"von_mises", "temperature", "density", "pressure"};

struct MaterialLaws {
  std::optional<YieldStress> yield_stress;
  std::optional<Damage> damage;
  std::optional<std::variant<HerschelBulkley, UserLaw>> relaxation;

  std::optional<Fracture> fracture{};
  std::optional<double> crushing_strain{};  ///< of the volume, at which pores begin to yield
  bool sees_damage = false;    ///< whether the yield stress says itself what failed material bears
  double failed_friction = 0;  ///< if not, that is √J2 = this × p, up to the yield stress

  std::vector<std::shared_ptr<const GeneralLaw>> equations_of_state{};  ///< to which the material points
  std::vector<std::pair<std::string, Material>> components{};           ///< of a mixture, by name

  /// That of a formula, or empty.
  std::string fault() const;
};

}  // namespace panta::model

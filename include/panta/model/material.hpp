// The constants of one material.
#pragma once

#include <cmath>
#include <limits>
#include <optional>
#include <variant>

#include "panta/model/eos/ideal_gas.hpp"
#include "panta/model/eos/mie_gruneisen.hpp"
#include "panta/model/eos/stiffened_gas.hpp"
#include "panta/model/free_surface.hpp"

namespace panta::model {

using EquationOfState = std::variant<IdealGas, StiffenedGas, MieGruneisen>;

/// Power-law plasticity: τ1 = τ0 (σ0 / σ_vM)^m.
struct Plasticity {
  double yield_stress = 1;  ///< σ0
  double exponent = 1;      ///< m
  double time = 1;          ///< τ0
};

struct Material {
  static constexpr double never = std::numeric_limits<double>::infinity();

  Reference reference;
  EquationOfState eos;
  double shear_speed = 0;                 ///< c_s; 0 gives the Euler equations
  double strain_relaxation_time = never;  ///< τ1 = 6 μ / (ρ0 c_s²) > 0; never if elastic or plastic
  std::optional<Plasticity> plasticity;
  double heat_speed = 0;                   ///< c_h; 0 for no conduction
  double thermal_relaxation_time = never;  ///< τ2 = κ ρ0 / (c_h² T0) > 0
  FreeSurface surface;

  bool relaxes_strain() const { return shear_speed > 0 && std::isfinite(strain_relaxation_time); }
  bool relaxes_heat() const { return heat_speed > 0 && std::isfinite(thermal_relaxation_time); }
};

}  // namespace panta::model

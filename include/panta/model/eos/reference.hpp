// What every equation of state is given.
#pragma once

#include "panta/core/scalar.hpp"

namespace panta::model {

/// A material is at its tensile limit once its bulk modulus ρc² has fallen to this share of that at rest:
/// further stretching adds next to no tension.
constexpr double modulus_at_tensile_limit = 0.25;

struct Reference {
  double density = 1;        ///< ρ0
  double temperature = 1;    ///< T0
  double heat_capacity = 1;  ///< c_v
};

/// ρ together with 1/ρ, which the caller has already paid for, and what the material carries.
template <class Real>
struct Density {
  Real value;
  Real inverse;
  const Real* scalars = nullptr;  ///< null if all are 0
  Real scalar_unit = Real(1.);

  /// For a unit mass.
  Real scalar(int index) const { return scalars != nullptr ? scalars[index] * scalar_unit : Real(0.); }
};

}  // namespace panta::model

// What every equation of state is given.
#pragma once

#include "panta/core/scalar.hpp"

namespace panta::model {

struct Reference {
  double density = 1;        ///< ρ0
  double temperature = 1;    ///< T0
  double heat_capacity = 1;  ///< c_v
};

/// ρ together with 1/ρ, which the caller has already paid for.
template <class Real>
struct Density {
  Real value;
  Real inverse;
};

}  // namespace panta::model

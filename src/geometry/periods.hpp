// The periodic directions of a case.
#pragma once

#include "panta/config/case.hpp"

namespace panta::geometry {

/// The domain's length in a periodic direction, and 0 in any other.
inline double period_of(const config::Case& setup, int direction) {
  const bool is_periodic = setup.boundaries[2 * direction].type == config::Boundary::Type::periodic;
  return is_periodic ? setup.domain.upper[direction] - setup.domain.lower[direction] : 0;
}

}  // namespace panta::geometry

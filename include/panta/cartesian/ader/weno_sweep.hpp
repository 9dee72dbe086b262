// The WENO reconstruction along one direction: from 2M + 1 averages to M + 1 nodal values.
#pragma once

#include "panta/cartesian/state/scheme.hpp"

namespace panta::cartesian {

/// The values of each cell along a line, for up to degree 4.
using WenoLine = std::array<const Pack*, 9>;

/// The lines of one sweep, each with `width` values of `variables` at each point.
struct WenoSweep {
  int lines;
  int width;
  int variables;
  const double* least_oscillation;  ///< for each variable, and again up to max_variables
  bool is_conserved = true;
};

/// Along a radius each lane has stencils of its own.
using RadialBases = PerLane<const basis::WenoBasis*>;

void weno_sweep(const Scheme& scheme, const basis::WenoBasis& basis, const WenoLine& line,
                const WenoSweep& shape, Pack* out);
void weno_sweep(const Scheme& scheme, const RadialBases& bases, const WenoLine& line, const WenoSweep& shape,
                Pack* out);

}  // namespace panta::cartesian

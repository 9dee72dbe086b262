// The outputs that the material carries along, and that grow outside the scheme's step.
//
// The displacement u follows d(ρu)/dt = ρv. It gains half a step's worth before the step and half after it,
// as in Strang's splitting. A peak is raised to its field after each step.
#pragma once

#include "panta/solver/scheme_base.hpp"

namespace panta::diagnostics {

/// This is linear, so `values` may also be a polynomial's coefficients.
template <class Real>
void add_displacement(const solver::SchemeBase& scheme, double duration, Real* values) {
  const int first = scheme.setup.material.displacement_scalar;
  for (int i = 0; first >= 0 && i < scheme.set.components(); ++i)
    values[scheme.set.scalar(first + i)] += duration * values[model::VariableSet::momentum(i)];
}

void raise_peaks(const solver::SchemeBase& scheme, Pack* states, int count);

}  // namespace panta::diagnostics

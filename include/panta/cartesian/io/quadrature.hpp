// The points of a level at which the outputs integrate, and the fields that grow at those of the state.
#pragma once

#include "panta/cartesian/step/level.hpp"
#include "panta/diagnostics/readings.hpp"

namespace panta::cartesian {

/// The Gauss nodes of each polynomial, and the centres of the subcells of the other leaves. Collective.
void visit_points(Level& level, double time, solver::Detail detail,
                  FunctionRef<void(const diagnostics::Points&)> visit);

/// See diagnostics/carried_fields.hpp. The level must then be shared.
void update_carried_fields(Body& body, double duration, bool raises_peaks);

}  // namespace panta::cartesian

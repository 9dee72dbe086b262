// The case's initial regions, on a level.
#pragma once

#include "panta/cartesian/level.hpp"

namespace panta::cartesian {

/// Smooth data are interpolated at the Gauss nodes. A cell with a jump inside starts as subcell averages.
/// Not collective; throws an input error for data that are not physical.
void set_initial_state(Level& level);

}  // namespace panta::cartesian

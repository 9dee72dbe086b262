// The case's initial regions, on a level.
#pragma once

#include "panta/cartesian/step/level.hpp"
#include "panta/initial/initial_data.hpp"

namespace panta::cartesian {

/// Sets these members, and summarises all. Smooth data are interpolated at the Gauss nodes; a cell with a
/// jump or a narrow peak inside starts as subcell averages. Collective; throws an input error for data that
/// are not physical.
void set_initial_state(Level& level, const parallel::Communicator& ranks, std::span<const int> slots,
                       initial::RegionTally& tally);

/// An input error that begins with `source`.
Error refuse_state(const std::string& source, const solver::Failure& failure, int dimension);

}  // namespace panta::cartesian

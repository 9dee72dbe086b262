// The corners of a body, on any mesh.
#pragma once

#include "panta/config/case.hpp"
#include "panta/solver/solver.hpp"

namespace panta::diagnostics {

/// Widens this rank's extent to that of all ranks; it is 0 beyond the dimension. Collective.
solver::Extent over_all_ranks(solver::Extent own, int dimension, const parallel::Communicator& ranks);

/// Of each material, from the snapshot's cells that are at least half full: within a cell. Collective.
std::vector<solver::Extent> extents_of_cells(const solver::Solver& solver, const config::Case& setup,
                                             const parallel::Communicator& ranks);

}  // namespace panta::diagnostics

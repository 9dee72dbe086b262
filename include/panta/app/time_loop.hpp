// The time loop.
#pragma once

#include "panta/app/job.hpp"
#include "panta/app/run_state.hpp"

namespace panta::app {

enum class Start {
  afresh,
  from_own_checkpoint,    ///< one in the output folder
  from_other_checkpoint,  ///< the folder still lacks this state
};

/// Runs until the end or a stop, and writes all results into the job's folder, which must be ready for them.
/// Throws a numerical error if the run cannot go on. Collective.
void run_time_loop(const Job& job, solver::Solver& solver, RunState state, Start start);

}  // namespace panta::app

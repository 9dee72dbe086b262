// What `--check` says of a case. It is all in comments, so that with the resolved case it is a case file.
#pragma once

#include "panta/app/job.hpp"
#include "panta/app/run_state.hpp"

namespace panta::app {

/// "100 cells and 1600 degrees of freedom on 2 ranks"
std::string describe_size(const Job& job, const solver::Solver& solver);

/// Takes a few steps, to time them. Collective.
void report_check(const Job& job, solver::Solver& solver, const RunState& state);

/// From the case alone, so that a login node can answer for a job of any size.
void report_estimate(const Job& job, int ranks);

}  // namespace panta::app

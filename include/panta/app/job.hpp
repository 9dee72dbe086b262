// One start of the program on a case: a whole run, or the part of it between two restarts.
#pragma once

#include "panta/app/console.hpp"
#include "panta/app/options.hpp"
#include "panta/app/output_folder.hpp"
#include "panta/app/stopwatch.hpp"
#include "panta/config/case.hpp"
#include "panta/parallel/communicator.hpp"

namespace panta::app {

/// What all parts of the application share.
struct Job {
  const parallel::Communicator& ranks;
  const Options& options;
  const config::Case& setup;
  OutputFolder& folder;
  Console& console;
  Stopwatch since_launch;
  double memory;  ///< estimated bytes on all ranks
  double available_memory;
};

/// Checks or runs the case that the options name. Collective.
void run_job(const parallel::Communicator& ranks, const Options& options, Stopwatch since_launch);

}  // namespace panta::app

#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "panta/app/job.hpp"
#include "panta/app/supervisor.hpp"
#include "panta/core/denormals.hpp"

namespace panta::app {
namespace {

/// Prints the error once, and returns the exit status.
int end_with(const Error& error, const parallel::Environment& environment,
             const parallel::Communicator& ranks) {
  // Most errors are thrown on every rank. If one is not, the lowest rank that has it loses patience first.
  const bool is_shared = environment.all_ranks_arrive(10 + 2 * std::log2(1 + ranks.rank()));
  if (ranks.is_root() || !is_shared) std::fprintf(stderr, "panta: error: %s\n", error.what());
  if (!is_shared) parallel::Environment::abort(error.status());

  const int status = static_cast<int>(error.status());
  if (error.status() == ExitStatus::io_failure) {
    // In an orderly end, HDF5 would try again to write a file that failed, and may crash on it.
    ranks.barrier();
    std::_Exit(status);
  }
  return status;
}

}  // namespace
}  // namespace panta::app

int main(int argc, char** argv) {
  using namespace panta;
  const app::Stopwatch since_launch;
  app::catch_signals();
  const parallel::Environment environment(argc, argv);
  const parallel::Communicator ranks;
  treat_denormals_as_zero();
  try {
    const app::Options options = app::parse_options(argc, argv);
    if (options.answer) {
      app::Console(ranks.is_root()).say(*options.answer);
    } else {
      app::run_job(ranks, options, since_launch);
    }
  } catch (...) {
    return app::end_with(parallel::current_error(), environment, ranks);
  }
  return static_cast<int>(ExitStatus::success);
}

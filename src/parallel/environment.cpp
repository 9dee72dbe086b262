#include <algorithm>
#include <array>
#include <chrono>
#include <cstdlib>
#include <thread>

#include "panta/parallel/communicator.hpp"

namespace panta::parallel {
namespace {

bool started_by_launcher() {
  constexpr std::array signs{"OMPI_COMM_WORLD_SIZE", "PMIX_RANK",   "PMI_RANK",       "PMI_FD",
                             "SLURM_STEP_ID",        "ALPS_APP_PE", "FLUX_TASK_RANK", "JSM_NAMESPACE_RANK"};
  return std::ranges::any_of(signs, [](const char* name) { return std::getenv(name) != nullptr; });
}

/// Settings that the user has made stay. Other MPI libraries ignore these names.
void set_open_mpi_defaults() {
  // For shared file pointers, which HDF5 never uses, "sm" takes a semaphore named after the file, without
  // its folder. Runs on one node would share it, and a killed run could leave it locked for the next.
  setenv("OMPI_MCA_sharedfp", "^sm", 0);
  if (started_by_launcher()) return;
  // A lone process needs no daemon, no scratch folder and no search for network hardware.
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_btl", "self", 0);
}

}  // namespace

Environment::Environment(int& argc, char**& argv) {
  set_open_mpi_defaults();
  MPI_Init(&argc, &argv);
  MPI_Comm_dup(MPI_COMM_WORLD, &emergency_);
}

Environment::~Environment() {
  if (std::uncaught_exceptions() > 0) return;  // the other ranks may never get here
  MPI_Comm_free(&emergency_);
  MPI_Finalize();
}

bool Environment::all_ranks_arrive(double seconds) const {
  const double deadline = MPI_Wtime() + seconds;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(emergency_, &request);
  while (true) {
    int done = 0;
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    if (done != 0) return true;
    if (MPI_Wtime() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::microseconds(100));
  }
}

void Environment::abort(ExitStatus status) {
  MPI_Abort(MPI_COMM_WORLD, static_cast<int>(status));
  std::_Exit(static_cast<int>(status));
}

}  // namespace panta::parallel

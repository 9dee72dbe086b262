#include "panta/app/supervisor.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>

#include <unistd.h>

namespace panta::app {
namespace {

constexpr double flush_interval = 2;
constexpr double stop_file_interval = 0.2;

std::atomic<StopReason> signalled{StopReason::none};
static_assert(std::atomic<StopReason>::is_always_lock_free);

template <StopReason Reason>
void stop_on(int signal, int flags) {
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { signalled = Reason; };
  action.sa_flags = SA_RESTART | flags;
  sigaction(signal, &action, nullptr);
}

}  // namespace

std::string_view name_of(StopReason reason) {
  constexpr std::array names{"", "wall_time", "SIGUSR1", "SIGTERM", "SIGINT", "STOP", "max_steps"};
  return names.at(static_cast<std::size_t>(reason));
}

void catch_signals() {
  stop_on<StopReason::sigusr1>(SIGUSR1, 0);
  stop_on<StopReason::sigterm>(SIGTERM, 0);
  stop_on<StopReason::sigint>(SIGINT, static_cast<int>(SA_RESETHAND));
  // A closed pipe or a limit on file size should fail the write, and not kill the run.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

Supervisor::Supervisor(const parallel::Communicator& ranks, Stopwatch since_launch,
                       std::filesystem::path stop_file, const Limits& limits)
    : ranks_(ranks), stop_file_(std::move(stop_file)), limits_(limits), since_launch_(since_launch) {}

Orders Supervisor::poll() {
  // A signal may reach any one rank. The clock and the folder are the root's.
  Orders own{.stop = signalled};
  if (ranks_.is_root()) {
    if (time_is_up()) own.stop = std::max(own.stop, StopReason::wall_time);
    if (stop_file_exists()) own.stop = StopReason::stop_file;
    own.checkpoint = since_checkpoint_.seconds() >= limits_.checkpoint_interval;
    own.flush_logs = since_flush_.seconds() >= flush_interval;
    if (own.flush_logs) since_flush_.reset();
  }
  std::array votes{static_cast<double>(own.stop), own.checkpoint ? 1. : 0., own.flush_logs ? 1. : 0.};
  ranks_.max(votes);
  return {static_cast<StopReason>(static_cast<int>(votes[0])), votes[1] > 0, votes[2] > 0};
}

void Supervisor::note_checkpoint(double seconds) {
  longest_checkpoint_ = std::max(longest_checkpoint_.value_or(0), seconds);
  since_checkpoint_.reset();
}

/// Whether there may be too little time for another step and a checkpoint after it.
bool Supervisor::time_is_up() {
  if (!limits_.wall_time) return false;
  const double limit = *limits_.wall_time;
  longest_step_ = std::max(longest_step_, since_poll_.seconds());
  since_poll_.reset();
  constexpr double modest_bytes_per_second = 5e8;
  const double checkpoint =
      longest_checkpoint_.value_or(std::min(limits_.memory / modest_bytes_per_second, limit / 20));
  const double launch_and_exit = std::min({1 + limit / 50, limit / 2, 60.});
  return since_launch_.seconds() + 2 * (longest_step_ + checkpoint) + launch_and_exit >= limit;
}

/// Looks only now and then, since on a parallel file system each look is a request to a server.
bool Supervisor::stop_file_exists() {
  if (since_look_for_file_ && since_look_for_file_->seconds() < stop_file_interval) return false;
  since_look_for_file_.emplace();
  return access(stop_file_.c_str(), F_OK) == 0;
}

}  // namespace panta::app

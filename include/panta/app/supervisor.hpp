// Whatever interrupts a run from outside: the clock, signals and the STOP file.
#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

#include "panta/app/stopwatch.hpp"
#include "panta/parallel/communicator.hpp"

namespace panta::app {

/// If several hold at once, the last counts.
enum class StopReason { none, wall_time, sigusr1, sigterm, sigint, stop_file, max_steps };
std::string_view name_of(StopReason reason);

/// From now on SIGUSR1, SIGTERM and the first SIGINT only ask the run to stop.
void catch_signals();

struct Orders {
  StopReason stop = StopReason::none;
  bool checkpoint = false;
  bool flush_logs = false;
};

class Supervisor {
 public:
  struct Limits {
    std::optional<double> wall_time;
    double checkpoint_interval = 0;
    double memory = 0;  ///< bytes of the whole run, to guess how long the first checkpoint will take
  };

  /// `since_launch` has run since the program started.
  Supervisor(const parallel::Communicator& ranks, Stopwatch since_launch, std::filesystem::path stop_file,
             const Limits& limits);

  /// Call once after each step. Collective: all ranks get the same orders, from one reduction.
  Orders poll();
  void note_checkpoint(double seconds);

 private:
  bool time_is_up();
  bool stop_file_exists();

  parallel::Communicator ranks_;
  std::filesystem::path stop_file_;
  Limits limits_;
  Stopwatch since_launch_;
  Stopwatch since_poll_;
  Stopwatch since_flush_;
  Stopwatch since_checkpoint_;
  std::optional<Stopwatch> since_look_for_file_;
  double longest_step_ = 0;  ///< seconds from poll to poll
  std::optional<double> longest_checkpoint_;
};

}  // namespace panta::app

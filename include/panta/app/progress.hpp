// The progress line: time, step, Δt, speed and time left.
#pragma once

#include "panta/app/console.hpp"
#include "panta/app/run_state.hpp"
#include "panta/app/stopwatch.hpp"

namespace panta::app {

/// "HH:MM:SS"
std::string format_duration(double seconds);

class Progress {
 public:
  Progress(Console& console, const config::Time& limits, const RunState& state);

  /// Shows the line if it is time to, or if `anyway`. Not collective.
  void update(const RunState& state, bool anyway = false);

 private:
  Console& console_;
  config::Time limits_;
  double interval_;  ///< seconds between lines
  Stopwatch since_line_;
  // At the last line: speeds are those of the steps since then.
  double time_;
  std::int64_t step_;
  std::int64_t dof_updates_;
};

}  // namespace panta::app

// Where the time of a step goes.
#pragma once

#include <array>
#include <chrono>
#include <string>
#include <utility>
#include <vector>

namespace panta::solver {

enum class Phase { reconstruction, predictor, corrector, limiter, communication, levels, regrid, mesh };

/// A stopwatch: each lap is charged to one phase.
class PhaseClock {
 public:
  void start() { last_ = Clock::now(), is_timing_ = true; }
  void lap(Phase phase) {
    if (is_timing_) spent_[static_cast<int>(phase)] += since_last();
  }
  /// A batch of cells takes too little time for three laps. So most go untimed, and share their time among
  /// the first three phases as the others did.
  void set_timing(bool is_timing) {
    if (is_timing && !is_timing_) untimed_ += since_last();
    is_timing_ = is_timing;
  }
  std::vector<std::pair<std::string, double>> seconds() const {
    const double sampled = spent_[0] + spent_[1] + spent_[2],
                 scale = sampled > 0 ? 1 + untimed_ / sampled : 1;
    std::vector<std::pair<std::string, double>> list;
    for (std::size_t i = 0; i < names.size(); ++i)
      list.emplace_back(names[i], (i < 3 ? scale : 1) * spent_[i]);
    return list;
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::array names{"reconstruction", "predictor", "corrector", "limiter",
                                    "communication",  "levels",    "regrid",    "mesh"};
  double since_last() {
    const Clock::time_point now = Clock::now();
    return std::chrono::duration<double>(now - std::exchange(last_, now)).count();
  }

  Clock::time_point last_;
  bool is_timing_ = true;
  double untimed_ = 0;
  std::array<double, names.size()> spent_{};
};

}  // namespace panta::solver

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
  void start() { last_ = Clock::now(); }
  void lap(Phase phase) {
    const auto now = Clock::now();
    spent_[static_cast<int>(phase)] += now - std::exchange(last_, now);
  }
  std::vector<std::pair<std::string, double>> seconds() const {
    std::vector<std::pair<std::string, double>> list;
    for (std::size_t i = 0; i < names.size(); ++i)
      list.emplace_back(names[i], std::chrono::duration<double>(spent_[i]).count());
    return list;
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::array names{"reconstruction", "predictor", "corrector", "limiter",
                                    "communication",  "levels",    "regrid",    "mesh"};
  Clock::time_point last_;
  std::array<Clock::duration, names.size()> spent_{};
};

}  // namespace panta::solver

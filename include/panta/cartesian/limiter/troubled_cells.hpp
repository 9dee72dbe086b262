// The limiter's first stage: which cells take a lower method, and must repeat the step.
#pragma once

#include "panta/cartesian/mesh/marks.hpp"
#include "panta/cartesian/state/solution.hpp"

namespace panta::cartesian {

class TroubledCells {
 public:
  /// Sorted, and valid until the next round.
  struct Round {
    std::span<const int> changed;   ///< the slots with a new method, ghosts too
    std::span<const int> repeated;  ///< the leaves that must repeat the step
  };

  TroubledCells(const Scheme& scheme, const Grid& grid)
      : grid_(grid),
        has_limiter_(scheme.setup.scheme.limiter),
        changed_(grid.slots()),
        repeated_(grid.slots()) {}

  /// Gives all cells the high-order method.
  void begin_step(Solution& next);
  /// Gives a leaf the next lower method.
  void demote(int slot, Solution& next);
  /// For a cell that the limiter cannot advance.
  void give_up(int slot, Solution& next);
  /// Tells other ranks of that. Returns the slots that have changed since the last round. Collective.
  std::span<const int> share(Solution& next);
  /// Collective.
  Round begin_round(Solution& next, FunctionRef<bool(int slot)> may_repeat);
  void end_round() { changed_.clear(); }

  /// Whether this rank has cells that wait for a round.
  bool has_work() const { return !demoted_.empty() || !changed_.empty(); }
  /// Whether a cell of this rank has no method left.
  bool has_failed() const { return has_failed_; }

 private:
  const Grid& grid_;
  bool has_limiter_;
  bool has_failed_ = false;
  std::vector<int> demoted_;  ///< and not yet shared
  Marks changed_;
  Marks repeated_;
};

}  // namespace panta::cartesian

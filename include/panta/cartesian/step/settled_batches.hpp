// The batches of leaves that are known to stay idle, since they were so in the last step and nothing that
// decides it has changed. To find that anew would cost half as much as to advance them.
#pragma once

#include "panta/cartesian/cut/coverage.hpp"

namespace panta::cartesian {

class SettledBatches {
 public:
  SettledBatches(const Scheme& scheme, const Grid& grid, const Coverage& coverage);

  /// At the start of a step, when `next` still holds the state before `old`. With `wakes_all` none is
  /// settled.
  void find(const Step& step, bool wakes_all);
  bool has(int batch) const { return batch < grid_.batches() && is_settled_[batch] != 0; }
  /// That all of its cells are idle in this step.
  void note_idle(int batch) { is_idle_[batch] = 1; }

 private:
  bool is_unchanged(int batch, const Step& step) const;
  std::span<const int> influences_on(int batch);

  const Scheme& scheme_;
  const Grid& grid_;
  const Coverage& coverage_;
  std::vector<std::uint8_t> is_idle_, is_settled_;
  std::vector<std::uint8_t> is_unchanged_;  ///< one more stands for all other slots, and is never set
  std::vector<std::array<int, 2>> ranges_;  ///< in the next, once they are known
  std::vector<int> influences_;
  std::vector<Slots> stencils_;
};

}  // namespace panta::cartesian

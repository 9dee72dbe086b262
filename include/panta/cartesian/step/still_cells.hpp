// The cells that no wave has reached, which are most of them in many impacts and blasts.
//
// A cell is still if all that its polynomial is made from is uniform to round-off, and in equilibrium. The
// predictor would give that constant back, and is skipped. One whose neighbours are still, and the same, is
// idle: it keeps its state. Both depend on the state alone, and not on which cells share a batch.
#pragma once

#include "panta/cartesian/ader/traces.hpp"
#include "panta/cartesian/cut/coverage.hpp"
#include "panta/cartesian/state/agreement.hpp"
#include "panta/cartesian/step/settled_batches.hpp"

namespace panta::cartesian {

class StillCells {
 public:
  StillCells(const Scheme& scheme, const Grid& grid, const Coverage& coverage);

  /// Among the bulk, before anything writes to the next solution.
  void find(const Step& step);
  SettledBatches& settled() { return settled_; }
  bool is_still(int slot) const { return !is_still_.empty() && is_still_[slot] != 0; }
  /// As its owner has found it.
  void add_ghost(int slot) { is_still_[slot] = 1; }

  Mask still_lanes(int batch) const;
  /// The traces of the batch and its neighbours must be there.
  Mask idle_lanes(int batch, const Traces& traces) const;
  /// Whether these lanes are all that a batch has of the bulk, and not none.
  bool is_whole_bulk(int batch, const Mask& lanes) const;

  /// In these lanes, sets the evolved state and the traces of a batch to those of its mean. Without `lanes`,
  /// in all.
  void predict(int batch, const Step& step, const Mask* lanes, Pack* evolved, Pack* traces) const;

 private:
  using State = std::array<Pack, model::max_variables>;

  void compare_with_neighbours(int batch, const BodyField& state);
  void mark_uniform_stencils(const BodyField& state);
  Mask uniform_lanes(int batch, const Solution& old) const;
  Mask in_equilibrium(const Mask& lanes, const Pack* state, double dt) const;
  State mean_of(const Rings& rings, const Pack* state) const;

  const Scheme& scheme_;
  const Grid& grid_;
  const Coverage& coverage_;
  Agreement agree_;
  SettledBatches settled_;
  double tolerance_;
  double trial_step_ = 0;                ///< over which a still state stays as it is
  std::vector<std::uint8_t> is_still_;   ///< by slot; empty under gravity
  std::vector<std::uint8_t> has_still_;  ///< by batch
  std::vector<std::uint8_t> marks_;      ///< by slot, for finite volumes
  std::vector<int> marked_;
  CellMean to_mean_;
  mutable std::vector<Pack> differences_;
};

}  // namespace panta::cartesian

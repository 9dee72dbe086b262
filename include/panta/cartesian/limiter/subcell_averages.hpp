// The limiter's second stage: the old averages over the subcells s in and around the troubled cells,
//   v_s = ∫_s u_h dx / |s|   (Busto et al. 2020, section 2.8).
#pragma once

#include "panta/cartesian/mesh/marks.hpp"
#include "panta/cartesian/state/solution.hpp"

namespace panta::cartesian {

class SubcellAverages {
 public:
  /// `reach` is how many cells away the scheme on the subcells looks.
  SubcellAverages(const Scheme& scheme, const Grid& grid, const SubcellMaps& maps, int reach);

  void begin_step();
  /// Each owner adds those of its cells within reach of `troubled`, which has ghosts too. Collective.
  const SparseField& provide(const Solution& old, std::span<const int> troubled);
  /// The leaves of this rank and step whose averages had to be drawn toward their mean.
  std::int64_t flattened() const { return flattened_; }

 private:
  void choose_cells(const Solution& old, std::span<const int> troubled);

  const Grid& grid_;
  const SubcellMaps& maps_;
  int reach_;
  SparseField averages_;
  Marks wanted_;  ///< those that this round adds
  std::vector<int> from_polynomial_, from_subcells_;
  std::vector<Slots> neighbours_;
  std::vector<Pack> state_;
  std::int64_t flattened_ = 0;
};

}  // namespace panta::cartesian

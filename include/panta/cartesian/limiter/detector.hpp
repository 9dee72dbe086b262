// Decides whether the high-order result of a step can stand.
//
// It must be admissible. It must also stay within the old extremes of the cell and its vertex
// neighbours, unless it is smooth: an oscillation is no larger than the jumps at the faces, so where those
// are small, a new extreme is the solution's own. Every tolerance scales with the cell's ρ and signal speed.
// Material that can fail is also held to band::nears_failure.
#pragma once

#include "panta/cartesian/state/solution.hpp"

#include "panta/solver/oscillation.hpp"

namespace panta::cartesian {

class Detector {
 public:
  Detector(const Scheme& scheme, const Grid& grid);

  /// `summary` describes the candidates, and `jumps` is the corrector's measure of their faces.
  Mask rejects(const Slots& cells, const Solution& old, const Pack* summary, const Pack* jumps);

 private:
  using Summary = std::array<Pack, 2 * model::max_variables>;

  void widen_to_neighbours(const Slots& cells, const Solution& old, Summary& bounds);
  Mask nears_failure(const Slots& cells, const Solution& old, const Pack* summary, const Pack& jump);

  const Scheme& scheme_;
  const Grid& grid_;
  SummaryLayout layout_;
  int highest_;  ///< from the lowest values to the highest; a single subcell's are the same
  solver::MaximumPrinciple principle_;
  double length_;  ///< turns a rate into a speed
  std::vector<Slots> neighbours_;
};

}  // namespace panta::cartesian

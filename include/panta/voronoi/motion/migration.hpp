// Cells on their way from rank to rank. All of this is collective.
#pragma once

#include "panta/voronoi/state/solution.hpp"

namespace panta::voronoi {

struct Cargo {
  struct Entry {
    Record record;
    std::size_t first, count;  ///< of its values, which Solution::pack lists
    std::int64_t key = 0;      ///< to sort by
  };
  std::vector<Entry> cells;
  std::vector<double> values;
};

/// Sends a copy of each own cell to its entry in `owners`, which has one for each ghost too.
Cargo send_cells(const Mesh& mesh, const Solution& solution, std::span<const int> owners);
/// Replaces the rank's cells. Leaves the solution's ghosts unset.
void take_cells(const Cargo& cargo, Mesh& mesh, Solution& solution);

/// Cuts a Hilbert curve through the generators into pieces of equal work.
void repartition(const Scheme& scheme, Mesh& mesh, Solution& solution);
/// The modelled work of the busiest rank over the mean.
double imbalance(const Scheme& scheme, const Mesh& mesh, const Solution& solution);

}  // namespace panta::voronoi

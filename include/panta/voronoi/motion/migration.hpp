// Cells on their way from rank to rank. All of this is collective.
#pragma once

#include "panta/voronoi/ader/body.hpp"

namespace panta::voronoi {

struct Cargo {
  struct Entry {
    Record record;
    std::size_t first;     ///< of its values, which Solution::pack lists for each body
    std::int64_t key = 0;  ///< to sort by
  };
  std::vector<Entry> cells;
  std::vector<double> values;
};

/// Sends a copy of each own cell to its entry in `owners`, which has one for each ghost too.
Cargo send_cells(const Mesh& mesh, const Bodies& bodies, std::span<const int> owners);
/// Replaces the rank's cells. Leaves the solutions' ghosts unset.
void take_cells(const Cargo& cargo, Mesh& mesh, Bodies& bodies);

/// Cuts a Hilbert curve through the generators into pieces of equal work.
void repartition(Mesh& mesh, Bodies& bodies);
/// The modelled work of the busiest rank over the mean.
double imbalance(const Mesh& mesh, const Bodies& bodies);

}  // namespace panta::voronoi

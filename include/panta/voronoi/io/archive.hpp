// The cells in a checkpoint, in the order of their ids.
#pragma once

#include "panta/io/checkpoint.hpp"
#include "panta/voronoi/state/solution.hpp"

namespace panta::voronoi {

/// Both are collective.
void save_cells(const Scheme& scheme, const Mesh& mesh, const Solution& solution,
                io::CheckpointWriter& checkpoint);
void load_cells(const Scheme& scheme, const io::CheckpointReader& checkpoint, Mesh& mesh, Solution& solution);

}  // namespace panta::voronoi

// The cells in a checkpoint, in the order of their ids.
#pragma once

#include "panta/io/checkpoint.hpp"
#include "panta/voronoi/ader/body.hpp"

namespace panta::voronoi {

/// Both are collective.
void save_cells(const Mesh& mesh, const Bodies& bodies, io::CheckpointWriter& checkpoint);
void load_cells(const io::CheckpointReader& checkpoint, Mesh& mesh, Bodies& bodies);

}  // namespace panta::voronoi

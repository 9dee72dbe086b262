// The first mesh, fitted to the jumps of the initial data.
#pragma once

#include "panta/voronoi/mesh/mesh.hpp"

namespace panta::voronoi {

/// Moves the generators on the two sides of each jump to equal distances from it, so that edges follow it and
/// few cells begin mixed. A mesh that moves with the fluid then keeps a contact or a surface sharp.
/// Collective.
void align_with_jumps(const config::Case& setup, Mesh& mesh);

}  // namespace panta::voronoi

// The first mesh, fitted to the jumps of the initial data.
#pragma once

#include "panta/voronoi/ader/body.hpp"

namespace panta::voronoi {

/// Moves the generators on the two sides of each jump to equal distances from it, so that edges follow it and
/// few cells begin mixed. A mesh that moves with the fluid then keeps a contact or a surface sharp.
/// Collective.
void align_with_jumps(const Bodies& bodies, Mesh& mesh);

}  // namespace panta::voronoi

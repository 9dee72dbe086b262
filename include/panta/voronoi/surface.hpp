// The end of a step at a free surface, where nearly empty and nearly full volumes are tidied up.
#pragma once

#include "panta/voronoi/scheme.hpp"

namespace panta::voronoi {

/// Returns the lanes that were beyond the material's range, and are now free of stress.
Mask tidy_surface(const Scheme& scheme, Pack* state);

}  // namespace panta::voronoi

// The outputs that the material carries along; see diagnostics/carried_fields.hpp.
#pragma once

#include "panta/voronoi/state/solution.hpp"

namespace panta::voronoi {

/// Of the own cells. Returns whether the case has anything to change.
bool update_carried_fields(const Scheme& scheme, const Mesh& mesh, double duration, bool raises_peaks,
                           Solution& solution);

}  // namespace panta::voronoi

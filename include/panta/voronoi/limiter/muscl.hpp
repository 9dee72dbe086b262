// The limiter's reconstruction: MUSCL-Hancock on a subcell, or on a whole polygon.
#pragma once

#include "panta/voronoi/state/profile.hpp"

namespace panta::voronoi {

/// Returns the lanes whose slopes gave an inadmissible state, and were dropped.
Mask find_profiles(const Scheme& scheme, const SurfaceLaw& surface, const PerLane<Surroundings>& volumes,
                   double time, double dt, Pack* profile);

}  // namespace panta::voronoi

// The limiter's reconstruction: MUSCL-Hancock on a subcell, or on a whole polygon.
#pragma once

#include "panta/voronoi/state/profile.hpp"

namespace panta::voronoi {

struct Variation {
  Vector<Pack> sum;
  Pack lowest, highest;
};

/// Barth and Jespersen: the gradient, scaled to keep the values on the faces within those of the neighbours,
///   φ = min over the faces of min(1, (w_max − w) / δ) for δ > 0, and of min(1, (w_min − w) / δ) for δ < 0.
PANTA_INLINE Vector<Pack> limited(const Vector<Pack>& gradient, const Variation& variation,
                                  std::span<const Vector<Pack>> faces) {
  Pack rise(0.), fall(0.);
  for (const Vector<Pack>& way : faces) {
    rise = max(rise, dot(gradient, way));
    fall = min(fall, dot(gradient, way));
  }
  return min(select(rise > variation.highest, variation.highest / rise, Pack(1.)),
             select(fall < variation.lowest, variation.lowest / fall, Pack(1.))) *
         gradient;
}

/// Returns the lanes whose slopes gave an inadmissible state, and were dropped.
Mask find_profiles(const Scheme& scheme, const PerLane<Surroundings>& volumes, double time, double dt,
                   Pack* profile);

}  // namespace panta::voronoi

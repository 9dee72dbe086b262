// The limiter's reconstruction: MUSCL-Hancock on a subcell, or on a whole polygon.
#pragma once

#include "panta/voronoi/cell.hpp"
#include "panta/voronoi/scheme.hpp"

namespace panta::voronoi {

/// A volume of the limiter's scheme and what surrounds it. Ways are measured from its centroid.
struct Surroundings {
  struct Neighbour {
    const double* state;
    Vec2 way;          ///< to its centroid; 0 if it lies beyond the domain
    Vec2 way_to_face;  ///< to the middle of that
    Vec2 face;         ///< its outward normal times its length
  };

  const double* state;
  Vec2 centroid;  ///< from the generator
  Vec2 move;      ///< of the generator
  double radius;
  bool is_first_order;
  int count;
  std::array<Neighbour, most_neighbours> neighbours;

  /// Lanes have different counts; one beyond the last changes no sum.
  Neighbour neighbour_or_none(int j) const {
    return j < count ? neighbours[j] : Neighbour{state, {}, {}, {}};
  }
};

/// A profile is the primitive state at the centroid, halfway through the step, then its slopes along x and y,
/// then the centroid, and for a solid with a sharp surface its Bearing.
constexpr int bearing_width = 17;
inline int profile_width(const Scheme& scheme) {
  return 3 * scheme.variables + 2 + (scheme.has_bearings ? bearing_width : 0);
}
using Profile = std::array<Pack, 3 * model::max_variables + 2 + bearing_width>;

/// Returns the lanes whose slopes gave an inadmissible state, and were dropped.
Mask find_profiles(const Scheme& scheme, const PerLane<Surroundings>& volumes, double dt, Pack* profile);

/// The primitive state at a point of a face. At a sharp surface α is the wetted share of the face.
void evaluate_profile(const Scheme& scheme, const Pack* profile, const Vector<Pack>& point, Pack* primitive);

}  // namespace panta::voronoi

// The linear state in a volume of the limiter's scheme.
#pragma once

#include "panta/voronoi/state/scheme.hpp"

namespace panta::voronoi {

/// A volume of the limiter's scheme and what surrounds it. Ways are measured from its centroid.
struct Surroundings {
  struct Neighbour {
    const double* state;
    Vec2 way;          ///< to its centroid; 0 if it lies beyond the domain
    Vec2 way_to_face;  ///< to the middle of that
  };

  const double* state;
  Vec2 generator;
  Vec2 centroid;  ///< from the generator
  Vec2 move;      ///< of the generator
  double radius;
  bool is_first_order;
  int count;
  std::array<Neighbour, most_neighbours> neighbours;

  /// Lanes have different counts; one beyond the last changes no sum.
  Neighbour neighbour_or_none(int j) const { return j < count ? neighbours[j] : Neighbour{state, {}, {}}; }
};

/// A profile is the primitive state at the centroid, halfway through the step, then its slopes along x and y,
/// then the centroid.
inline int profile_width(const Scheme& scheme) { return 3 * scheme.variables + 2; }
using Profile = std::array<Pack, 3 * model::max_variables + 2>;

/// The primitive state at a point of a face.
void evaluate_profile(const Scheme& scheme, const Pack* profile, const Vector<Pack>& point, Pack* primitive);

}  // namespace panta::voronoi

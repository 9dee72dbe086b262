// The state at t = 0.
#pragma once

#include "panta/initial/initial_data.hpp"
#include "panta/voronoi/ader/body.hpp"

namespace panta::voronoi {

/// The L2 projection of smooth data, and averages where they jump. For the own cells; does not communicate.
void set_initial_state(const Mesh& mesh, Bodies& bodies, initial::RegionTally& tally);

/// A quadrature point of a polygon.
struct WeightedPoint {
  Vec2 point;
  double area;
};

/// On each wedge the square of a rule, with one side collapsed to the centroid.
void list_quadrature(const Polygon& polygon, const basis::Quadrature& rule,
                     std::vector<WeightedPoint>& points);

}  // namespace panta::voronoi

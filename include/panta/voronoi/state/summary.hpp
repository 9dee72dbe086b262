// A cell's state in a few numbers.
#pragma once

#include <cmath>

#include "panta/band/fracture.hpp"
#include "panta/voronoi/state/solution.hpp"

namespace panta::voronoi {

constexpr int most_watched = 6;

/// What the check and the time step need to know of a cell.
template <class Real>
struct Summary {
  std::array<Real, most_watched> lowest, highest;  ///< of the watched variables
  Real signal_speed;                               ///< infinite if the cell is inadmissible
  Real slip;                                       ///< the largest speed against the cell's mean
  Real modulus;                                    ///< the least ρc²
  band::FailureRisk<Real> risk;

  Summary<double> in_lane(int l) const {
    Summary<double> one;
    read_lane(lowest.data(), l, {one.lowest.data(), sizeof one / sizeof(double)});
    return one;
  }
  bool is_admissible() const { return std::isfinite(signal_speed); }
};

Summary<Pack> summarise(const Scheme& scheme, const Pack* mean, const Pack* states, int count);

/// A polynomial is judged by its values at the centroid, and near each vertex.
using CornerStates = std::array<Pack, (most_neighbours + 1) * model::max_variables>;
/// Returns the number of states.
int find_corner_states(const Scheme& scheme, const PerLane<const Polygon*>& polygons, const Pack* polynomial,
                       CornerStates& states);

}  // namespace panta::voronoi

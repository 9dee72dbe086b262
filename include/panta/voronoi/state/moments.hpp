// Integrals of the modal basis over polygons.
#pragma once

#include "panta/voronoi/mesh/cell.hpp"
#include "panta/voronoi/state/monomials.hpp"

namespace panta::voronoi {

/// The means over each polygon of the monomials up to a degree.
void find_moments(const PerLane<const Polygon*>& polygons, int degree, Pack* moments);

}  // namespace panta::voronoi

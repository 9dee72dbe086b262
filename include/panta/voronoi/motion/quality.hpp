// How well a cell is shaped, and which way its generator should go to improve that.
#pragma once

#include "panta/voronoi/mesh/cell.hpp"

namespace panta::voronoi {

/// 0 up to `start`, 1 from `end`.
struct Ramp {
  double start, end;

  double operator()(double x) const { return std::clamp((x - start) / (end - start), 0., 1.); }
};

/// 0 for a sound cell, 1 for a poor one, and 2 for the worst that the mesh may have.
double distortion_of(const Cell& cell, const Polygon& polygon);
/// Generators next to a side cannot leave it, so they stop sliding where they bunch or thin out: from 0 to 1.
double crowding_of(const Cell& cell, const Polygon& polygon);

/// Without the components across the sides of the domain that the cell touches.
Vec2 along_sides(const Cell& cell, Vec2 vector);
/// To the centroid of its triangles, and toward larger neighbours. Next to a side, toward the middle between
/// its two neighbours along that.
Vec2 way_to_centre(const Cell& cell, std::span<const Polygon> polygons, int slot);

}  // namespace panta::voronoi

#include "panta/voronoi/motion/quality.hpp"

namespace panta::voronoi {

namespace {

// Each range runs from where a cell begins to count as poor to the worst that it may be. Wider ones let the
// mesh follow the flow for longer; narrower ones keep the time step longer. In mesh units the first triangles
// are 0.93 high, their sides 1.07 long, and the cells have the area 1.
constexpr Ramp low_triangle{0.3, 0.08};
constexpr Ramp long_spoke{2.5, 4.5};
constexpr Ramp thin_cell{0.27, 0.12};  ///< its radius
constexpr Ramp small_cell{0.7, 0.35}, large_cell{1.6, 3.2};
constexpr Ramp short_side{0.75, 0.55}, long_side{1.7, 2.1};  ///< its edge on a side of the domain

/// How far a difference in area draws a generator. More evens out the cells, but works against a compression
/// that the mesh should follow.
constexpr double pull_of_area = 0.7;

}  // namespace

double distortion_of(const Cell& cell, const Polygon& polygon) {
  double lowest = 1, longest = 0;  // squared
  for (int k = 0; k < cell.valence; ++k) {
    if (cell.ring[k] < 0) continue;
    const Vec2 spoke = polygon.spokes[k], next = polygon.spokes[cell.next(k)];
    longest = max(longest, dot(spoke, spoke));
    if (cell.ring[cell.next(k)] < 0) continue;
    const double base = std::max({dot(spoke, spoke), dot(next, next), dot(next - spoke, next - spoke)});
    if (square(cross(spoke, next)) < lowest * base) lowest = square(cross(spoke, next)) / base;
  }
  const double shape =
      std::max({low_triangle(sqrt(lowest)), long_spoke(sqrt(longest)), thin_cell(polygon.radius)});
  // At a side of the domain it is the flow through that, and no shock, that changes the size of cells.
  const double size = max(small_cell(polygon.area), large_cell(polygon.area));
  return 2 * (cell.is_on_boundary() ? max(shape, size) : shape);
}

double crowding_of(const Cell& cell, const Polygon& polygon) {
  double crowding = 0;
  for (int k = 0; k < cell.valence; ++k) {
    if (cell.ring[k] >= 0) continue;
    const double width = length(polygon.vertices[k] - polygon.start(k));
    crowding = max(short_side(width), long_side(width));
  }
  return crowding;
}

Vec2 along_sides(const Cell& cell, Vec2 vector) {
  for (const int entry : cell.neighbours()) {
    if (entry < 0) vector[side_of(entry) / 2] = 0;
  }
  return vector;
}

Vec2 way_to_centre(const Cell& cell, std::span<const Polygon> polygons, int slot) {
  const Polygon& polygon = polygons[slot];
  Vec2 sum{}, pull{};
  double weights = 0;
  for (int k = 0; k < cell.valence; ++k) {
    if (cell.ring[k] < 0) return along_sides(cell, between(polygon.start(k), polygon.vertices[k], 0.5));
    const double area = cross(polygon.spokes[k], polygon.spokes[cell.next(k)]),
                 other = polygons[cell.ring[k]].area;
    sum += area * polygon.vertices[k];
    weights += area;
    pull += (other - polygon.area) / (other + polygon.area) * polygon.spokes[k];
  }
  return (1 / weights) * sum + (pull_of_area / cell.valence) * pull;
}

}  // namespace panta::voronoi

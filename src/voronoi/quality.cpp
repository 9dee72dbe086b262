#include "panta/voronoi/quality.hpp"

namespace panta::voronoi {

// In mesh units the first triangles are 0.93 high, and their sides 1.07 long.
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
  const double shape = std::max(
      {ramp(sqrt(lowest), 0.3, 0.08), ramp(sqrt(longest), 2.5, 4.5), ramp(polygon.radius, 0.27, 0.12)});
  // At a side of the domain it is the flow through that, and no shock, that changes the size of cells.
  const double size = max(ramp(polygon.area, 0.7, 0.35), ramp(polygon.area, 1.6, 3.2));
  return 2 * (cell.is_on_boundary() ? max(shape, size) : shape);
}

double grip_of(const Cell& cell, const Polygon& polygon) {
  double grip = 0;
  for (int k = 0; k < cell.valence; ++k) {
    if (cell.ring[k] >= 0) continue;
    const double width = length(polygon.vertices[k] - polygon.start(k));
    grip = max(ramp(width, 0.75, 0.55), ramp(width, 1.7, 2.1));
  }
  return grip;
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
  return (1 / weights) * sum + (0.7 / cell.valence) * pull;
}

}  // namespace panta::voronoi

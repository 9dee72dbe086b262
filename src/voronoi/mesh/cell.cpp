#include "panta/voronoi/mesh/cell.hpp"

namespace panta::voronoi {

namespace {

Vec2 way_to_side(const Box& box, const Vec2& generator, int side) {
  Vec2 way{};
  way[side / 2] = side % 2 * box.size[side / 2] - generator[side / 2];
  return way;
}

Vec2 vertex_between(const Cell& cell, const Polygon& polygon, int first, int second) {
  if (cell.ring[first] >= 0 && cell.ring[second] >= 0)
    return (1. / 3) * (polygon.spokes[first] + polygon.spokes[second]);
  Vec2 vertex = 0.5 * (polygon.spokes[first] + polygon.spokes[second]);
  for (const int place : {first, second}) {
    const int direction = side_of(cell.ring[place]) / 2;
    if (cell.ring[place] < 0) vertex[direction] = polygon.spokes[place][direction];
  }
  return vertex;
}

}  // namespace

void draw_polygon(const Box& box, std::span<const Cell> cells, int slot, Polygon& polygon) {
  const Cell& cell = cells[slot];
  polygon.size = cell.valence;
  for (int k = 0; k < cell.valence; ++k) {
    polygon.spokes[k] = cell.ring[k] < 0 ? way_to_side(box, cell.generator, side_of(cell.ring[k]))
                                         : box.separation(cell.generator, cells[cell.ring[k]].generator);
  }
  for (int k = 0; k < cell.valence; ++k) polygon.vertices[k] = vertex_between(cell, polygon, k, cell.next(k));
  double area = 0, perimeter = 0;
  Vec2 moment{};
  for (int k = 0; k < cell.valence; ++k) {
    const double part = 0.5 * cross(polygon.start(k), polygon.vertices[k]);
    area += part;
    moment += part * (polygon.start(k) + polygon.vertices[k]);
    perimeter += length(polygon.vertices[k] - polygon.start(k));
  }
  polygon.area = area;
  polygon.centroid = (1 / (3 * area)) * moment;
  polygon.radius = 2 * area / perimeter;
}

}  // namespace panta::voronoi

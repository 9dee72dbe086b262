// A cell: its generator, the ring of its neighbours, and the polygon that these give.
#pragma once

#include <span>

#include "panta/voronoi/mesh/box.hpp"
#include "panta/voronoi/mesh/rows.hpp"

namespace panta::voronoi {

constexpr int most_neighbours = 10;

/// That of a cell of the first mesh, in mesh units.
constexpr double usual_radius = 0.5;

/// A side of the domain stands in a ring as a negative number.
constexpr int ring_entry_of(int side) { return -1 - side; }
constexpr int side_of(int entry) { return -1 - entry; }

struct Cell {
  std::int64_t id = 0;  ///< lasts the whole run
  Vec2 generator{};
  Vec2 last_velocity{};  ///< that it was to follow at the start of the last step; own cells only
  int owner = 0;
  int valence = 0;
  /// The slots of the neighbours, counterclockwise. Two in a row form a triangle with this cell.
  std::array<int, most_neighbours> ring{};

  std::span<const int> neighbours() const { return std::span(ring).first(valence); }
  int next(int place) const { return place + 1 == valence ? 0 : place + 1; }
  int previous(int place) const { return place == 0 ? valence - 1 : place - 1; }
  /// `valence` if it is no neighbour.
  int place_of(int slot) const {
    return static_cast<int>(std::ranges::find(neighbours(), slot) - neighbours().begin());
  }
  bool is_on_boundary() const { return std::ranges::min(neighbours()) < 0; }
};

/// Points are measured from the generator. Edge k faces neighbour k, and ends at vertex k.
struct Polygon {
  int size = 0;
  std::array<Vec2, most_neighbours> spokes;  ///< to the neighbours' generators, or straight to the side
  std::array<Vec2, most_neighbours> vertices;
  Vec2 centroid;
  double area;
  double radius;  ///< 2 area / perimeter

  const Vec2& start(int edge) const { return vertices[edge == 0 ? size - 1 : edge - 1]; }
  /// A wedge is the triangle between the centroid and an edge.
  double wedge_area(int edge) const { return 0.5 * cross(start(edge) - centroid, vertices[edge] - centroid); }
  /// Its points are given as multiples of the ways from the centroid to the start and the end of the edge.
  Vec2 wedge_point(int edge, const Vec2& multiples) const {
    return centroid + multiples.x * (start(edge) - centroid) + multiples.y * (vertices[edge] - centroid);
  }
};

/// The vertices are the barycentres of the triangles; on a side, the feet of the midpoints of two generators.
void draw_polygon(const Box& box, std::span<const Cell> cells, int slot, Polygon& polygon);

}  // namespace panta::voronoi

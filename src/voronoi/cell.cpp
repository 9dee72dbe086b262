#include "panta/voronoi/cell.hpp"

#include "panta/basis/matrices.hpp"
#include "panta/core/dispatch.hpp"
#include "panta/voronoi/monomials.hpp"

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

/// A monomial f of degree d has ∫ f = ∮ f x·n / (d + 2), and x·n is constant along an edge.
template <int Degree>
PANTA_KERNEL void integrate_monomials(const PerLane<const Polygon*>& polygons, Pack* moments) {
  static const basis::Quadrature rule = basis::gauss_legendre(Degree / 2 + 1);
  std::array<Pack, mode_count(Degree)> sums, values;
  sums.fill(Pack(0.));
  Vector<Pack> start = vectors_of([&](int l) { return polygons[l]->start(0); });
  for (int edge = 0, edges = most_of([&](int l) { return polygons[l]->size; }); edge < edges; ++edge) {
    Vector<Pack> end =
        vectors_of([&](int l) { return polygons[l]->vertices[std::min(edge, polygons[l]->size - 1)]; });
    const Pack twice_area = cross(start, end - start);  // exactly 0 beyond a lane's last edge
    for (int point = 0; point <= Degree / 2; ++point) {
      monomials(Degree, between(start, end, rule.nodes[point]), values.data());
      unroll<mode_count(Degree)>([&](int k) { sums[k] += (rule.weights[point] * twice_area) * values[k]; });
    }
    start = end;
  }
  const Pack scale = 2. / sums[0];
  moments[0] = Pack(1.);
  for (int d = 1; d <= Degree; ++d) {
    for (int k = mode_count(d - 1); k < mode_count(d); ++k) moments[k] = sums[k] * (scale * (1. / (d + 2)));
  }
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

void find_moments(const PerLane<const Polygon*>& polygons, int degree, Pack* moments) {
  dispatch<0, 2 * most_degree>(degree, [&](auto fixed) { integrate_monomials<fixed()>(polygons, moments); });
}

}  // namespace panta::voronoi

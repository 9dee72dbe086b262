#include "panta/voronoi/state/moments.hpp"

#include "panta/basis/matrices.hpp"
#include "panta/core/dispatch.hpp"

namespace panta::voronoi {

namespace {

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

void find_moments(const PerLane<const Polygon*>& polygons, int degree, Pack* moments) {
  dispatch<0, 2 * most_degree>(degree, [&](auto fixed) { integrate_monomials<fixed()>(polygons, moments); });
}

}  // namespace panta::voronoi

#include "panta/voronoi/state/summary.hpp"

namespace panta::voronoi {

Summary<Pack> summarise(const Scheme& scheme, const Pack* mean, const Pack* states, int count) {
  const int n = scheme.variables;
  Summary<Pack> summary{};
  // A weight along z alone leaves out the velocity in the plane.
  summary.signal_speed = scheme.physics->signal_rate(states, count, {0, 0, 1}, &summary.modulus);
  for (std::size_t w = 0; w < scheme.watched.size(); ++w) {
    summary.lowest[w] = summary.highest[w] = states[scheme.watched[w]];
    for (int i = 1; i < count; ++i) {
      summary.lowest[w] = min(summary.lowest[w], states[i * n + scheme.watched[w]]);
      summary.highest[w] = max(summary.highest[w], states[i * n + scheme.watched[w]]);
    }
  }
  if (scheme.setup.material.can_fail()) summary.risk = band::failure_risk(scheme, states, count);
  if (states == mean) return summary;
  const auto velocity = [](const Pack* state) {
    return (1. / state[mass]) * Vector<Pack>{state[momentum], state[momentum + 1]};
  };
  Vector<Pack> mean_velocity = velocity(mean);
  for (int i = 0; i < count; ++i, states += n) {
    Vector<Pack> slip = velocity(states) - mean_velocity;
    summary.slip =
        max(summary.slip, select(states[mass] > 2. * scheme.void_state[mass], dot(slip, slip), Pack(0.)));
  }
  summary.slip = sqrt(summary.slip);
  return summary;
}

int find_corner_states(const Scheme& scheme, const PerLane<const Polygon*>& polygons, const Pack* polynomial,
                       CornerStates& states) {
  // About as far out as the centroids of the outer subcells. Further out, smooth extremes would be troubled
  // more often.
  constexpr double reach = 0.85;
  const int count = 1 + most_of([&](int l) { return polygons[l]->size; });
  std::array<Pack, (most_neighbours + 1) * most_modes> shapes;
  for (int i = 0; i < count; ++i) {
    const auto point_of = [&](int l) {
      const Polygon& polygon = *polygons[l];
      return i < polygon.size ? between(polygon.centroid, polygon.vertices[i], reach) : polygon.centroid;
    };
    monomials(scheme.degree, vectors_of(point_of), &shapes[i * scheme.modes]);
  }
  multiply({count, scheme.modes, scheme.variables}, shapes.data(), polynomial, states.data());
  return count;
}

}  // namespace panta::voronoi

#include "panta/band/planes.hpp"

#include <algorithm>

#include "panta/band/constants.hpp"

namespace panta::band {

namespace {

bool is_cut(double share) { return share > 0 && share < 1; }

/// A surface that crosses an open side goes on square to it. What flows in would feed any other slope.
Quad squared_to_open_sides(const Graph& graph, int i, Quad direction) {
  const Quad scaled = direction / graph.scales;
  for (const Link& link : graph.links_of(i)) {
    if (!graph.is_open(link)) continue;
    const int d = graph.outers[link.outer].side() / 2;
    direction[d] *= ramp(abs(scaled[d]) / length(scaled), parallel_cosines);
  }
  return direction;
}

struct Gradient {
  Quad of_fraction;  ///< times the size of the volume
  Quad differences;  ///< the same as if each face had the area 1
};

/// Walls and sides without a state are mirrors.
Gradient gradient_in(const Graph& graph, std::span<const double> shares, int i) {
  Gradient gradient{};
  double widest = tiny;
  for (const Link& link : graph.links_of(i)) {
    const bool has_state = link.outer != none && graph.outers[link.outer].kind == Outer::Kind::state;
    const double beyond = has_state ? graph.outers[link.outer].fraction
                          : link.other != none && shares[link.other] != unknown_share ? shares[link.other]
                                                                                      : shares[i];

    const Quad part = link.open.measure * (beyond - shares[i]) * link.normal;
    gradient.of_fraction += part;
    gradient.differences += part / link.whole;
    widest = max(widest, link.open.measure / link.whole);
  }
  gradient.differences /= widest;
  return gradient;
}

/// The neighbours' gradients bring in the volumes across the corners. Without those a speck there would not
/// find its body, and would stay behind.
Facet first_guess(const Graph& graph, std::span<const double> shares, const std::vector<Gradient>& gradients,
                  int i) {
  Gradient sum = gradients[i];
  for (const Link& link : graph.links_of(i)) {
    if (link.other == none || graph.dimension == 1) continue;
    const double weight = link.open.measure / (link.whole * graph.volumes[i].faces);
    sum.of_fraction += weight * gradients[link.other].of_fraction;
    sum.differences += weight * gradients[link.other].differences;
  }
  Facet facet;
  facet.trust = min(1., length(sum.differences) / (2 * least_gradient * min(shares[i], 1 - shares[i])));
  if (facet.trust > 0 && length(sum.of_fraction) > tiny)
    fit_plane(graph, i, -sum.of_fraction, shares[i], facet);
  return facet.area > 0 ? facet : Facet{};
}

/// A wall hides a part of the gradient, so there a plane begins with the normals of its larger neighbours.
Quad turn_to_mean_normal(const Graph& graph, std::span<const double> shares, const std::vector<Facet>& facets,
                         int i) {
  Quad sum = facets[i].weight * shares[i] * facets[i].normal;
  for (const Link& link : graph.links_of(i)) {
    if (link.other != none && link.open.measure > 0)
      sum += facets[link.other].weight * shares[link.other] * facets[link.other].normal;
  }
  return length(sum) > tiny ? sum / length(sum) - facets[i].normal : Quad{};
}

/// The least squares of n·d, over the ways d to the neighbours' centroids.
Quad turn_toward_neighbours(const Graph& graph, const std::vector<Facet>& facets, int i) {
  constexpr double inertia = 1e-3;  // for a direction without neighbours
  const Facet& own = facets[i];
  Columns moments{};
  Quad pull{};
  double diagonal = inertia;
  for (const Link& link : graph.links_of(i)) {
    if (link.other == none || link.open.measure == 0 || facets[link.other].weight == 0) continue;
    const Facet& other = facets[link.other];
    const Quad way = link.way + other.centroid - own.centroid;
    const double height = inner(own.normal, way), alignment = max(0., inner(own.normal, other.normal));
    const Quad along = way - height * own.normal;
    const double weight =
        other.weight * square(alignment) / (inner(way, way) + inertia * inner(link.way, link.way));
    moments += dyad(weight * along, along);
    diagonal += weight * square(height);
    pull += weight * height * along;
  }
  return -(inverse(moments + isotropic(diagonal)) * pull);
}

}  // namespace

void fit_plane(const Graph& graph, int i, Quad direction, double share, Facet& facet) {
  const Volume& volume = graph.volumes[i];
  direction = squared_to_open_sides(graph, i, direction);
  facet.normal = direction / length(direction);
  const auto [plane, piece] = volume.cell->fit(vector_of(facet.normal), share);
  facet.offset = plane.offset;
  facet.centroid = quad_of(piece.centroid);
  facet.area = piece.measure;
  facet.weight =
      facet.trust * min(1., min(share, 1 - share) / widest_pore) * piece.measure * volume.width / volume.size;
}

PANTA_KERNEL void find_planes(const Graph& graph, std::span<const double> shares, int iterations,
                              std::vector<Facet>& facets) {
  constexpr double round_off = 1e-13;
  std::vector<std::pair<int, Quad>> turns;
  facets.assign(graph.size(), {});
  if (iterations == 0) return;
  std::vector<Gradient> gradients(graph.size());
  for (int i = 0; i < graph.own; ++i) {
    const auto is_level = [&](const Link& link) {
      return link.other != none && shares[link.other] == shares[i];
    };
    if (shares[i] != unknown_share && !std::ranges::all_of(graph.links_of(i), is_level))
      gradients[i] = gradient_in(graph, shares, i);
  }
  graph.share(gradients);
  for (int i = 0; i < graph.own; ++i) {
    if (is_cut(shares[i])) facets[i] = first_guess(graph, shares, gradients, i);
    if (facets[i].trust > 0) turns.emplace_back(i, Quad{});
  }
  for (int iteration = 0; graph.dimension > 1 && iteration < iterations; ++iteration) {
    graph.share(facets);
    for (auto& [i, turn] : turns) {
      const bool is_at_wall = graph.volumes[i].obstacle != none && iteration < plane_iterations;
      turn = is_at_wall ? turn_to_mean_normal(graph, shares, facets, i)
                        : turn_toward_neighbours(graph, facets, i);
    }
    for (const auto& [i, turn] : turns) {
      if (inner(turn, turn) > square(round_off))
        fit_plane(graph, i, facets[i].normal + turn, shares[i], facets[i]);
    }
  }
  graph.share(facets);
}

}  // namespace panta::band

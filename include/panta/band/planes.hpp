// The surface as a plane in each volume that it cuts.
//
// The gradient of the fraction gives a first normal. Each plane is then turned toward the centroids of its
// neighbours' pieces (Swartz, Math. Comp. 52, 1989), which finds a plane surface exactly, on any cells.
#pragma once

#include "panta/band/graph.hpp"

namespace panta::band {

struct Facet {
  Quad normal{}, centroid{};
  double offset = 0, area = 0;
  /// From 1 to 0 as the neighbours show no direction. So far the material is spread evenly.
  double trust = 0;
  double weight = 0;  ///< in the fits of its neighbours

  geometry::Plane plane() const { return {vector_of(normal), offset}; }
};

/// In place of a share: the volume counts as if the graph did not have it.
constexpr double unknown_share = -1;

/// Turns a facet so that it faces in a direction, and leaves a share of the open volume behind it.
void fit_plane(const Graph& graph, int i, Quad direction, double share, Facet& facet);

/// `shares` are the material's shares of the open volumes. Collective.
void find_planes(const Graph& graph, std::span<const double> shares, int iterations,
                 std::vector<Facet>& facets);

}  // namespace panta::band

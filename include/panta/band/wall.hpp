// An obstacle's wall in a volume, as the plane that closes the open parts of its faces.
#pragma once

#include "panta/band/graph.hpp"

namespace panta::band {

struct Wall {
  Quad normal;  ///< into the obstacle
  Quad point;   ///< the nearest to the centroid of the open volume, from the centre
  double area;  ///< planar
};

/// By ∮ n = 0 and ∮ x·n = dimension × V.
inline Wall wall_of(const Graph& graph, int i) {
  const Volume& volume = graph.volumes[i];
  Quad sum{};
  double moment = graph.dimension * volume.open.measure;
  for (const Link& link : graph.links_of(i)) {
    sum -= link.open.measure * link.normal;
    moment -= link.open.measure * inner(link.normal, link.open.centroid - volume.open.centroid);
  }
  const double area = length(sum) + tiny;
  return {sum / area, volume.open.centroid + min(max(moment / area, 0.), volume.width) * sum / area, area};
}

}  // namespace panta::band

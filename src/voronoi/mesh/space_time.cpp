#include "panta/voronoi/mesh/space_time.hpp"

namespace panta::voronoi {

void SpaceTimeMesh::set_host(int sliver, int source, std::span<const Polygon> polygons) {
  const int host = slivers[sliver].host = slivers[sliver].sources[source];
  for (const int index : slivers[sliver].faces) {
    if (index < 0) continue;
    Face& face = faces[index];
    const int left = face.cells[0];
    face.cells[1] = host;
    face.shape.right_generator =
        left == host ? Vec2{} : polygons[left].spokes[mesh_.cells[left].place_of(host)];
    face.shape.moves[1] = moves[host];
  }
}

}  // namespace panta::voronoi

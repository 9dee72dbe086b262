// The keys of a Voronoi mesh, and what it cannot be combined with.
#include <fmt/format.h>

#include <algorithm>

#include "case/build.hpp"

namespace panta::config {
namespace {

/// Rows of nearly equilateral triangles. Periodic rows are shifted in pairs, and a periodic direction needs
/// four generators for each to have distinct neighbours.
std::array<int, 2> choose_lattice(const Node& cells, const Case& result) {
  const double count = static_cast<double>(result.mesh.cells[0]) * result.mesh.cells[1];
  const double shape =
      (result.domain.upper[0] - result.domain.lower[0]) / (result.domain.upper[1] - result.domain.lower[1]);
  const auto repeat = [&](int d) {
    return result.boundaries[2 * d].type == Boundary::Type::periodic ? 2. : 1.;
  };
  const double rows =
      repeat(1) * std::max(2., std::round(std::sqrt(count * (2 / std::sqrt(3.)) / shape) / repeat(1)));
  const double columns = std::max(2 * repeat(0), std::round(count / rows));
  const double aspect = shape * rows / columns;  // of a generator's share of the domain
  if (!(aspect > 0.55 && aspect < 1.9) || std::max(rows, columns) > Mesh::most_cells_across(2)) {
    cells.fail(
        fmt::format("{:g} round cells cannot fill a domain {:.3g} times as wide as high: a voronoi mesh "
                    "needs at least 4 of them along a periodic direction, and 2 along any other",
                    count, shape));
  }
  return {static_cast<int>(columns), static_cast<int>(rows)};
}

}  // namespace

void build_voronoi(const Node& root, Case& result) {
  const Node& mesh = root["mesh"];
  const Node* motion = mesh.find("motion");
  if (mesh["type"].text != "voronoi") {
    if (motion != nullptr) motion->fail("a cartesian mesh does not move; add mesh.type: voronoi");
    return;
  }
  if (result.domain.dimension != 2)
    mesh["type"].fail(fmt::format("voronoi is not supported in {}D, only in 2D", result.domain.dimension));
  if (result.mesh.refinement.levels > 0) mesh["refinement"].fail("is not supported with mesh.type voronoi");
  if (result.scheme.degree > 3) {
    root["scheme"]["degree"].fail(
        fmt::format("{} is not supported with mesh.type voronoi, whose highest is 3", result.scheme.degree));
  }
  for (std::size_t k = 0; k < result.sources.size(); ++k) {
    if (result.sources[k].at && result.material_count() > 1)
      root["sources"].items[k].fail(
          "a point source among several materials is not supported with mesh.type voronoi");
  }
  result.mesh.type = Mesh::Type::voronoi;
  result.mesh.lattice = choose_lattice(mesh["cells"], result);
  if (motion == nullptr || motion->text == "fluid") return;
  result.mesh.motion_origin = motion->origin();
  result.mesh.velocity.emplace();
  for (int d = 0; motion->is_list() && d < 2; ++d) (*result.mesh.velocity)[d] = motion->items[d].formula;
}

}  // namespace panta::config

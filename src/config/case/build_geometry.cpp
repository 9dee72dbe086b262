// Curved geometry, and where the shapes lie.
#include <fmt/format.h>
#include <algorithm>
#include "case/build.hpp"

namespace panta::config {
namespace {

/// Around a centre nothing can point sideways.
void refuse_sideways(const Node& node) {
  const bool is_vector =
      node.is_list() && is_among(node.key, {"velocity", "thermal_impulse", "force", "traction"});
  for (std::size_t i = 1; is_vector && i < node.items.size(); ++i) {
    if (!node.items[i].formula.is_zero()) node.fail("has only a radial component in spherical geometry");
  }
  for (const Node& item : node.items) refuse_sideways(item);
}

void check_curved(const Node& root, const Case& result) {
  const model::Symmetry& symmetry = result.domain.symmetry;
  const Node& geometry = root["domain"]["geometry"];
  if (result.mesh.type == Mesh::Type::voronoi)
    geometry.fail(geometry.text + " is not supported with mesh.type voronoi");
  if (symmetry.hoops == 2) refuse_sideways(root);
  for (int d = 0; d < 3; ++d) {
    if (!symmetry.is_across_axis(d)) continue;
    if (result.gravity[d] != 0)
      root["gravity"].fail("must lie along the axis; for a radial force, give sources");
    for (const Body& body : result.bodies) {
      if (!body.velocity[d].is_zero())
        root["obstacles"][body.name]["velocity"].fail("must lie along the axis");
    }
  }
}

/// Such a shape is most often one in millimetres.
void check_extent(const Node& shape, Case& result) {
  constexpr double most_ratio = 20, least_ratio = 0.002;
  const Domain& domain = result.domain;
  const auto& [lower, upper] = shape.corners;
  double ratio = 0;
  bool is_outside = false;
  for (int d = 0; d < 3; ++d) {
    is_outside = is_outside || upper[d] <= domain.lower[d] || lower[d] > domain.upper[d] ||
                 (d < domain.dimension && lower[d] == domain.upper[d]);
    if (d < domain.dimension)
      ratio = std::max(ratio, (upper[d] - lower[d]) / (domain.upper[d] - domain.lower[d]));
  }
  const auto text_of = [](const Vec3& point) {
    return fmt::format("({:.6g}, {:.6g}, {:.6g})", point[0], point[1], point[2]);
  };
  const std::string extents = fmt::format(
      "it reaches from {} to {}, and the domain from {} to {}. Check its units, and give scale or translate",
      text_of(lower), text_of(upper), text_of(domain.lower), text_of(domain.upper));
  if (is_outside) shape.fail("lies outside the domain: " + extents);
  if (ratio > most_ratio || ratio < least_ratio)
    result.warnings.push_back(
        fmt::format("{}: is {:.3g} times as large as the domain: {}", shape.origin(), ratio, extents));
}

}  // namespace

model::Symmetry build_symmetry(const Node& domain, const Domain& box) {
  const Node& geometry = domain["geometry"];
  if (geometry.text == "planar") return {};
  const int dimension = geometry.text == "axisymmetric" ? 2 : 1;
  if (box.dimension != dimension)
    geometry.fail(fmt::format("{} needs a {}D domain, but domain.lower makes it {}D", geometry.text,
                              dimension, box.dimension));
  if (box.lower[dimension - 1] < 0)
    domain["lower"].fail(fmt::format("{} is the radius, and cannot be negative", dimension == 2 ? 'y' : 'x'));
  return {dimension - 1, geometry.text == "spherical" ? 2 : 1};
}

void check_geometry(const Node& root, Case& result) {
  if (result.domain.symmetry.is_curved()) check_curved(root, result);

  if (const Node* shapes = root.find("shapes")) {
    for (const Node& shape : shapes->items) check_extent(shape, result);
  }
}

}  // namespace panta::config

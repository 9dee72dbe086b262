// Sources, the load on free surfaces, and the places of the obstacles.
#include <fmt/format.h>
#include <algorithm>
#include "case/build.hpp"

namespace panta::config {
namespace {

void refuse_position(const Node& node, const char* reason) {
  if (node.formula.uses_position()) node.fail(fmt::format("may depend on t only, since {}", reason));
  for (const Node& item : node.items) refuse_position(item, reason);
}

Source build_source(const Node& node, const Domain& domain) {
  const Node *at = node.find("at"), *force = node.find("force"), *moment = node.find("moment"),
             *heat = node.find("heat");
  if (force == nullptr && moment == nullptr && heat == nullptr) node.fail("needs a force, a moment or heat");
  if (moment != nullptr && at == nullptr) moment->fail("needs a point; add 'at'");
  Source source;
  source.origin = node.origin();
  if (at != nullptr) {
    source.at = build_point(*at, domain);
    refuse_position(node, "the source acts in one point");
  }
  if (force != nullptr) source.force = build_vector(*force, domain.dimension);
  if (heat != nullptr) source.heat = heat->formula;
  for (int i = 0; moment != nullptr && i < 3; ++i) {
    if (moment->is_scalar()) source.moment[i][i] = moment->formula;
    if (i < std::ssize(moment->items)) source.moment[i] = build_vector(moment->items[i], domain.dimension);
  }
  return source;
}

VectorFormula build_angular_velocity(const Node& list, const Domain& domain) {
  refuse_position(list, "an obstacle turns as a whole");
  if (domain.symmetry.is_curved()) list.fail("is supported only with domain.geometry planar");
  if (domain.dimension == 1) list.fail("needs a 2D or 3D domain");
  const std::vector<Node>& items = list.items;
  if (domain.dimension == 3 && items.size() != 3) list.fail("needs 3 values in 3D, as in [0, 0, 1]");
  if (items.size() == 1) return {Formula(), Formula(), items[0].formula};
  if (domain.dimension == 2 &&
      (items.size() != 3 || !items[0].formula.is_zero() || !items[1].formula.is_zero()))
    list.fail("is about z in 2D, so give one value");
  return build_vector(list, domain.dimension);
}

/// The centre may lie outside the domain.
void set_turning(const Node& node, const Domain& domain, Body& obstacle) {
  const Node *spin = node.find("angular_velocity"), *centre = node.find("centre");
  if (spin != nullptr) obstacle.angular_velocity = build_angular_velocity(*spin, domain);
  if (centre == nullptr) {
    if (spin != nullptr)
      node.child("centre").fail("is missing; it is the point about which the obstacle turns");
    return;
  }
  obstacle.centre = numbers(*centre);
  const int count = static_cast<int>(centre->items.size());
  const auto is_zero = [](double value) { return value == 0; };
  if (count < domain.dimension ||
      !std::all_of(obstacle.centre.begin() + domain.dimension, obstacle.centre.end(), is_zero))
    refuse_length(*centre, domain.dimension);
}

Region obstacle_region(const Node& node, int body, const Case& result) {
  Region region{result.bodies[body].where, {}};
  region.state.origin = node.origin();
  region.state.body = body;
  region.state.density = Formula(result.bodies[body].material.reference.density);
  return region;
}

}  // namespace

void build_loads(const Node& root, Case& result) {
  if (const Node* sources = root.find("sources")) {
    for (const Node& node : sources->items) result.sources.push_back(build_source(node, result.domain));
  }
  if (const Node* surface = root.find("free_surface");
      surface != nullptr && surface->find("pressure") != nullptr) {
    const Node& pressure = (*surface)["pressure"];
    if (result.material.surface.is_diffuse())
      pressure.fail("is not supported with free_surface.treatment diffuse");
    result.surface_pressure = pressure.formula;
  }
  for (int body = result.material_count(); body < std::ssize(result.bodies); ++body) {
    Body& obstacle = result.bodies[body];
    const Node& node = root["obstacles"][obstacle.name];
    refuse_position(node["velocity"], "an obstacle translates");
    obstacle.where = node["where"].formula;
    set_turning(node, result.domain, obstacle);
    result.initial.push_back(obstacle_region(node, body, result));
  }
}

}  // namespace panta::config

// Surface tension and contact angles, and what they cannot be combined with.
#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "case/build.hpp"

namespace panta::config {
namespace {

const Node* given_tension(const Node* section) {
  const Node* tension = section != nullptr ? section->find("surface_tension") : nullptr;
  return tension != nullptr && !tension->formula.is_zero() ? tension : nullptr;
}

/// Of the reference, and of the regions that give a number.
double least_density(const Case& result, int body) {
  double least = result.bodies[body].material.reference.density;
  for (const Region& region : result.initial) {
    if (region.state.body == body && region.state.density.is_constant())
      least = std::min(least, region.state.density({}, 0));
  }
  return least;
}

/// The key that gives it, or null. Where three phases meet, nothing would set their angles.
const Node* find_tension(const Node& root, const Case& result) {
  const Node* found = given_tension(root.find("free_surface"));
  if (found != nullptr && result.material_count() > 1)
    found->fail("is not supported with several materials; it acts between one liquid and the void");
  if (found != nullptr && result.material.is_gas()) found->fail("needs a liquid, and the material is a gas");
  const Node* contacts = root.find("contact");
  for (std::size_t k = 0; contacts != nullptr && k < contacts->items.size(); ++k) {
    const Node* tension = given_tension(&contacts->items[k]);
    if (tension == nullptr) continue;
    if (result.material_count() > 2 || result.has_void)
      tension->fail("is not supported with a third material or a free_surface; it acts between two fluids");
    found = tension;
  }
  return found;
}

void check_tension(const Node& tension, const Case& result) {
  if (result.material.surface.is_diffuse())
    tension.fail("is not supported with free_surface.treatment diffuse");
  if (result.mesh.type == Mesh::Type::voronoi && result.scheme.method == Scheme::Method::dg)
    tension.fail("is not supported with DG on a Voronoi mesh; take scheme.method fv");
  if (result.domain.dimension == 1) tension.fail("is not supported in 1D");
  if (result.has_rigid_wall()) tension.fail("is not supported with a side of type rigid");
  for (int k = 0; k < std::ssize(result.bodies); ++k) {
    const Body& body = result.bodies[k];
    if (result.is_solid(body.material)) tension.fail("acts on fluids only, and " + body.name + " is a solid");
    if (body.is_obstacle && !result.contacts[0][k].is_bonded && !result.contacts[0][k].pulls)
      tension.fail("is not supported with an obstacle of type rigid");
  }
}

/// At the temperatures that the body and the walls have at the start.
double greatest_tension(const Node& tension, int body, const Case& result) {
  const PackFormula formula = tension.formula.on_packs();
  const auto at = [&](double temperature) {
    const double value = lane(formula(std::array{Pack(temperature)}), 0);
    if (!(value >= 0 && std::isfinite(value)))
      tension.fail(
          fmt::format("is {:.6g} at the temperature {:.6g}, but must be at least 0", value, temperature));
    return value;
  };
  if (!formula.uses(0)) return at(0);
  double greatest = 0;
  for (const model::PointState& state : states_of(result, body))
    greatest =
        std::max(greatest, at(result.bodies[body].material.temperature(state.density, state.pressure)));
  for (const Boundary& side : result.boundaries) {
    if (side.temperature && side.temperature->is_constant())
      greatest = std::max(greatest, at((*side.temperature)({}, 0)));
  }
  if (greatest == 0) tension.fail("is 0 at all temperatures that the start has");
  return greatest;
}

double wetting_of(const Node& wall, const Case& result) {
  const Node* angle = wall.find("contact_angle");
  if (angle == nullptr || !result.surface_tension) return 0;
  const Node* name = angle->find("of");
  if (name == nullptr && result.material_count() > 1)
    angle->child("of").fail("is missing; it must be one of the materials");
  const int body = name != nullptr ? body_named(*name, result) : 0;
  const double cosine = std::sin((90 - (*angle)["degrees"].number()) * std::numbers::pi / 180);
  return body == result.surface_tension->body ? cosine : -cosine;
}

/// A tension of 0 may switch the angles off with it.
void refuse_idle_angle(const Node& root, const Node& wall) {
  const auto names_tension = [](const Node& section) { return section.find("surface_tension") != nullptr; };
  const Node *surface = root.find("free_surface"), *contacts = root.find("contact");
  if (wall.find("contact_angle") != nullptr && !(surface != nullptr && names_tension(*surface)) &&
      !(contacts != nullptr && std::ranges::any_of(contacts->items, names_tension)))
    wall["contact_angle"].fail("needs a surface_tension, in contact or in free_surface");
}

}  // namespace

void build_surface_tension(const Node& root, Case& result) {
  if (const Node* tension = find_tension(root, result)) {
    check_tension(*tension, result);
    const double first = least_density(result, 0),
                 second = result.material_count() > 1 ? least_density(result, 1) : 0;
    // The order of the materials must not matter.
    const bool is_second =
        second > first || (second == first && result.bodies[1].name < result.bodies[0].name);
    const int body = is_second ? 1 : 0;
    result.surface_tension = {greatest_tension(*tension, body, result), body, first + second};
    if (const PackFormula formula = tension->formula.on_packs(); formula.uses(0))
      result.surface_tension->of_temperature = formula;
  }
  const auto set_wetting = [&](const Node& wall, double& wetting) {
    refuse_idle_angle(root, wall);
    wetting = wetting_of(wall, result);
  };
  for (int side = 0; side < 2 * result.domain.dimension; ++side) {
    if (!is_on_axis(side, result.domain))
      set_wetting(condition_of(root["boundaries"], side), result.boundaries[side].wetting);
  }
  for (Body& body : result.bodies) {
    if (body.is_obstacle) set_wetting(root["obstacles"][body.name], body.wetting);
  }
}

}  // namespace panta::config

// Implicit acoustics, and what they cannot be combined with.
#include <fmt/format.h>

#include <algorithm>

#include "case/build.hpp"

namespace panta::config {
namespace {

void refuse(const Node& node, const std::string& what) {
  node.fail(what + " not supported with time.acoustics implicit");
}

/// The fastest waves of the solids, or of the fluids.
struct Fastest {
  double speed = 0;
  int body = -1;
};

Fastest fastest_of(const Case& result, bool of_solids) {
  constexpr int coarse_stride = 331;
  Fastest fastest;
  for (int body = 0; body < result.material_count(); ++body) {
    const model::Material& material = result.bodies[body].material;
    if (result.is_solid(material) != of_solids) continue;
    std::vector<model::PointState> states = states_of(result, body, coarse_stride);
    if (states.empty()) states = states_of(result, body);
    for (const model::PointState& state : states) {
      const double speed =
          std::sqrt(material.sound_speed_squared(state.density, state.pressure, state.scalars.data()) +
                    (of_solids ? 4. / 3 * square(material.shear_speed) : 0));
      if (speed > fastest.speed) fastest = {speed, body};
    }
  }
  return fastest;
}

/// A solid's waves stay explicit. A step that they set resolves the sound of the fluids too, so that a solve
/// for the pressure would gain nothing.
bool is_paced_by_solid(const Node& root, Case& result) {
  constexpr double least_share = 0.5;  // an implicit step costs twice as much
  const Fastest solid = fastest_of(result, true);
  if (solid.body < 0) return false;
  const Fastest fluid = fastest_of(result, false);
  if (solid.speed < least_share * fluid.speed)
    refuse(material_node(root, solid.body),
           fmt::format("a solid whose waves, at {:.4g}, are slower than half the sound of {}, at {:.4g}, is",
                       solid.speed, result.bodies[fluid.body].name, fluid.speed));
  result.choices.push_back(
      fmt::format("the waves of the solid {}, at {:.4g}, set the step and resolve all sound, so the "
                  "acoustics stay explicit",
                  result.bodies[solid.body].name, solid.speed));
  return true;
}

void check_materials(const Node& root, const Case& result) {
  for (int body = 0; body < result.material_count(); ++body) {
    const model::Material& material = result.bodies[body].material;
    const Node& node = material_node(root, body);
    refuse_general_law(root["time"]["acoustics"], "implicit acoustics are", material);
    if (material.can_fail()) refuse(node, "spall_strength and damage, which null removes, are");
    if (material.is_gas() && result.has_void) refuse(node, "a gas with a free_surface is");
  }
  if (result.has_void && result.material_count() > 1)
    refuse(root["free_surface"], "a free_surface with several materials is");
  if (result.surface_pressure && result.surface_pressure->uses_position())
    refuse(root["free_surface"], "a pressure that varies in space is");
}

void check_walls(const Node& root, const Case& result) {
  for (int side = 0; side < 2 * result.domain.dimension; ++side) {
    if (is_on_axis(side, result.domain)) continue;
    const Node& node = condition_of(root["boundaries"], side);
    const std::string& type = node["type"].text;
    if (std::ranges::count(std::array{"periodic", "wall", "no_slip", "inlet", "outlet"}, type) == 0)
      refuse(node, "a side of type " + type + " is");
    const Boundary& boundary = result.boundaries[side];
    if (boundary.is_inlet() && boundary.flow != model::FlowType::velocity)
      refuse(node, "an inlet without a velocity is");
    if (boundary.flow && result.has_void) refuse(node, "an inlet or outlet with a free_surface is");
  }
  for (const Body& body : result.bodies) {
    if (!body.is_obstacle) continue;
    const Node& node = root["obstacles"][body.name];
    if (body.moves()) refuse(node, "an obstacle that moves is");
    if (node["type"].text == "rigid") refuse(node, "an obstacle of type rigid is");
  }
}

void check_sources(const Node& root, const Case& result) {
  for (std::size_t k = 0; k < result.sources.size(); ++k) {
    const Source& source = result.sources[k];
    if (source.at) refuse(root["sources"].items[k], "a source in a point is");
    for (int d = result.domain.dimension; d < 3; ++d) {
      if (!source.force[d].is_zero())
        refuse(root["sources"].items[k], "a force along an axis that the mesh lacks is");
    }
  }
}

/// The fluids of a cell have one velocity.
void check_contacts(const Node& root) {
  const Node* contacts = root.find("contact");
  for (std::size_t k = 0; contacts != nullptr && k < contacts->items.size(); ++k) {
    if (const Node& type = contacts->items[k]["type"]; type.text != "usual" && type.text != "bonded")
      refuse(type, type.text + " is");
  }
}

void check_swirl(const Node& root, const Case& result) {
  const model::Symmetry& symmetry = result.domain.symmetry;
  if (!symmetry.is_curved()) return;
  const auto swirls = [&](const VectorFormula& velocity) { return !velocity[symmetry.hoop()].is_zero(); };
  if (std::ranges::any_of(result.initial,
                          [&](const Region& region) { return swirls(region.state.velocity); }) ||
      std::ranges::any_of(result.boundaries, [&](const Boundary& side) {
        return swirls(side.wall_velocity) || swirls(side.state.velocity);
      }))
    refuse(root["domain"]["geometry"], "a velocity about the axis is");
}

}  // namespace

bool asks_implicit_acoustics(const Node& root) {
  const Node* acoustics = root["time"].find("acoustics");
  return acoustics != nullptr && acoustics->text == "implicit";
}

void build_acoustics(const Node& root, Case& result) {
  if (!asks_implicit_acoustics(root) || is_paced_by_solid(root, result)) return;
  const Node &method = root["scheme"]["method"], &degree = root["scheme"]["degree"];
  if (method.text != "fv" && !(method.is_default && degree.is_default)) refuse(method, "dg is");
  if (!degree.is_default && degree.integer() != 2) refuse(degree, "any degree but 2 is");
  if (result.mesh.refinement.levels > 0) {
    const Node& local = root["mesh"]["refinement"]["local_time_stepping"];
    if (!local.is_default && result.mesh.refinement.local_time_stepping)
      refuse(local, "local time steps are");
    result.mesh.refinement.local_time_stepping = false;
  }
  check_sources(root, result);
  check_materials(root, result);
  check_walls(root, result);
  check_contacts(root);
  check_swirl(root, result);
  result.time.has_implicit_acoustics = true;
  result.scheme.method = Scheme::Method::fv;
  result.scheme.degree = 2;
}

void drop_default_scheme(Node& root, const Case& result) {
  if (!result.time.has_implicit_acoustics) return;
  for (Node& section : root.items) {
    if (section.key == "scheme")
      std::erase_if(section.items, [](const Node& item) { return item.is_default && item.key != "limiter"; });
    for (Node& part : section.items) {
      if (part.key == "refinement")
        std::erase_if(part.items, [](const Node& item) { return item.key == "local_time_stepping"; });
    }
  }
}

}  // namespace panta::config

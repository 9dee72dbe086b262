// The conditions on the sides of the domain.
#include <fmt/format.h>
#include <algorithm>
#include "case/build.hpp"
#include "text/words.hpp"

namespace panta::config {
namespace {

/// Refuses the keys that do not go with what the inlet holds.
model::FlowType type_of_inlet(const Node& side) {
  const auto has = [&](const char* key) { return side.find(key) != nullptr; };
  if (std::ranges::count_if(std::array{"velocity", "mass_flux", "total_pressure"}, has) != 1)
    side.fail("an inlet needs exactly one of velocity, mass_flux and total_pressure");
  if (has("velocity") && has("direction"))
    side["direction"].fail("does not go with a velocity, which has one");
  if (has("total_temperature") && !has("total_pressure"))
    side["total_temperature"].fail("needs a total_pressure; otherwise give a temperature");
  if (has("temperature") && has("total_pressure"))
    side["temperature"].fail("does not go with a total_pressure; give the total_temperature");
  if (has("density") && (has("temperature") || has("total_temperature")))
    side["density"].fail("give either a density or a temperature");
  return has("velocity")    ? model::FlowType::velocity
         : has("mass_flux") ? model::FlowType::mass_flux
                            : model::FlowType::reservoir;
}

/// The initial one in the middle of a side. In the void or an obstacle, that of the first region of the body.
double pressure_at_start(int side, int body, const Case& result) {
  Vec3 middle;
  for (int d = 0; d < 3; ++d) middle[d] = (result.domain.lower[d] + result.domain.upper[d]) / 2;
  middle[side / 2] = (side % 2 == 0 ? result.domain.lower : result.domain.upper)[side / 2];
  const auto pressure_of = [&](const StateFormulas& state) {
    return state.at(middle, 0, result.bodies[state.body].material).pressure;
  };
  if (const int region = result.region_near(middle);
      region >= 0 && result.initial[region].state.body < result.material_count())
    return pressure_of(result.initial[region].state);
  for (const Region& region : result.initial) {
    if (region.state.body == body && region.state.is_constant()) return pressure_of(region.state);
  }
  return result.surface_pressure.value_or(Formula())(middle, 0);
}

void build_inlet(const Node& root, int index, const Case& result, Boundary& boundary) {
  const Node& side = condition_of(root["boundaries"], index);
  const auto formula_of = [&](const char* key) {
    return side.find(key) != nullptr ? std::optional(side[key].formula) : std::nullopt;
  };
  boundary.flow = type_of_inlet(side);
  const bool is_reservoir = boundary.flow == model::FlowType::reservoir;
  StateFormulas& state = boundary.state;
  state.body = body_of(side, result);
  const model::Material& material = result.bodies[state.body].material;
  if (result.is_solid(material)) side.fail("an inlet needs a fluid; to feed a solid, choose the type state");
  refuse_general_law(side, "an inlet is", material);
  if (is_reservoir && std::holds_alternative<model::Jwl>(material.eos))
    side["total_pressure"].fail("is not supported with eos.type jwl; give a velocity or a mass_flux");
  const Formula pressure =
      is_reservoir ? side["total_pressure"].formula : Formula(pressure_at_start(index, state.body, result));
  set_thermal_state(
      root, {formula_of("density"), pressure, formula_of(is_reservoir ? "total_temperature" : "temperature")},
      result, state);
  if (material.heat_speed > 0 && !is_reservoir && !state.temperature) {
    // At a fixed density the temperature would follow the pressure, and feed the heat waves that raise it.
    if (side.find("density") != nullptr)
      side["density"].fail("cannot be held for a material that conducts heat; give its temperature");
    const Formula temperature(material.temperature(material.reference.density, pressure({}, 0)));
    set_thermal_state(root, {std::nullopt, pressure, temperature}, result, state);
  }
  state.alpha = build_alpha(side, result);
  state.velocity[index / 2] = Formula(index % 2 == 0 ? 1. : -1.);
  for (const Node& item : side.items) {
    if (item.key == "velocity" || item.key == "direction")
      state.velocity = build_vector(item, result.domain.dimension);
    state.key_origins.emplace_back(replaced(item.key, "total_", ""), item.origin());
  }
  boundary.mass_flux = formula_of("mass_flux").value_or(Formula());
  if (state.is_constant() && boundary.mass_flux.is_constant())
    boundary.flow_at(index, {}, 0, material);  // throws if it poses no flow
}

void build_outlet(const Node& root, const Node& side, const Case& result, Boundary& boundary) {
  const auto bodies = std::span(result.bodies).first(result.material_count());
  if (std::ranges::all_of(bodies, [&](const Body& body) { return result.is_solid(body.material); }))
    side.fail("an outlet needs a fluid; for a solid, choose the type traction or absorbing");
  for (const Body& body : bodies) refuse_general_law(side, "an outlet is", body.material);
  const Node* pressure = side.find("pressure") != nullptr ? &side["pressure"] : root.find("ambient_pressure");
  if (pressure == nullptr) side.child("pressure").fail("is missing; give it, or an ambient_pressure");
  if (pressure->formula.is_constant() && pressure->number() < 0 &&
      std::ranges::any_of(bodies, [](const Body& body) { return body.material.is_gas(); }))
    pressure->fail("must not be negative for a gas");
  boundary.flow = model::FlowType::outlet;
  boundary.pressure = pressure->formula;
}

Boundary build_boundary(const Node& root, int index, const Case& result) {
  const Node& side = condition_of(root["boundaries"], index);
  const std::string& type = side["type"].text;
  Boundary boundary;
  boundary.state.origin = side.origin();
  if (type == "open") boundary.type = Boundary::Type::open;
  if (type == "wall") boundary.type = Boundary::Type::wall;
  if (type == "rigid") {
    boundary.type = Boundary::Type::wall;
    boundary.rigid = {.friction = side["friction"].number()};
  }
  if (type == "no_slip") {
    boundary.type = Boundary::Type::no_slip;
    boundary.wall_velocity = build_vector(side["velocity"], result.domain.dimension);
  }
  if (type == "state") {
    boundary.type = Boundary::Type::state;
    boundary.state = build_state(root, side, result);
  }
  if (type == "inlet") build_inlet(root, index, result, boundary);
  if (type == "outlet") build_outlet(root, side, result, boundary);
  if (boundary.flow) boundary.type = Boundary::Type::state;
  if (type == "traction") {
    boundary.type = Boundary::Type::traction;
    if (const Node* pressure = side.find("pressure")) boundary.pressure = pressure->formula;
    if (const Node* traction = side.find("traction"))
      boundary.traction = build_vector(*traction, result.domain.dimension);
  }
  if (type == "absorbing") {
    boundary.type = Boundary::Type::state;
    boundary.is_absorbing = true;
    boundary.layer_width = side["width"].number();
  }
  if (const Node* temperature = side.find("temperature");
      temperature != nullptr && model::is_mirror(boundary.type)) {
    if (std::ranges::none_of(result.bodies, [](const Body& body) { return body.material.heat_speed > 0; }))
      temperature->fail("needs a material that conducts heat; give it heat: {wave_speed, conductivity}");
    boundary.temperature = temperature->formula;
  }
  return boundary;
}

Boundary build_axis(const Node& boundaries, int side) {
  const Node* given = boundaries.find(side_name(side));
  if (given != nullptr && ((*given)["type"].text != "wall" || given->items.size() > 1))
    given->fail("lies on the axis, which takes no condition; remove it");
  Boundary axis;
  axis.type = Boundary::Type::wall;
  axis.is_axis = true;
  return axis;
}

void check_side(const Node& boundaries, int side, const Boundary& boundary, const Case& result) {
  const Node& given = condition_of(boundaries, side);
  const int d = side / 2;
  if (d == result.domain.symmetry.radial && boundary.type == Boundary::Type::periodic)
    given.fail(fmt::format("the radius cannot be periodic; give {} another condition", side_name(side)));
  if (boundary.layer_width > 0.5 * (result.domain.upper[d] - result.domain.lower[d]))
    given["width"].fail(fmt::format("a layer of {} at {} would fill more than half the domain",
                                    boundary.layer_width, side_name(side)));
  if ((boundary.type == Boundary::Type::traction || boundary.flow) && result.material.surface.is_diffuse())
    given.fail(given["type"].text + " is not supported with free_surface.treatment diffuse");
}

void refuse_half_periodic(const Node& boundaries, int side) {
  const int opposite = side % 2 == 0 ? side + 1 : side - 1;
  const Node& here = condition_of(boundaries, side);
  const Node& there = condition_of(boundaries, opposite);
  if (here["type"].text != "periodic" || there["type"].text == "periodic") return;
  (here.key == "all" ? there : here)
      .fail(fmt::format("{} is periodic but {} is {}; make both periodic, or neither", side_name(side),
                        side_name(opposite), there["type"].text));
}

}  // namespace

std::string side_name(int side) {
  return fmt::format("{}_{}", "xyz"[side / 2], side % 2 == 0 ? "lower" : "upper");
}

const Node& condition_of(const Node& boundaries, int side) {
  const Node* condition = boundaries.find(side_name(side));
  if (condition == nullptr) condition = boundaries.find("all");
  if (condition == nullptr) {
    boundaries.fail(
        fmt::format("{0} has no condition; add one such as '{0}: wall', or 'all: wall'", side_name(side)));
  }
  return *condition;
}

bool is_on_axis(int side, const Domain& domain) {
  return side == 2 * domain.symmetry.radial && domain.lower[side / 2] == 0;
}

std::array<Boundary, 6> build_boundaries(const Node& root, const Case& result) {
  const Node& boundaries = root["boundaries"];
  std::array<Boundary, 6> sides;
  for (int side = 0; side < 6; ++side) {
    if (is_on_axis(side, result.domain)) {
      sides[side] = build_axis(boundaries, side);
    } else if (side < 2 * result.domain.dimension) {
      if (side / 2 != result.domain.symmetry.radial) refuse_half_periodic(boundaries, side);
      sides[side] = build_boundary(root, side, result);
      check_side(boundaries, side, sides[side], result);
    } else if (const Node* surplus = boundaries.find(side_name(side))) {
      surplus->fail(fmt::format("a {}D domain has no such side; remove it", result.domain.dimension));
    }
  }
  return sides;
}

}  // namespace panta::config

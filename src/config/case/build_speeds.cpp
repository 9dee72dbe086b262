// The speeds of shear and heat waves, where a case gives only a viscosity or a conductivity.
//
// The model diffuses by waves that relax, in the time D/c² for a diffusivity D and a wave speed c. Faster
// waves are nearer to the laws of Newton and Fourier, but shorten the step. The choice does not depend on the
// sections that a restart may change.
#include <fmt/format.h>

#include <algorithm>

#include "case/build.hpp"
#include "panta/core/error.hpp"
#include "panta/core/parse_number.hpp"
#include "panta/core/vectors.hpp"
#include "text/words.hpp"

namespace panta::config {
namespace {

/// Of the speed of sound, or of the flow if that is faster. Finite volumes are too viscous with slow shear
/// waves, and conduct too much with fast heat waves.
constexpr double share_for_shear = 0.5, share_for_heat = 0.05;
/// With implicit acoustics they are at most this many times as fast as the flow.
constexpr double times_flow = 2;
/// A wave relaxes within the domain's narrowest width over this number.
constexpr double relaxations_across = 100;
/// With this a first build takes a viscous material for the fluid that it is.
constexpr double provisional_shear_speed = 1e50;

struct OpenSpeed {
  Node* node;
  int body;
  double coefficient;  ///< μ or κ; 0 for a viscosity that varies
};

Node* item_of(Node* map, std::string_view name) {
  if (map == nullptr) return nullptr;
  const auto found = std::ranges::find(map->items, name, &Node::key);
  return found == map->items.end() ? nullptr : &*found;
}

std::vector<OpenSpeed> find_open_speeds(Node& root) {
  std::vector<OpenSpeed> open;
  Node *lone = item_of(&root, "material"), *several = item_of(&root, "materials");
  const std::span<Node> materials = lone != nullptr      ? std::span(lone, 1)
                                    : several != nullptr ? std::span(several->items)
                                                         : std::span<Node>();
  for (int body = 0; body < std::ssize(materials); ++body) {
    const auto note = [&](Node* map, const char* speed, const char* cause) {
      const Node* given = item_of(map, cause);
      if (given != nullptr && item_of(map, speed)->is_default &&
          (given->is_map() || std::isnormal(given->number())))
        open.push_back({item_of(map, speed), body, given->number()});
    };
    if (materials[body].find("youngs_modulus") == nullptr) note(&materials[body], "shear_speed", "viscosity");
    note(item_of(&materials[body], "heat"), "wave_speed", "conductivity");
  }
  return open;
}

/// What a body's flow may reach: by its speeds and those of the walls, by a fall, by its pressures and those
/// of the outlets, and by surface tension across a width.
double speed_of_flow(const Case& result, std::span<const model::PointState> states, double width) {
  const Domain& domain = result.domain;
  double fastest = 0, lowest = INFINITY, highest = -INFINITY, fall = 0;
  for (const model::PointState& state : states) {
    fastest = std::max(fastest, length_of(state.velocity));
    lowest = std::min(lowest, state.pressure), highest = std::max(highest, state.pressure);
  }
  for (int side = 0; side < 2 * domain.dimension; ++side) {
    const Boundary& given = result.boundaries[side];
    Vec3 middle = between(domain.lower, domain.upper, 0.5);
    middle[side / 2] = (side % 2 == 0 ? domain.lower : domain.upper)[side / 2];
    fall += std::abs(result.gravity[side / 2]) * (domain.upper[side / 2] - domain.lower[side / 2]) / 2;
    for (const VectorFormula* velocity : {&given.wall_velocity, &given.state.velocity})
      fastest = std::max(fastest, std::hypot((*velocity)[0](middle, 0), (*velocity)[1](middle, 0),
                                             (*velocity)[2](middle, 0)));
    if (given.is_outlet())
      lowest = std::min(lowest, given.pressure(middle, 0)),
      highest = std::max(highest, given.pressure(middle, 0));
  }
  double heaviest = 0;  // a difference that its weight can make drives no faster flow than a fall
  for (int body = 0; body < result.material_count(); ++body)
    heaviest = std::max(heaviest, result.bodies[body].material.reference.density);
  const double drive = std::max(highest - lowest - heaviest * fall, 0.);
  const auto& tension = result.surface_tension;
  return std::max(
      {fastest, std::sqrt(fall), std::sqrt(drive / states.front().density),
       tension ? std::sqrt(relaxations_across * tension->coefficient / (tension->density * width)) : 0});
}

double choose_speed(const OpenSpeed& open, const Case& result) {
  const model::Material& material = result.bodies[open.body].material;
  const std::vector<model::PointState> states = states_of(result, open.body);
  if (states.empty())
    open.node->fail("cannot be chosen, since the material's regions are too small to find; give it");
  double fastest = 0, width = INFINITY;
  for (const model::PointState& state : states)
    fastest = std::max(
        {fastest,
         std::sqrt(material.sound_speed_squared(state.density, state.pressure, state.scalars.data())),
         length_of(state.velocity)});
  for (int d = 0; d < result.domain.dimension; ++d)
    width = std::min(width, result.domain.upper[d] - result.domain.lower[d]);
  const double most =
      result.time.has_implicit_acoustics ? times_flow * speed_of_flow(result, states, width) : INFINITY;
  const auto speed_for = [&](double share, double diffusivity) {
    return std::max(std::min(share * fastest, most), relaxations_across * diffusivity / width);
  };
  const model::Reference& reference = material.reference;
  if (open.node->key == "shear_speed")
    return speed_for(share_for_shear, open.coefficient / reference.density);

  // Heat waves have the speed c_h √(T/c_v)/ρ.
  double factor = 0;
  for (const model::PointState& state : states)
    factor = std::max(
        factor, std::sqrt(material.temperature(state.density, state.pressure) / reference.heat_capacity) /
                    state.density);
  return speed_for(share_for_heat, open.coefficient / (reference.density * reference.heat_capacity)) / factor;
}

/// For fluids whose sound is far faster than their flow, and crosses the domain many times.
void point_to_implicit_acoustics(Case& result) {
  constexpr double least_gain = 100;
  constexpr int coarse_stride = 331;
  if (result.time.has_implicit_acoustics || result.mesh.type != Mesh::Type::cartesian) return;
  const double size = length_of(result.domain.upper - result.domain.lower);
  double sound = 0, flow = 0;
  for (int body = 0; body < result.material_count(); ++body) {
    const model::Material& material = result.bodies[body].material;
    if (result.is_solid(material)) return;
    const std::vector<model::PointState> states = states_of(result, body, coarse_stride);
    if (states.empty()) continue;
    sound = std::max(sound, std::sqrt(material.sound_speed_squared(states[0].density, states[0].pressure,
                                                                   states[0].scalars.data())));
    flow = std::max(flow, speed_of_flow(result, states, size));
  }
  if (flow > 0 && sound > least_gain * flow && sound * result.time.end > least_gain * size)
    result.choices.push_back(
        fmt::format("sound is {:.0f} times as fast as the flow, and sets the step; time.acoustics: implicit "
                    "lifts that limit",
                    sound / flow));
}

void write_speed(double speed, Node& node) {
  node.formula = Formula(parse_number(fmt::format("{:.3g}", speed)).value_or(speed));
  node.text = number_text(node.number());
  node.is_default = false;
}

}  // namespace

std::vector<model::PointState> states_of(const Case& result, int body, int stride) {
  const model::Material& material = result.bodies[body].material;
  const SearchLattice lattice(result.domain);
  std::vector<model::PointState> states;
  const auto add = [&](const StateFormulas& state, const Vec3& point) {
    if (state.body == body) states.push_back(state.at(point, 0, material));
  };
  for (int i = 0; i < lattice.size; i += stride) {
    if (const int region = result.region_at(lattice.point(i)); region >= 0)
      add(result.initial[region].state, lattice.point(i));
  }
  for (const Region& region : result.initial) {
    if (region.state.is_constant()) add(region.state, {});
  }
  for (int side = 0; side < 2 * result.domain.dimension; ++side) {
    Vec3 middle = between(result.domain.lower, result.domain.upper, 0.5);
    middle[side / 2] = (side % 2 == 0 ? result.domain.lower : result.domain.upper)[side / 2];
    if (result.boundaries[side].gives_material()) add(result.boundaries[side].state, middle);
    if (const auto flow = result.boundaries[side].flow;
        flow && flow != model::FlowType::velocity && !states.empty())
      states.back().velocity = {};  // it is a direction
  }
  return states;
}

Case build_case_with_speeds(Node& root) {
  const std::vector<OpenSpeed> open = find_open_speeds(root);
  for (const OpenSpeed& speed : open)
    write_speed(speed.node->key == "shear_speed" ? provisional_shear_speed : 1, *speed.node);
  Case result = build_case(root);
  for (const OpenSpeed& speed : open) write_speed(choose_speed(speed, result), *speed.node);
  if (!open.empty()) result = build_case(root);
  for (const OpenSpeed& speed : open)
    result.choices.push_back(fmt::format("{} is chosen as {:g}", speed.node->path, speed.node->number()));
  try {
    point_to_implicit_acoustics(result);
  } catch (const Error&) {  // setting up the state reports it, at its first place
  }
  return result;
}

}  // namespace panta::config

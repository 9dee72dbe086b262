// The speeds of shear and heat waves, where a case gives only a viscosity or a conductivity.
//
// The model diffuses by waves that relax, in the time D/c² for a diffusivity D and a wave speed c. Faster
// waves are nearer to the laws of Newton and Fourier, but shorten the step. The choice does not depend on the
// sections that a restart may change.
#include <fmt/format.h>

#include <algorithm>

#include "case/build.hpp"
#include "panta/core/parse_number.hpp"
#include "panta/core/vectors.hpp"
#include "text/words.hpp"

namespace panta::config {
namespace {

/// Of the speed of sound, or of the flow if that is faster. Finite volumes are too viscous with slow shear
/// waves, and conduct too much with fast heat waves.
constexpr double share_for_shear = 0.5, share_for_heat = 0.05;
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

/// Those that a body has in its regions and at the sides, at the start.
std::vector<model::PointState> states_of(const Case& result, int body) {
  constexpr int stride = 7;  // which is prime to the lattice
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

double choose_speed(const OpenSpeed& open, const Case& result) {
  const model::Material& material = result.bodies[open.body].material;
  const std::vector<model::PointState> states = states_of(result, open.body);
  if (states.empty())
    open.node->fail("cannot be chosen, since the material's regions are too small to find; give it");
  double fastest = 0, width = INFINITY;
  for (const model::PointState& state : states)
    fastest = std::max({fastest, std::sqrt(material.sound_speed_squared(state.density, state.pressure)),
                        length_of(state.velocity)});
  for (int d = 0; d < result.domain.dimension; ++d)
    width = std::min(width, result.domain.upper[d] - result.domain.lower[d]);
  const auto speed_for = [&](double share, double diffusivity) {
    return std::max(share * fastest, relaxations_across * diffusivity / width);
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

void write_speed(double speed, Node& node) {
  node.formula = Formula(parse_number(fmt::format("{:.3g}", speed)).value_or(speed));
  node.text = number_text(node.number());
  node.is_default = false;
}

}  // namespace

Case build_case_with_speeds(Node& root) {
  const std::vector<OpenSpeed> open = find_open_speeds(root);
  for (const OpenSpeed& speed : open)
    write_speed(speed.node->key == "shear_speed" ? provisional_shear_speed : 1, *speed.node);
  Case result = build_case(root);
  if (open.empty()) return result;
  for (const OpenSpeed& speed : open) write_speed(choose_speed(speed, result), *speed.node);
  result = build_case(root);
  for (const OpenSpeed& speed : open)
    result.choices.push_back(fmt::format("{} is chosen as {:g}", speed.node->path, speed.node->number()));
  return result;
}

}  // namespace panta::config

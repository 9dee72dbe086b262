// The density and the pressure of a region or a side that does not give both, and the pressure of cavitation.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "case/build.hpp"

namespace panta::config {
namespace {

/// Against a body's bulk modulus, and against the pressure of the fluid that fills the domain: a higher
/// pressure in a part of the domain is a load, and meant.
constexpr double most_ambient_strain = 1e-3, most_over_background = 10;

/// Whether a pressure alone compresses it, and does not heat it. That takes a true temperature. A stiffened
/// gas that stands for a liquid is often softened, and its cases count on a uniform density.
bool keeps_temperature(const Node& root, int body, const Case& result) {
  const model::Material& material = result.bodies[body].material;
  const Node &node = material_node(root, body), *eos = node.find("eos");
  if (material.dense_scalars > 0) return false;
  return !material.is_gas() && (!node["heat_capacity"].is_default || (eos != nullptr && eos->eos_table)) &&
         (result.is_solid(material) || !std::holds_alternative<model::StiffenedGas>(material.eos));
}

bool lacks_pressure(const ThermalState& given) {
  return !given.pressure && !(given.density && given.temperature);
}

/// What surrounds regions without a pressure. Those that touch each other share it.
class Surroundings {
 public:
  struct Neighbour {
    int region;
    double pressure;
  };

  Surroundings(const Case& result, const std::vector<bool>& is_lacking) : result_(result) {
    const Meetings meetings = find_meetings(result, Nearness::close);
    const auto lacks = [&](int region) { return region >= 0 && is_lacking[region]; };
    for (const auto& [pair, point] : meetings) {
      if (lacks(pair.first) && !lacks(pair.second)) meet(pair.first, pair.second, point);
    }
    for (bool has_changed = true; has_changed;) {
      has_changed = false;
      for (const auto& [pair, point] : meetings) {
        if (lacks(pair.first) && lacks(pair.second) && fluids_.contains(pair.second))
          has_changed |= lower_to(fluids_, pair.first, fluids_[pair.second]);
      }
    }
  }

  /// The fluid of the lowest pressure, with the void as one of none.
  const Neighbour* fluid_around(int region) const { return find(fluids_, region); }
  /// Any other body that has a pressure.
  const Neighbour* pressing_on(int region) const { return find(pressing_, region); }

 private:
  using Neighbours = std::map<int, Neighbour>;

  static const Neighbour* find(const Neighbours& all, int region) {
    return all.contains(region) ? &all.at(region) : nullptr;
  }

  static bool lower_to(Neighbours& all, int region, const Neighbour& other) {
    const auto [found, is_new] = all.try_emplace(region, other);
    if (!(other.pressure < found->second.pressure)) return is_new;
    found->second = other;
    return true;
  }

  void meet(int region, int other, const Vec3& point) {
    if (other < 0) return static_cast<void>(lower_to(fluids_, region, {other, 0}));
    const StateFormulas& beside = result_.initial[other].state;
    const Body& body = result_.bodies[beside.body];
    if (body.is_obstacle || beside.body == result_.initial[region].state.body) return;
    const Neighbour neighbour{other, beside.at(point, 0, body.material).pressure};
    if (!result_.is_solid(body.material)) lower_to(fluids_, region, neighbour);
    if (neighbour.pressure > 0) lower_to(pressing_, region, neighbour);
  }

  const Case& result_;
  Neighbours fluids_, pressing_;
};

bool is_ambient(const Case& result, int region, const Surroundings::Neighbour& neighbour) {
  if (!(neighbour.pressure > 0)) return false;
  const model::Material& material = result.bodies[result.initial[region].state.body].material;
  const Region& first = result.initial.front();
  const bool has_background = first.where.is_constant() && first.state.pressure.is_constant();
  return result.initial[neighbour.region].where.is_constant() ||
         neighbour.pressure < most_ambient_strain * material.modulus_at_rest() ||
         (has_background && neighbour.pressure < most_over_background * first.state.pressure({}, 0));
}

void warn_of_missing_pressure(int region, const Surroundings::Neighbour& neighbour, Case& result) {
  const StateFormulas &own = result.initial[region].state, &beside = result.initial[neighbour.region].state;
  result.warnings.push_back(fmt::format(
      "{}: {} starts at the default pressure of 0, but touches {} at {:.6g}, so waves will set off from "
      "the contact. If that is not meant, give both the same pressure; if it is, write 'pressure: 0'",
      own.origin, result.bodies[own.body].name, result.bodies[beside.body].name, neighbour.pressure));
}

/// The least that a body's regions give at the corners of the domain, where a column under gravity has its
/// extremes. It is 0 if that is negative or undefined.
double least_initial_pressure(const Case& result, int body) {
  std::optional<double> least;
  for (const Region& region : result.initial) {
    for (int index = 0; region.state.body == body && index < power(2, result.domain.dimension); ++index) {
      Vec3 corner{};
      for (int d = 0; d < 3; ++d)
        corner[d] = ((index >> d) % 2 == 0 ? result.domain.lower : result.domain.upper)[d];
      const double pressure = region.state.pressure(corner, 0);
      if (!(pressure > 0)) return 0;
      least = std::min(least.value_or(pressure), pressure);
    }
  }
  return least.value_or(0);
}

void drop_replaced_defaults(Node& node, const StateFormulas& state) {
  const bool is_shocked = node.find("shock") != nullptr;
  std::erase_if(node.items, [&](const Node& item) {
    return item.is_default &&
           (is_shocked ||
            (item.key == "density" && (state.derives_density || item.number() != state.density({}, 0))) ||
            (item.key == "pressure" && !state.pressure.is_zero()));
  });
}

}  // namespace

Vec3 SearchLattice::point(int index) const {
  Vec3 found{};
  for (int d = 0; d < domain.dimension; ++d, index /= across)
    found[d] = std::lerp(domain.lower[d], domain.upper[d], (index % across + 0.5) / across);
  return found;
}

ThermalState given_thermal_state(const Node& root, const Node& node) {
  const auto given = [&](const char* key) {
    const Node* item = node.find(key);
    return item != nullptr && !item->is_default ? std::optional(item->formula) : std::nullopt;
  };
  ThermalState state{given("density"), given("pressure"), given("temperature")};
  if (state.density && state.pressure && state.temperature)
    node["temperature"].fail("give at most two of density, pressure and temperature");
  if (const Node* ambient = root.find("ambient_pressure"); ambient != nullptr && lacks_pressure(state))
    state.pressure = ambient->formula;
  return state;
}

void set_thermal_state(const Node& root, ThermalState given, const Case& result, StateFormulas& state) {
  const model::Material& material = result.bodies[state.body].material;
  state.density = given.density.value_or(Formula(material.reference.density));
  state.pressure = given.pressure.value_or(Formula());
  if (!given.density && !given.temperature && !state.pressure.is_zero() &&
      keeps_temperature(root, state.body, result))
    given.temperature = Formula(material.temperature(material.reference.density, 0));
  state.temperature = given.temperature;
  state.derives_density = given.temperature && (given.pressure || (!given.density && !material.is_gas()) ||
                                                material.dense_scalars > 0);
}

void take_surrounding_pressures(const Node& root, Case& result) {
  const Node* ambient = root.find("ambient_pressure");
  if (ambient != nullptr && ambient->number() != 0 && result.has_void && !result.surface_pressure) {
    if (result.material.surface.is_diffuse())
      ambient->fail("is not supported with free_surface.treatment diffuse");
    result.surface_pressure = ambient->formula;
  }
  const std::vector<Node>& nodes = root["initial"].items;
  std::vector<bool> is_lacking(result.initial.size());
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    is_lacking[k] = lacks_pressure(given_thermal_state(root, nodes[k])) &&
                    nodes[k].find("shock") == nullptr &&
                    !result.bodies[result.initial[k].state.body].material.is_gas();
  }
  if (result.material_count() == 1 || std::ranges::count(is_lacking, true) == 0) return;

  const Surroundings surroundings(result, is_lacking);
  bool has_warned = false;
  for (int k = 0; k < std::ssize(nodes); ++k) {
    if (const auto* fluid = surroundings.fluid_around(k); fluid != nullptr && is_ambient(result, k, *fluid)) {
      const StateFormulas& source = result.initial[fluid->region].state;
      ThermalState given = given_thermal_state(root, nodes[k]);
      given.pressure =
          source.temperature && !source.derives_density ? Formula(fluid->pressure) : source.pressure;
      set_thermal_state(root, given, result, result.initial[k].state);
    } else if (const auto* other = surroundings.pressing_on(k);
               other != nullptr && is_ambient(result, k, *other) && !std::exchange(has_warned, true)) {
      warn_of_missing_pressure(k, *other, result);
    }
  }
}

// A cavity closes without a trace, so the pressure is only cut off, and the body needs neither damage nor
// void.
void set_cavitation(const Node& root, Case& result) {
  for (int body = 0; body < result.material_count(); ++body) {
    const Node* margin = material_node(root, body).find("cavitation_margin");
    if (margin == nullptr) continue;
    model::Material& material = result.bodies[body].material;
    if (material.is_gas()) margin->fail("a gas does not cavitate; remove it, or set it to null");
    if (material_node(root, body).find("spall_strength") == nullptr)
      material.spall_strength = std::max(0., margin->number() - least_initial_pressure(result, body));
  }
  result.material = result.bodies.front().material;
}

void drop_replaced_defaults(Node& root, const Case& result) {
  drop_default_scheme(root, result);
  for (Node& section : root.items) {
    for (std::size_t k = 0; section.key == "initial" && k < section.items.size(); ++k)
      drop_replaced_defaults(section.items[k], result.initial[k].state);
    for (int side = 0; section.key == "boundaries" && side < 2 * result.domain.dimension; ++side) {
      for (Node& node : section.items) {
        if (result.boundaries[side].gives_material() && &node == &condition_of(section, side))
          drop_replaced_defaults(node, result.boundaries[side].state);
      }
    }
  }
}

}  // namespace panta::config

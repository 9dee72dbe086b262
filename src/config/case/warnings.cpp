// What a valid case may not mean.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/build.hpp"

namespace panta::config {
namespace {

/// Shear stress follows the strain rate only after the Maxwell time ν/c_s², in which a shear wave travels
/// ν/c_s. Unless both are small against the run and the domain, the material is no viscous fluid.
void warn_of_slow_shear(const Node& material, const model::Material& fluid, Case& result) {
  const Node* viscosity = material.find("viscosity");
  if (viscosity == nullptr || viscosity->is_map() || viscosity->number() == 0) return;
  const double nu = viscosity->number() / fluid.reference.density;
  double size = 0;
  for (int d = 0; d < 3; ++d) size = max(size, result.domain.upper[d] - result.domain.lower[d]);
  const double needed = max(10 * nu / size, result.time.end > 0 ? sqrt(10 * nu / result.time.end) : 0);
  if (fluid.shear_speed >= needed) return;
  result.warnings.push_back(fmt::format(
      "{}: {} is too low for the viscous limit: stress relaxes in a time of {:.3g}, so the "
      "material will act as "
      "viscoelastic. For a Newtonian fluid, raise it well above {:.3g}",
      material["shear_speed"].origin(), fluid.shear_speed, nu / square(fluid.shear_speed), needed));
}

/// With conduction the slowest sound is the isothermal one, c² − Γ² c_v T. Without it the equations are
/// ill-posed.
void warn_of_missing_isothermal_sound(const Node& material, const model::Material& solid, Case& result) {
  if (solid.heat_speed == 0 || !std::holds_alternative<model::MieGruneisen>(solid.eos)) return;
  const double gamma = solid.pressure(solid.reference.density, 1.) / solid.reference.density;
  const double thermal = square(gamma) * solid.reference.heat_capacity * solid.reference.temperature;
  if (thermal < solid.sound_speed_squared(solid.reference.density, 0)) return;
  result.warnings.push_back(fmt::format(
      "{}: gamma^2 * heat_capacity * reference_temperature is {:.3g}, not below sound_speed^2. Such a solid "
      "has no bulk modulus at constant temperature, and heat conduction makes it unstable",
      material["heat"].origin(), thermal));
}

/// What shows that a case is in other units than a material of the library, or nothing.
std::string sign_of_other_units(const Case& result, int body) {
  constexpr double most_density_ratio = 100, least_gas_pressure = 20, most_crossings = 1e3,
                   most_crossings_of_small_part = 1e5, largest_part = 0.5;
  const model::Material& material = result.bodies[body].material;
  for (const Region& region : result.initial) {
    const StateFormulas& state = region.state;
    if (state.body != body || state.temperature) continue;
    const double density = state.density({}, 0), pressure = state.pressure({}, 0);
    if (!material.is_gas() && state.density.is_constant() &&
        density * most_density_ratio < material.reference.density)
      return fmt::format("a density of {:g}", density);
    if (material.is_gas() && state.pressure.is_constant() && pressure < least_gas_pressure &&
        density * most_density_ratio > material.reference.density)
      return fmt::format("a pressure of {:g} at a density of {:g}", pressure, density);
  }
  const double size = result.domain.upper[0] - result.domain.lower[0];
  if (material.strain_scalar >= 0 &&
      result.time.end * material.shear_speed >
          (size > largest_part ? most_crossings : most_crossings_of_small_part) * size)
    return fmt::format("a domain of {:g} m and a run of {:g} s", size, result.time.end);
  return {};
}

void warn_of_other_units(const Node& material, int body, Case& result) {
  if (const std::string sign = material.is_from_library ? sign_of_other_units(result, body) : "";
      !sign.empty())
    result.warnings.push_back(fmt::format(
        "{}: the library is in SI units, but with {} this case seems not to be", material.origin(), sign));
}

void warn_of_large_step(const Node& cfl, Case& result) {
  if (cfl.number() <= 1) return;
  result.warnings.push_back(
      fmt::format("{}: {} is above the scheme's stable limit of 1", cfl.origin(), cfl.number()));
}

/// Only shear stress can make a material follow a wall.
void warn_of_inviscid_no_slip(const Node& root, Case& result) {
  if (std::ranges::any_of(result.bodies, [](const Body& body) { return body.material.shear_speed > 0; }))
    return;
  std::vector<const Node*> walls;
  for (int side = 0; side < 2 * result.domain.dimension; ++side) {
    if (result.boundaries[side].type == Boundary::Type::no_slip)
      walls.push_back(&condition_of(root["boundaries"], side));
  }
  for (int body = result.material_count(); body < std::ssize(result.bodies); ++body) {
    if (const Node& obstacle = root["obstacles"][result.bodies[body].name];
        obstacle["type"].text == "no_slip")
      walls.push_back(&obstacle);
  }
  if (walls.empty()) return;
  result.warnings.push_back(fmt::format(
      "{}: an inviscid fluid cannot stick to a no_slip wall, so any drag there is the mesh's own. Give "
      "material.viscosity and material.shear_speed, or choose wall",
      walls.front()->origin()));
}

void warn_of_obstacle_in_time(const Node& root, Case& result) {
  for (int body = result.material_count(); body < std::ssize(result.bodies); ++body) {
    if (const Node& where = root["obstacles"][result.bodies[body].name]["where"]; where.formula.uses_time())
      result.warnings.push_back(
          fmt::format("{}: holds at t = 0 only; to move the obstacle, give it a velocity", where.origin()));
  }
}

/// Whether a region covers any point of a lattice in a box, as far as that lies in the domain.
bool has_material(const Case& result, const Vec3& lower, const Vec3& upper) {
  const int dimension = result.domain.dimension, across = dimension < 3 ? 201 : 41;
  for (int index = 0; index < power(across, dimension); ++index) {
    Vec3 point{};
    for (int d = 0, rest = index; d < dimension; ++d, rest /= across)
      point[d] = std::lerp(lower[d], upper[d], rest % across / (across - 1.));
    if (const int region = result.region_near(point);
        region >= 0 && !result.initial[region].state.alpha.is_zero())
      return true;
  }
  return false;
}

void warn_of_loads_on_void(const Node& root, Case& result) {
  if (!result.has_void) return;
  const Domain& domain = result.domain;
  for (const Source& source : result.sources) {
    if (!source.at) continue;
    Vec3 lower = *source.at, upper = lower;
    for (int d = 0; d < domain.dimension; ++d) {
      const double reach = 2 * (domain.upper[d] - domain.lower[d]) / result.mesh.cells[d];
      lower[d] -= reach, upper[d] += reach;
    }
    if (!has_material(result, lower, upper))
      result.warnings.push_back(
          fmt::format("{}: lies in the void, and gives nothing until material comes there", source.origin));
  }
  for (int side = 0; side < 2 * domain.dimension; ++side) {
    const Boundary& given = result.boundaries[side];
    if (given.type != Boundary::Type::traction ||
        (given.pressure.is_zero() && std::ranges::all_of(given.traction, &Formula::is_zero)))
      continue;
    Vec3 lower = domain.lower, upper = domain.upper;
    lower[side / 2] = upper[side / 2] = (side % 2 == 0 ? domain.lower : domain.upper)[side / 2];
    if (!result.surface_pressure && !has_material(result, lower, upper))
      result.warnings.push_back(
          fmt::format("{}: no material touches this side, so nothing bears its load; free_surface.pressure "
                      "loads a surface",
                      condition_of(root["boundaries"], side).origin()));
  }
}

/// Whether two sides that meet have different pressures in the middle of their edge, at some time.
bool pressures_differ(const Case& result, int first, int second) {
  constexpr int times = 100;
  constexpr double round_off = 1e-9;
  const Domain& domain = result.domain;
  Vec3 point{};
  for (int d = 0; d < 3; ++d) point[d] = (domain.lower[d] + domain.upper[d]) / 2;
  for (const int side : {first, second})
    point[side / 2] = (side % 2 == 0 ? domain.lower : domain.upper)[side / 2];
  const int region = result.region_near(point);
  if (region < 0) return false;
  const model::Material& material = result.bodies[result.initial[region].state.body].material;
  if (result.is_solid(material)) return false;
  for (int k = 0; k <= times; ++k) {
    const double one = result.boundaries[first].pressure(point, result.time.end * k / times),
                 other = result.boundaries[second].pressure(point, result.time.end * k / times);
    if (std::abs(one - other) > round_off * std::abs(one)) return true;
  }
  return false;
}

/// A fluid is driven around such a corner by Δp/ρr at the distance r, and no side takes a dynamic pressure.
void warn_of_short_circuit(const Node& root, Case& result) {
  const auto is_loaded = [&](int side) { return result.boundaries[side].type == Boundary::Type::traction; };
  for (int first = 0; first < 2 * result.domain.dimension; ++first) {
    for (int second = first / 2 * 2 + 2; is_loaded(first) && second < 2 * result.domain.dimension; ++second) {
      if (!is_loaded(second) || !pressures_differ(result, first, second)) continue;
      result.warnings.push_back(fmt::format(
          "{}: meets another traction side with a different pressure, so the fluid will rush around that "
          "corner ever faster. Give both the same pressure there, or make one a wall",
          condition_of(root["boundaries"], first).origin()));
      return;
    }
  }
}

}  // namespace

void add_warnings(const Node& root, Case& result) {
  for (int body = 0; body < result.material_count(); ++body) {
    warn_of_other_units(material_node(root, body), body, result);
    warn_of_slow_shear(material_node(root, body), result.bodies[body].material, result);
    warn_of_missing_isothermal_sound(material_node(root, body), result.bodies[body].material, result);
  }
  warn_of_inviscid_no_slip(root, result);
  warn_of_obstacle_in_time(root, result);
  warn_of_loads_on_void(root, result);
  warn_of_short_circuit(root, result);
  warn_of_large_step(root["time"]["cfl"], result);
}

}  // namespace panta::config

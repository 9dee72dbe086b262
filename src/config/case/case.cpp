// Initial and boundary data at a point, checked as they are evaluated.
#include "panta/config/case.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "panta/core/error.hpp"
#include "panta/model/laws.hpp"

namespace panta::config {
namespace {

std::string position_text(const Vec3& position) {
  return fmt::format("(x, y, z) = ({:.9g}, {:.9g}, {:.9g})", position[0], position[1], position[2]);
}

std::string value_text(double value) { return std::isnan(value) ? "NaN" : fmt::format("{:.9g}", value); }

std::string origin_of(const StateFormulas& state, const std::string& key) {
  for (const auto& [name, origin] : state.key_origins) {
    if (name == key) return origin;
  }
  return state.origin + "." + key;
}

Vec3 motion_at(const VectorFormula& motion, double time, const std::string& obstacle, const char* key) {
  const Vec3 value{motion[0]({}, time), motion[1]({}, time), motion[2]({}, time)};
  if (!std::isfinite(dot(value, value)))
    throw input_error(fmt::format("obstacles.{}.{} is not finite at time {:.6g}", obstacle, key, time));
  return value;
}

/// Evaluates the formulas of one state at one point, and says where they fail.
struct Sampler {
  const StateFormulas& state;
  Vec3 position;
  double time;
  bool may_be_uniform = false;                                    ///< if it is, the position is not to blame
  const FunctionRef<double(const Formula&)>* value_of = nullptr;  ///< null if they are yet to be evaluated

  [[noreturn]] void refuse(const char* key, const std::string& found, const std::string& rule) const {
    const std::string where = may_be_uniform && state.is_constant()
                                  ? ""
                                  : fmt::format(" at {}, t = {:.9g}", position_text(position), time);
    throw input_error(fmt::format("{}: {}{}; {}", origin_of(state, key), found, where, rule));
  }

  double scalar(const Formula& formula, const char* key) const {
    const double value = value_of != nullptr ? (*value_of)(formula) : formula(position, time);
    if (!std::isfinite(value)) refuse(key, "is " + value_text(value), "it must be finite");
    return value;
  }

  Vec3 vector(const VectorFormula& formulas, const char* key) const {
    return {scalar(formulas[0], key), scalar(formulas[1], key), scalar(formulas[2], key)};
  }

  /// By Newton's method in its logarithm, from the reference density. Bisection takes it across a change of
  /// phase.
  double density_at(const model::Material& material, double pressure, double temperature) const {
    constexpr double step = 1e-6, largest_change = 0.5;
    double density = material.reference.density, low = 0, high = INFINITY;
    for (int iteration = 0; iteration < 200; ++iteration) {
      const double here = material.pressure_at_temperature(density, temperature),
                   slope =
                       (material.pressure_at_temperature(density * (1 + step), temperature) - here) / step;
      (here < pressure ? low : high) = density;
      const double change =
          slope > 0 ? (pressure - here) / slope : std::copysign(largest_change, pressure - here);
      density *= std::exp(std::clamp(change, -largest_change, largest_change));
      if (std::abs(change) < 1e-11) return density;
      if (density <= low || density >= high) density = std::sqrt(low * high);
    }
    refuse("temperature", "is " + value_text(temperature),
           "no density gives that at a pressure of " + value_text(pressure));
  }

  double positive_temperature() const {
    const double wanted = scalar(state.temperature.value(), "temperature");
    if (wanted <= 0) refuse("temperature", "is " + value_text(wanted), "it must be positive");
    return wanted;
  }

  void take_temperature(const model::Material& material, model::PointState& point) const {
    if (state.derives_density) {
      point.density = density_at(material, point.pressure, positive_temperature());
    } else {
      point.pressure = material.pressure_at_temperature(point.density, positive_temperature());
    }
  }

  /// Without a temperature, each component has its reference density.
  void take_fractions(const model::Material& material, model::PointState& point) const {
    constexpr double tolerance = 1e-6;
    const std::size_t count = state.fractions.size();
    double sum = 0;
    for (std::size_t k = 0; k < count; ++k) {
      const double share = point.scalars[count + k] = scalar(state.fractions[k], "fractions");
      if (share < 0) refuse("fractions", "has " + value_text(share), "none may be negative");
      sum += share;
    }
    if (std::abs(sum - 1) > tolerance) refuse("fractions", "add up to " + value_text(sum), "that must be 1");
    point.density = 0;
    for (std::size_t k = 0; k < count; ++k) {
      const model::Material& component = material.laws->components[k].second;
      const double share = point.scalars[count + k] /= sum;
      const bool is_warm = state.temperature && share > 0;
      point.density += point.scalars[k] =
          share * (is_warm ? density_at(component, point.pressure, positive_temperature())
                           : component.reference.density);
      if (share > 0 && !(component.sound_speed_squared(point.scalars[k] / share, point.pressure) > 0))
        refuse("pressure", "is " + value_text(point.pressure),
               "at this pressure " + material.laws->components[k].first + " has no sound speed");
    }
  }

  Mat3 distortion(double density_ratio) const {
    if (!state.distortion) {
      const double stretch = std::cbrt(density_ratio);
      return {{{stretch, 0, 0}, {0, stretch, 0}, {0, 0, stretch}}};
    }
    Mat3 a{};
    for (int i = 0; i < 3; ++i) a[i] = vector((*state.distortion)[i], "distortion");
    const double det = a[0][0] * (a[1][1] * a[2][2] - a[1][2] * a[2][1]) -
                       a[0][1] * (a[1][0] * a[2][2] - a[1][2] * a[2][0]) +
                       a[0][2] * (a[1][0] * a[2][1] - a[1][1] * a[2][0]);
    if (!(det > 0)) refuse("distortion", "has the determinant " + value_text(det), "it must be positive");
    return a;
  }
};

bool has_sound_speed(const model::Material& material, const model::PointState& state) {
  const double c2 = material.sound_speed_squared(state.density, state.pressure, state.scalars.data());
  return c2 > 0 && std::isfinite(c2);
}

bool any_component(const VectorFormula& formulas, bool (Formula::*property)() const) {
  return std::ranges::any_of(formulas, property);
}

bool stays_in_plane(const Boundary& boundary) {
  if (boundary.type == Boundary::Type::no_slip) return boundary.wall_velocity[2].is_zero();
  if (boundary.type == Boundary::Type::traction) return boundary.traction[2].is_zero();
  return boundary.type != Boundary::Type::state || boundary.state.is_planar();
}

bool acts_in_plane(const Source& source) {
  const auto& moment = source.moment;
  return source.force[2].is_zero() && moment[2][0].is_zero() && moment[2][1].is_zero() &&
         moment[0][2].is_zero() && moment[1][2].is_zero();
}

}  // namespace

model::PointState StateFormulas::at(const Vec3& position, double time,
                                    const model::Material& material) const {
  return at(position, time, material, [&](const Formula& formula) { return formula(position, time); });
}

model::PointState StateFormulas::at(const Vec3& position, double time, const model::Material& material,
                                    FunctionRef<double(const Formula&)> value_of) const {
  const Sampler sample{*this, position, time, true, &value_of};
  model::PointState state;
  state.density = sample.scalar(density, "density");
  if (state.density <= 0) sample.refuse("density", "is " + value_text(state.density), "it must be positive");
  state.pressure = sample.scalar(pressure, "pressure");
  if (!fractions.empty()) {
    sample.take_fractions(material, state);
  } else if (temperature) {
    sample.take_temperature(material, state);
  }
  if (!has_sound_speed(material, state)) {
    const std::string range = material.general_law() != nullptr ? material.general_law()->range() : "";
    sample.refuse("pressure", "is " + value_text(state.pressure),
                  "at this pressure and a density of " + value_text(state.density) +
                      " the material has no sound speed" +
                      (state.pressure <= 0 ? " (a gas needs a positive pressure)" : "") +
                      (range.empty() ? "" : "; " + range));
  }
  if (material.heat_speed > 0 && material.temperature(state.density, state.pressure) <= 0) {
    sample.refuse("pressure", "is " + value_text(state.pressure),
                  "at this pressure and a density of " + value_text(state.density) +
                      " the temperature is not positive, which heat conduction needs");
  }
  state.velocity = sample.vector(velocity, "velocity");
  state.distortion = sample.distortion(state.density / material.reference.density);
  state.thermal_impulse = sample.vector(thermal_impulse, "thermal_impulse");
  if (has_flaws)
    state.scalars[material.laws->fracture.value().flaw_scalar] =
        material.laws->fracture.value().flaw_at(position);
  const double share = sample.scalar(alpha, "alpha");
  if (share < 0 || share > 1) sample.refuse("alpha", "is " + value_text(share), "it must be from 0 to 1");
  state.alpha = material.surface.stored_alpha(share);
  return state;
}

void StateFormulas::for_each_formula(FunctionRef<void(const Formula&)> visit) const {
  visit(density);
  visit(pressure);
  if (temperature) visit(*temperature);
  std::ranges::for_each(velocity, visit);
  for (int i = 0; distortion && i < 3; ++i) std::ranges::for_each((*distortion)[i], visit);
  std::ranges::for_each(thermal_impulse, visit);
  std::ranges::for_each(fractions, visit);
  visit(alpha);
}

bool StateFormulas::any_formula(bool (Formula::*property)() const) const {
  bool found = has_flaws && property == &Formula::uses_position;
  for_each_formula([&](const Formula& formula) { found = found || (formula.*property)(); });
  return found;
}

bool StateFormulas::is_planar() const {
  if (!velocity[2].is_zero() || !thermal_impulse[2].is_zero()) return false;
  if (!distortion) return true;
  const auto& a = *distortion;
  return a[0][2].is_zero() && a[1][2].is_zero() && a[2][0].is_zero() && a[2][1].is_zero();
}

Vec3 Boundary::wall_velocity_at(const Vec3& position, double time) const {
  return Sampler{state, position, time}.vector(wall_velocity, "velocity");
}

Vec3 Boundary::load_at(int side, const Vec3& position, double time) const {
  const Sampler sample{state, position, time};
  if (temperature) {
    const double value = sample.scalar(*temperature, "temperature");
    if (value <= 0) sample.refuse("temperature", "is " + value_text(value), "it must be positive");
    return {value, 0, 0};
  }
  Vec3 flux = sample.vector(traction, "traction");
  for (double& component : flux) component *= side % 2 == 0 ? 1 : -1;
  flux[side / 2] += sample.scalar(pressure, "pressure");
  return flux;
}

model::GivenFlow<double> Boundary::flow_at(int side, const Vec3& position, double time,
                                           const model::Material& material) const {
  const Sampler sample{state, position, time};
  if (is_outlet()) return {.pressure = sample.scalar(pressure, "pressure")};
  const model::PointState given = state.at(position, time, material);
  const model::GivenFlow<double> found{
      .velocity = given.velocity,
      .mass_flux = sample.scalar(mass_flux, "mass_flux"),
      .pressure = given.pressure,
      .density = given.density,
      .temperature = state.temperature ? sample.scalar(*state.temperature, "temperature") : 0,
      .alpha = given.alpha};
  const double inward = (side % 2 == 0 ? 1 : -1) * given.velocity[side / 2];
  if (flow != model::FlowType::velocity && !(inward > 0))
    sample.refuse("direction", "has the inward part " + value_text(inward), "it must point into the domain");
  const bool has_speed = flow == model::FlowType::velocity;
  const double speed = has_speed ? inward : state.temperature ? 0 : found.mass_flux / given.density;
  const double mach = speed / std::sqrt(material.sound_speed_squared(given.density, given.pressure));
  if (mach > 1 && given.alpha > model::FreeSurface::negligible) {
    sample.refuse(has_speed ? "velocity" : "mass_flux",
                  fmt::format("gives Mach {:.3g} against the initial pressure", mach),
                  "a supersonic inflow needs its pressure too, so choose the type state");
  }
  return found;
}

double Domain::volume() const {
  double volume = symmetry.full_angle();
  for (int d = 0; d < dimension; ++d)
    volume *= (upper[d] - lower[d]) * (d == symmetry.radial ? symmetry.mean_area(lower[d], upper[d]) : 1);
  return volume;
}

Vec3 Domain::nearest_to(Vec3 position) const {
  for (int d = 0; d < dimension; ++d) position[d] = std::clamp(position[d], lower[d], upper[d]);
  return position;
}

// The region just inside goes on beyond an absorbing side.
model::PointState Case::outer_state(int side, const Vec3& position, double when) const {
  return boundaries[side].is_absorbing ? initial_state_near(position)
                                       : boundaries[side].state.at(position, when, material);
}

int Case::region_near(const Vec3& position) const {
  Vec3 inside = position;
  for (int d = 0; d < domain.dimension; ++d) {
    const double hair = 1e-9 * (domain.upper[d] - domain.lower[d]);
    inside[d] = std::clamp(position[d], domain.lower[d] + hair, domain.upper[d] - hair);
  }
  int region = region_at(inside);
  if (region < 0 || !bodies[initial[region].state.body].is_obstacle) return region;
  // An obstacle may move away, and leaves what lies beneath it.
  const auto covers = [&](const Region& other) {
    return !bodies[other.state.body].is_obstacle && other.where(inside, 0) > 0;
  };
  while (region >= 0 && !covers(initial[region])) --region;
  return region;
}

model::PointState Case::initial_state_near(const Vec3& position) const {
  try {
    if (const int region = region_near(position); region >= 0 && !leaves_out(region, position))
      return initial[region].state.at(position, 0, material);
  } catch (const Error&) {
    if (region_near(position) == region_at(domain.nearest_to(position))) throw;  // else an obstacle hides it
  }
  return {.alpha = material.surface.stored_alpha(0),
          .density = material.reference.density,
          .pressure = material.void_pressure()};
}

bool Case::side_has(int side, bool (Formula::*property)() const) const {
  const Boundary& given = boundaries[side];
  if (given.is_absorbing) {
    return property == &Formula::uses_position && std::ranges::any_of(initial, [&](const Region& region) {
             return region.where.uses_position() || region.state.any_formula(property);
           });
  }
  return given.state.any_formula(property) || any_component(given.wall_velocity, property) ||
         (given.pressure.*property)() || (given.mass_flux.*property)() ||
         any_component(given.traction, property) || (given.temperature && (*given.temperature.*property)());
}

int Case::region_at(const Vec3& position) const {
  for (int index = static_cast<int>(initial.size()) - 1; index >= 0; --index) {
    const Region& region = initial[index];
    const double truth = region.where(position, 0);
    if (truth == 0) continue;
    // A sum of conditions is one too, but a distance such as x − 0.5 would hold almost everywhere.
    if (truth > 0 && truth == std::floor(truth)) return index;
    Sampler{region.state, position, 0}.refuse("where", "is " + value_text(truth),
                                              "it must be a condition, such as x < 0.5");
  }
  if (has_void) return -1;
  throw input_error(fmt::format(
      "{}: no region covers {}; a first region without 'where' would fill the rest of the domain{}",
      initial_origin, position_text(position),
      names_bodies ? ", and 'free_surface: {}' would leave it void" : ""));
}

bool Bounds::meets(const Bounds& other) const {
  const auto overlaps = [&](int d) { return lower[d] <= other.upper[d] && other.lower[d] <= upper[d]; };
  return overlaps(0) && overlaps(1) && overlaps(2);
}

bool Body::turns() const { return !std::ranges::all_of(angular_velocity, &Formula::is_zero); }

bool Body::moves() const { return turns() || !std::ranges::all_of(velocity, &Formula::is_zero); }

Vec3 Body::velocity_at(double time) const { return motion_at(velocity, time, name, "velocity"); }

Vec3 Body::angular_velocity_at(double time) const {
  return motion_at(angular_velocity, time, name, "angular_velocity");
}

Case Case::seen_by(int chosen) const {
  Case view = *this;
  view.resolved = view.resolved_in_folder = std::string();
  view.body = chosen;
  view.material = bodies[chosen].material;
  // The velocity stays, since it decides whether the case is planar.
  const auto empty = [&](StateFormulas& state) {
    if (state.body == chosen) return;
    state.density = Formula(view.material.reference.density);
    state.pressure = Formula(view.material.void_pressure());
    state.temperature.reset();
    state.fractions.clear();
    state.has_flaws = false;
    state.alpha = Formula(0.);
    state.key_origins =
        decltype(state.key_origins)();  // with many bodies, they would take most of the memory
  };
  for (Region& region : view.initial) empty(region.state);
  for (Boundary& boundary : view.boundaries) {
    if (boundary.gives_material()) empty(boundary.state);
  }
  return view;
}

bool Case::is_fluid(const model::Material& given) const {
  double extent = 0;
  for (int d = 0; d < 3; ++d) extent = std::max(extent, domain.upper[d] - domain.lower[d]);
  if (given.laws != nullptr && given.laws->relaxation &&
      std::holds_alternative<model::HerschelBulkley>(*given.laws->relaxation))
    return true;
  return given.relaxes_strain() && given.shear_speed * given.strain_relaxation_time / 6 < extent;
}

bool Case::has_rigid_wall() const {
  return std::ranges::any_of(boundaries, [](const Boundary& side) { return side.rigid.has_value(); });
}

bool Case::is_planar() const {
  return domain.dimension < 3 && gravity[2] == 0 && std::ranges::all_of(boundaries, stays_in_plane) &&
         std::ranges::all_of(sources, acts_in_plane) &&
         std::ranges::all_of(initial, &StateFormulas::is_planar, &Region::state);
}

model::VariableSet Case::variables_of(const model::Material& given) const {
  return {is_planar(), given.shear_speed > 0, given.heat_speed > 0, given.surface.exists(), given.scalars};
}

bool Case::may_have_void() const {
  const auto parts_from = [&](const model::Contact& law) { return !law.is_bonded && !law.pulls; };
  return has_void || material.can_fail() || material_count() > 1 || has_rigid_wall() ||
         std::any_of(contacts[0].begin() + 1, contacts[0].begin() + std::ssize(bodies), parts_from);
}

int Case::material_count() const {
  return static_cast<int>(std::ranges::count(bodies, false, &Body::is_obstacle));
}

bool Case::has_surface_loads() const {
  return surface_pressure || std::ranges::count(boundaries, Boundary::Type::traction, &Boundary::type) > 0;
}

bool Case::has_loads() const {
  const auto is_loaded = [](const Boundary& side) {
    return side.is_absorbing || side.flow || side.temperature || side.type == Boundary::Type::traction;
  };
  return !sources.empty() || bodies.back().is_obstacle || has_surface_loads() || surface_tension ||
         time.has_implicit_acoustics || std::ranges::any_of(boundaries, is_loaded);
}

std::vector<Field> Case::optional_fields() const {
  std::vector<Field> found;
  const int count = static_cast<int>(bodies.size());
  if (names_bodies || count > 1) {
    for (int k = 0; k < count; ++k) found.push_back({"alpha_" + bodies[k].name, model::field_count + k});
    found.push_back({"material", model::field_count + count});
  }
  const auto add_if_carried = [&](const model::FieldGroup& field, int model::Material::*scalar) {
    if (std::ranges::any_of(bodies, [&](const Body& each) { return each.material.*scalar >= 0; }))
      found.push_back({std::string(field.name), field.first});
  };
  add_if_carried(model::field::plastic_strain, &model::Material::strain_scalar);
  add_if_carried(model::field::damage, &model::Material::damage_scalar);
  for (const model::FieldGroup& field : {model::field::distension, model::field::vapour_fraction}) {
    const auto has = [&](const Body& each) {
      return std::ranges::count(each.fields, field.first, &model::FieldGroup::first) > 0;
    };
    if (std::ranges::any_of(bodies, has)) found.push_back({std::string(field.name), field.first});
  }
  for (int k = 0; k < std::ssize(components); ++k)
    found.push_back({"mass_fraction_" + components[k], model::field::mass_fractions.first + k});
  return found;
}

std::vector<Field> Case::fields() const {
  std::vector<Field> found = optional_fields();
  for (int place = model::common_field_count - 1; place >= 0; --place)
    found.insert(found.begin(), {model::field_name(place), place});
  for (const model::FieldGroup& group : output.fields) {
    for (int k = 0; group.first >= model::first_further_field && k < group.size; ++k)
      found.push_back({model::component_name(group, k), group.first + k});
  }
  for (Field& field : output.named_fields()) found.push_back(std::move(field));
  return found;
}

bool Output::needs(const model::FieldGroup& group) const {
  return std::ranges::count(further, group.first, &model::FieldGroup::first) > 0;
}

std::vector<Field> Output::named_fields() const {
  std::vector<Field> found;
  found.reserve(derived.size() + peaks.size() + means.size());
  for (int k = 0; k < std::ssize(derived); ++k)
    found.push_back({derived[k].name, model::first_derived_field + k});
  for (int k = 0; k < std::ssize(peaks); ++k)
    found.push_back({"peak_" + peaks[k].name, model::field::peaks.first + k});
  for (int k = 0; k < std::ssize(means); ++k) found.push_back({"mean_" + means[k].name, first_mean() + k});
  return found;
}

}  // namespace panta::config

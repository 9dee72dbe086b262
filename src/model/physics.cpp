#include "panta/model/physics.hpp"

#include <fmt/format.h>

#include "kernel_sets.hpp"
#include "panta/model/laws.hpp"

namespace panta::model {

namespace {

std::string reason(const Material& material, const FieldValues& values, double sound_speed_squared) {
  const double density = values[field::density.first];
  const double alpha = values[field::alpha.first];
  if (material.laws != nullptr && !material.laws->fault().empty() &&
      !std::isfinite(values[field::distortion.first]))
    return material.laws->fault();
  if (alpha <= material.surface.least_alpha() || alpha >= material.surface.most_alpha())
    return fmt::format("alpha, {:.6g}, is out of bounds", alpha);
  if (density <= 0) return "density is not positive";
  for (int index = 0; index < named_field_count; ++index) {
    if (!std::isfinite(values[index])) return field_name(index) + " is not finite";
  }
  if (determinant(Tensor<double, 3>::load(&values[field::distortion.first])) <= 0) {
    return "distortion has no positive determinant";
  }
  if (sound_speed_squared <= 0) {
    const std::string range = material.general_law() != nullptr ? material.general_law()->range() : "";
    return range.empty() ? "pressure and density give no real sound speed"
                         : "the state is out of range: " + range;
  }
  if (material.heat_speed > 0 && values[field::temperature.first] <= 0) return "temperature is not positive";
  return "the signal speed is not finite";
}

}  // namespace

void Physics::set_primitive(const PointState& state, Pack* primitive, int index) const {
  const VariableSet& v = variables_;
  const auto set = [&](int variable, double value) { lane(primitive[variable], index) = value; };
  set(VariableSet::density(), state.density);
  set(v.pressure(), state.pressure);
  for (int i = 0; i < v.scalars; ++i) set(v.scalar(i), state.scalars[i]);
  if (v.has_alpha) set(v.alpha(), state.alpha);
  if (v.has_distortion) set(v.distortion(2, 2), state.distortion[2][2]);
  for (int i = 0; i < v.components(); ++i) {
    set(VariableSet::velocity(i), state.velocity[i]);
    if (v.has_heat) set(v.impulse(i), state.thermal_impulse[i]);
    for (int j = 0; v.has_distortion && j < v.components(); ++j)
      set(v.distortion(i, j), state.distortion[i][j]);
  }
}

Pack Physics::sound_speed_squared(const Pack* state) const {
  const Loading at = loading(state, false);
  const Density<Pack> rho{at.density, 1. / at.density,
                          variables_.scalars > 0 ? state + variables_.scalar() : nullptr,
                          1. / state[VariableSet::mass()]};
  return material_.sound_speed_squared_at(rho, at.energy, at.pressure);
}

std::string Physics::describe_fault(const Pack* state, int index) const {
  std::array<Pack, field_count> packs;
  fields(state, packs);
  FieldValues values;
  read_lane(packs.data(), index, values);
  const double* velocity = &values[field::velocity.first];
  return fmt::format("{} (density {:.6g}, pressure {:.6g}, velocity [{:.6g}, {:.6g}, {:.6g}])",
                     reason(material_, values, lane(sound_speed_squared(state), index)),
                     values[field::density.first], values[field::pressure.first], velocity[0], velocity[1],
                     velocity[2]);
}

std::unique_ptr<const Physics> make_physics(const Material& material, VariableSet variables) {
  auto kernels =
      variables.planar ? make_planar_physics(material, variables) : make_spatial_physics(material, variables);
  return variables.scalars == 0 ? std::move(kernels) : with_carried_scalars(std::move(kernels), variables);
}

}  // namespace panta::model

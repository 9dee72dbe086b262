#include "panta/solver/boundary_values.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <limits>
#include <utility>

#include "panta/loads/sources.hpp"
#include "panta/solver/outlet_waves.hpp"

namespace panta::solver {

namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// The primitive state in which an inlet's material drives the occupant as a piston does.
std::array<Pack, model::max_variables> entering_state(const SchemeBase& scheme, const model::FlowSide& side,
                                                      const model::GivenFlow<Pack>& flow,
                                                      const Occupant& occupant) {
  const model::VariableSet& set = scheme.set;
  std::array<Pack, model::max_variables> state{};
  copy_packs((side.type == model::FlowType::velocity ? flow.velocity : occupant.velocity).data(),
             set.components(), &state[model::VariableSet::velocity(0)]);
  Pack& across = state[model::VariableSet::velocity(side.normal)];
  if (side.type == model::FlowType::mass_flux) across = -side.outward * flow.mass_flux / flow.density;
  const Pack pressure =
      occupant.pressure + side.outward * occupant.impedance * (occupant.velocity[side.normal] - across);
  state[set.pressure()] = select(Mask(scheme.is_gas) && pressure <= Pack(0.), flow.pressure, pressure);
  state[model::VariableSet::density()] = flow.density;
  for (int i = 0; set.has_distortion && i < 3; ++i)
    state[set.distortion(i, i)] = inverse_cbrt(scheme.setup.material.reference.density / flow.density);
  state[set.alpha()] = Pack(1.);
  return state;
}

}  // namespace

void BoundaryValues::read_state(int side, const Vec3& position, double time, Pack* primitive, int index) {
  for (const bool on_side : {false, true}) {
    try {
      const Vec3 point = on_side ? scheme_.setup.domain.nearest_to(position) : position;
      return scheme_.physics->set_primitive(scheme_.setup.outer_state(side, point, time), primitive, index);
    } catch (const Error& error) {
      if (on_side && !error_) error_ = error;
    }
  }
  for (int k = 0; k < scheme_.variables; ++k) lane(primitive[k], index) = not_a_number;
}

void BoundaryValues::read_vector(FunctionRef<Vec3()> given, std::array<Pack, 3>& vector, int index) {
  Vec3 value{not_a_number, not_a_number, not_a_number};
  try {
    value = given();
  } catch (const Error& error) {
    if (!error_) error_ = error;
  }
  write_lane(value, vector.data(), index);
}

void BoundaryValues::read_wall_velocity(int side, const Vec3& position, double time,
                                        std::array<Pack, 3>& velocity, int index) {
  const config::Case& setup = scheme_.setup;
  read_vector(
      [&] { return setup.boundaries[side].wall_velocity_at(setup.domain.nearest_to(position), time); },
      velocity, index);
}

void BoundaryValues::read_load(int side, const Vec3& position, double time, std::array<Pack, 3>& load,
                               int index) {
  const config::Case& setup = scheme_.setup;
  read_vector([&] { return setup.boundaries[side].load_at(side, setup.domain.nearest_to(position), time); },
              load, index);
}

void BoundaryValues::read_flow(int side, const Vec3& position, double time, model::GivenFlow<Pack>& flow,
                               int index) {
  const config::Case& setup = scheme_.setup;
  const Vec3 point = setup.domain.nearest_to(position);
  try {
    model::GivenFlow<double> given = setup.boundaries[side].flow_at(side, point, time, setup.material);
    if (scheme_.outlet_waves != nullptr) given.sound = scheme_.outlet_waves->at(side, point);
    flow.pair_with(given, [&](Pack& values, double value) { lane(values, index) = value; });
  } catch (const Error& error) {
    if (!error_) error_ = error;
    flow.pair_with(flow, [&](Pack& values, const Pack& /*same*/) { lane(values, index) = not_a_number; });
  }
}

model::FlowSide BoundaryValues::flow_side(int side, int normal, double outward) const {
  const config::Boundary& boundary = scheme_.setup.boundaries[side];
  return {boundary.flow.value_or(model::FlowType::outlet), boundary.state.temperature.has_value(),
          scheme_.flux, normal, outward};
}

void BoundaryValues::flow_beyond(int side, const model::GivenFlow<Pack>& flow, const Pack& fraction,
                                 const Pack* material, const Occupant& occupant, Pack* beyond) const {
  const model::VariableSet& set = scheme_.set;
  const bool is_inlet = scheme_.setup.boundaries[side].is_inlet();
  const model::FlowSide how = flow_side(side, side / 2, side % 2 == 0 ? -1 : 1);
  scheme_.physics->to_primitive(material, 1, beyond);
  constexpr double sliver = 0.1;  // of the other body, whose waves it then has in place of its own
  if (is_inlet)
    copy_where(fraction < sliver * occupant.fraction, entering_state(scheme_, how, flow, occupant).data(),
               scheme_.variables, beyond);
  model::flow_state(*scheme_.physics, how, flow, beyond);
  beyond[set.alpha()] = is_inlet ? flow.alpha : fraction;
  const Mask is_void = beyond[set.alpha()] <= Pack(model::FreeSurface::negligible);
  scheme_.physics->to_conserved(beyond, 1, beyond);
  copy_where(is_void, scheme_.void_state.data(), scheme_.variables, beyond);
}

double BoundaryValues::surface_pressure(const Vec3& position, double time) {
  const std::optional<config::Formula>& given = scheme_.setup.surface_pressure;
  const double pressure = given ? (*given)(position, time) : 0;
  if (!std::isfinite(pressure) && !error_) {
    error_ =
        input_error(fmt::format("free_surface.pressure is {} at ({:.6g}, {:.6g}, {:.6g}) and time {:.6g}",
                                pressure, position[0], position[1], position[2], time));
  }
  return pressure;
}

void BoundaryValues::report_bad_formula() {
  if (const auto error = std::exchange(error_, std::nullopt)) throw Error(*error);
  scheme_.sources->report_bad_formula();
}

}  // namespace panta::solver

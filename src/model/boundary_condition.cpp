#include "panta/model/boundary_condition.hpp"

#include "panta/model/boundary.hpp"

namespace panta::model {

namespace {

/// The image has the velocity 2 v_wall − v.
std::array<Pack, 3> twice(std::array<Pack, 3> velocity) {
  for (Pack& component : velocity) component += component;
  return velocity;
}

}  // namespace

void outer_trace(const Physics& physics, Flux flux, BoundaryType type, double outward, const Pack* own,
                 const BoundaryData& data, Pack* outer) {
  if (type == BoundaryType::open) return physics.open_trace(flux, own, data.inner(), outward, outer);
  if (type == BoundaryType::state) return data.given(outer);
  mirror_trace(physics.variables(), type == BoundaryType::wall, own, outer);
  if (type == BoundaryType::no_slip) boost_trace(physics.variables(), twice(data.wall_velocity()), outer);
}

void outer_state(const VariableSet& set, BoundaryType type, int normal, const Pack* twin,
                 const BoundaryData& data, Pack* outer) {
  if (type == BoundaryType::open) return copy_packs(data.inner(), set.count(), outer);
  if (type == BoundaryType::state) return data.given(outer);
  for (int k = 0; k < set.count(); ++k)
    outer[k] = twin[k] * wall_parity(set, k, normal, type == BoundaryType::wall);
  if (type == BoundaryType::no_slip) boost_state(set, twice(data.wall_velocity()), outer);
}

}  // namespace panta::model

#include "panta/solver/system.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace panta::solver {

namespace {

bool stays_in_plane(const config::Boundary& boundary) {
  using Type = config::Boundary::Type;
  if (boundary.type == Type::no_slip) return boundary.wall_velocity[2].is_zero();
  return boundary.type != Type::state || boundary.state.is_planar();
}

}  // namespace

model::VariableSet reduced_variables(const config::Case& setup) {
  const bool planar = setup.domain.dimension < 3 && setup.gravity[2] == 0 &&
                      std::all_of(setup.boundaries.begin(), setup.boundaries.end(), stays_in_plane) &&
                      std::all_of(setup.initial.begin(), setup.initial.end(),
                                  [](const auto& region) { return region.state.is_planar(); });
  return {planar, setup.material.shear_speed > 0, setup.material.heat_speed > 0, false};
}

bool is_fluid(const config::Case& setup) {
  double extent = 0;
  for (int d = 0; d < 3; ++d) extent = std::max(extent, setup.domain.upper[d] - setup.domain.lower[d]);
  const model::Material& material = setup.material;
  return material.relaxes_strain() && material.shear_speed * material.strain_relaxation_time / 6 < extent;
}

std::string describe(const model::VariableSet& variables) {
  return fmt::format("{}{}{}{} ({} variables)", variables.planar ? "planar " : "",
                     variables.has_distortion ? "GPR" : "Euler",
                     variables.has_heat ? " with heat conduction" : "",
                     variables.has_alpha ? ", free surface" : "", variables.count());
}

}  // namespace panta::solver

#include "panta/diagnostics/floored_totals.hpp"

#include <cmath>

namespace panta::diagnostics {

bool had_floored_totals(const config::Case& setup) {
  return setup.bodies.size() == 1 && setup.material.surface.is_sharp() && !setup.material.is_gas();
}

// With the floor's mass M = ε ρ0 V, and its energy e0 for a unit mass, the floored totals are
// m' = (1 − 2ε) m + M, p' = (1 − ε) p and E' = (1 − ε) E + e0 (M − ε m). In the accounts of changes M drops
// out.
solver::Totals without_floor(solver::Totals floored, const config::Case& setup) {
  const model::Material& material = setup.material;
  const double floor = material.surface.floor, density = material.reference.density;
  const double rest_energy = material.energy(density, 0.);
  const auto restore = [&](double true_mass, double floor_mass, Vec3& momentum, double& energy) {
    energy = (energy - rest_energy * (floor_mass - floor * true_mass)) / (1 - floor);
    for (double& component : momentum) component /= 1 - floor;
  };
  floored.mass = floored.body_mass;
  floored.void_mass /= 1 - 2 * floor;
  floored.supplied_mass /= 1 - 2 * floor;
  floored.kinetic_energy /= 1 - floor;
  restore(floored.mass, floor * density * setup.domain.volume(), floored.momentum, floored.energy);
  restore(floored.void_mass, 0, floored.void_momentum, floored.void_energy);
  restore(floored.supplied_mass, 0, floored.supplied_momentum, floored.supplied_energy);
  return floored;
}

// The mass alone cannot tell, since the floor leaves that of a half-filled domain as it is.
bool shows_floor(const solver::Totals& recorded, const solver::Totals& actual, const config::Case& setup) {
  const double floor = setup.material.surface.floor;
  return recorded.mass != recorded.body_mass ||
         std::abs(recorded.kinetic_energy - (1 - floor) * actual.kinetic_energy) <
             floor / 2 * actual.kinetic_energy;
}

}  // namespace panta::diagnostics

#include "panta/solver/system.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace panta::solver {

model::VariableSet reduced_variables(const config::Case& setup) { return setup.variables_of(setup.material); }

bool has_low_mach_flux(const config::Case& setup) {
  return setup.scheme.method == config::Scheme::Method::fv && setup.scheme.degree > 0 &&
         !setup.material.surface.exists() && !setup.is_solid(setup.material);
}

double tensile_limit_modulus(const model::Material& material) {
  if (material.general_law() != nullptr && material.can_fail()) return 0;  // it tears or boils by itself
  return model::modulus_at_tensile_limit * material.modulus_at_rest();
}

Totals as_reported(Totals stored, const config::Case& setup) {
  const model::Material& material = setup.material;
  const double floor = material.surface.floor, density = material.reference.density;
  const double floor_mass = floor * density * setup.domain.volume();
  for (int d = 0; d < 3; ++d) {
    if (!setup.domain.symmetry.is_across_axis(d)) continue;  // around the revolution these cancel
    stored.momentum[d] = stored.void_momentum[d] = stored.supplied_momentum[d] = 0;
    for (BodyTotals& body : stored.bodies) body.momentum[d] = body.force[d] = body.torque[d] = 0;
    for (Vec3& force : stored.contact_forces) force[d] = 0;
  }
  stored.body_mass =
      material.surface.is_diffuse() ? (stored.mass - floor_mass) / (1 - 2 * floor) : stored.mass;
  if (setup.bodies.size() == 1)
    stored.bodies[0] = {stored.body_mass, stored.momentum, stored.kinetic_energy, stored.void_mass};
  return stored;
}

std::string describe(const model::VariableSet& variables) {
  return fmt::format("{}{}{}{} ({} variables)", variables.planar ? "in-plane " : "",
                     variables.has_distortion ? "GPR" : "Euler",
                     variables.has_heat ? " with heat conduction" : "", variables.has_alpha ? ", with α" : "",
                     variables.count());
}

}  // namespace panta::solver

#include "panta/cartesian/amr/bodies.hpp"

#include "panta/initial/division.hpp"
#include "panta/solver/bodies.hpp"
#include "panta/solver/system.hpp"

namespace panta::cartesian {

Bodies::Bodies(const config::Case& setup, model::VariableSet variables)
    : views(solver::views_of_bodies(setup)) {
  schemes.reserve(views.size() + 2 * std::size_t{initial::most_divisions});
  for (const config::Case& view : views)
    schemes.emplace_back(view, setup.bodies.size() == 1 ? variables : solver::reduced_variables(view));
  if (setup.material.surface.is_sharp()) obstacles.emplace(schemes.front().setup);
  for (const Scheme& scheme : schemes) boundary_waves.emplace_back(scheme.setup, *scheme.physics);
}

void Bodies::add_parts(int body) {
  solver::add_parts(views, body);
  while (schemes.size() < views.size()) {
    Scheme& scheme = schemes.emplace_back(views[schemes.size()], schemes[body].set);
    scheme.outlet_waves = schemes[body].outlet_waves;
    boundary_waves.emplace_back(scheme.setup, *scheme.physics);
  }
}

}  // namespace panta::cartesian

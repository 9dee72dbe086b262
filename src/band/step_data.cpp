#include "panta/band/step_data.hpp"

namespace panta::band {

double heat_flux_between(const std::array<double, 2>& fluxes, const std::array<double, 2>& temperatures,
                         double share) {
  const auto part = [&](int k) {
    return fluxes[k] * temperatures[k] * temperatures[1 - k] / (square(temperatures[k]) + tiny);
  };
  return share * part(0) + (1 - share) * part(1);
}

StepData::StepData(const solver::SchemeBase& of_case, Graph& of_mesh)
    : scheme(of_case),
      graph(of_mesh),
      geometry(graph, scheme.setup.may_have_void(),
               std::ssize(scheme.setup.bodies) > scheme.setup.material_count(), !scheme.is_solid()),
      slopes(graph, geometry),
      materials(scheme.variables),
      supplies(scheme) {
  geometry.has_joints = scheme.setup.has_joints();
  const config::Case& setup = scheme.setup;
  const bool bears_tension = scheme.is_solid() && setup.material.spall_strength > 0;
  for (int k = setup.material_count(); bears_tension && k < std::ssize(setup.bodies); ++k)
    geometry.sticky_obstacles |= (setup.contacts[material()][k].is_bonded ? 1U : 0U)
                                 << (k - setup.material_count());
  geometry.weighs_planes = scheme.setup.surface_tension && scheme.symmetry().is_curved();
}

double StepData::speed_of_face(int i, const Quad& offset, int link) const {
  const Quad &normal = graph.links[link].normal, v = velocity.linear[i].at(graph.dimension, offset)[0];
  return inner(v, normal) + drift_of(i, normal, dt / 2 * (v - graph.velocity_of_link(link)))[0];
}

void StepData::resize(int i, double content) {
  const double factor = std::exchange(contents_after[i], content) / content;
  for (int k = 0; k < scheme.variables; ++k) {
    if (k != scheme.set.alpha() && (k < scheme.set.distortion() || k >= scheme.set.impulse()))
      materials.at(i, k) *= factor;
  }
}

}  // namespace panta::band

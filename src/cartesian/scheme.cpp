#include "panta/cartesian/scheme.hpp"

#include <algorithm>

#include "panta/solver/system.hpp"

namespace panta::cartesian {

namespace {

/// The linear stability limits of ADER-DG by degree. Finite volumes of any degree have that of degree 0.
constexpr std::array stability_limits{1., 0.33, 0.17, 0.10, 0.069, 0.045, 0.038, 0.03};

}  // namespace

Scheme::Scheme(const config::Case& chosen, model::VariableSet variable_set)
    : setup(chosen),
      physics(model::make_physics(chosen.material, variable_set)),
      set(variable_set),
      variables(variable_set.count()),
      dimension(chosen.domain.dimension),
      is_dg(chosen.scheme.method == config::Scheme::Method::dg),
      is_fluid(solver::is_fluid(chosen)),
      nodes(chosen.scheme.degree + 1),
      stored(is_dg ? nodes : 1),
      subcells(2 * stored - 1),
      reach(is_dg ? 1 : std::max(chosen.scheme.degree, 2)),
      stability_limit(stability_limits[stored - 1]),
      rule(basis::gauss_legendre(nodes)),
      cell_rule(basis::box_rule(rule, dimension)),
      flux(chosen.scheme.contact_flux ? model::Flux::contact : model::Flux::rusanov) {
  if (setup.scheme.limiter && nodes > 1) {
    for (int k = 0; k <= set.energy(); ++k) watched.push_back(k);
    if (surface().is_diffuse()) watched.push_back(set.alpha());
  }
  for (int l = 0; l < lane_count; ++l) {
    physics->set_primitive({.alpha = model::FreeSurface::empty, .density = setup.material.reference.density},
                           void_state.data(), l);
  }
  physics->to_conserved(void_state.data(), 1, void_state.data());

  for (int d = 0; d < dimension; ++d) frames[d] = set.normal_frame(d);
}

void Scheme::settle(Pack* states, int count, double dt) const {
  if (setup.material.plasticity) physics->yield(states, count, dt);
  if (is_fluid) physics->unwind(states, count, dt);
}

}  // namespace panta::cartesian

#include "panta/solver/scheme_base.hpp"

#include "panta/loads/sources.hpp"
#include "panta/model/laws.hpp"
#include "panta/solver/system.hpp"

namespace panta::solver {
namespace {

double reserve_share_of(const model::Material& material) {
  if (material.is_gas()) return 1;
  const double density = material.reference.density, pressure = 1e-3 * material.modulus_at_rest();
  const double stiffening =
      material.sound_speed_squared(density, pressure) - material.sound_speed_squared(density, 0);
  return 1 / std::sqrt(std::max(
                 1., stiffening / (material.energy(density, pressure) - material.energy(density, 0.))));
}

/// Over the bulk modulus. Less tension is round-off.
constexpr double least_strength = 1e-9;

/// Johnson and Cook's failure strain falls steeply once the tension is of the order of the yield stress.
double failure_stress_of(const model::Material& material) {
  const model::MaterialLaws* laws = material.laws;
  if (laws != nullptr && laws->fracture) return std::min(material.spall_strength, laws->fracture->strength);
  if (laws == nullptr || !laws->damage || laws->damage->d2 == 0 || !laws->yield_stress)
    return material.spall_strength;
  const auto* flow = std::get_if<model::JohnsonCook>(&*laws->yield_stress);
  return flow != nullptr && flow->a > 0 ? std::min(material.spall_strength, flow->a)
                                        : material.spall_strength;
}

double crushing_jump_of(const model::Material& material) {
  constexpr double harmless_share = 0.05, least_strain = 1e-4;
  if (material.laws == nullptr || !material.laws->crushing_strain) return model::Material::never;
  return harmless_share * std::max(*material.laws->crushing_strain, least_strain) *
         material.reference.density;
}

}  // namespace

SchemeBase::SchemeBase(const config::Case& chosen, model::VariableSet variable_set)
    : setup(chosen),
      physics(model::make_physics(chosen.material, variable_set)),
      set(variable_set),
      variables(set.count()),
      conserved(set.energy() + 1),
      is_dg(chosen.scheme.method == config::Scheme::Method::dg),
      flux(chosen.scheme.contact_flux ? model::Flux::contact : model::Flux::rusanov),
      sources(std::make_shared<loads::Sources>(chosen, *physics)),
      source(set, chosen.gravity,
             sources->exist() ? std::bind_front(&loads::Sources::add, sources.get()) : model::SourceTerm{}),
      strength(*physics, chosen.is_fluid(chosen.material)),
      is_gas(chosen.material.is_gas()),
      reserve_share(reserve_share_of(chosen.material)),
      failure_stress(
          std::max(failure_stress_of(chosen.material), least_strength * chosen.material.modulus_at_rest())),
      crushing_jump(crushing_jump_of(chosen.material)),
      turns_faces(!is_gas && (chosen.has_void || (chosen.material_count() > 1 && is_solid()))) {
  if (has_low_mach_flux(setup) && !set.has_alpha)
    low_mach = model::LowMach<Pack>::of_degree(setup.scheme.degree);
  if (setup.scheme.limiter && setup.scheme.degree > 0) {
    for (int k = 0; k < conserved; ++k) watched.push_back(k);
    if (surface().is_diffuse()) watched.push_back(set.alpha());
  }
  for (int l = 0; l < lane_count; ++l) {
    physics->set_primitive({.alpha = model::FreeSurface::empty,
                            .density = setup.material.reference.density,
                            .pressure = setup.material.void_pressure()},
                           void_state.data(), l);
  }
  physics->to_conserved(void_state.data(), 1, void_state.data());
}

bool SchemeBase::gives_fraction(int side, const Vec3& position, double alpha) const {
  const config::Boundary& boundary = setup.boundaries[side];
  if (boundary.is_outlet()) return true;
  const int region = boundary.is_absorbing ? setup.region_near(position) : 0;
  if (region < 0 || (boundary.is_absorbing && setup.leaves_out(region, position))) return alpha == 0;
  const config::Formula& given = (boundary.is_absorbing ? setup.initial[region].state : boundary.state).alpha;
  return given.is_constant() && given({}, 0) == alpha;
}

double SchemeBase::signal_rate_at_rest(const Vec3& weights) const {
  std::array<Pack, model::max_variables> state;
  physics->to_primitive(void_state.data(), 1, state.data());
  if (set.has_alpha) state[set.alpha()] = Pack(1.);
  physics->to_conserved(state.data(), 1, state.data());
  return lane(physics->signal_rate(state.data(), 1, weights), 0);
}

}  // namespace panta::solver

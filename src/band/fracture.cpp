#include "panta/band/fracture.hpp"
#include "panta/model/deformation.hpp"
#include "panta/model/laws.hpp"

namespace panta::band {
namespace {

/// The most that a volume changes in one step, as a share of it.
constexpr double most_release = 0.1;
/// Less void would count as round-off.
constexpr double least_release = 100 * model::FreeSurface::negligible;
/// Hot material does not swell into the void beyond this share of its density at rest.
constexpr double least_density = 0.8;

/// The opening of a smeared crack becomes void, which changes neither stress nor energy.
void part_cracks(const model::VariableSet& set, const model::Fracture& law, const Mask& lanes, Pack* state) {
  Pack& opening = state[set.scalar(law.opening_scalar)];
  const Pack shrink =
      select(lanes, exp(-max(opening / state[model::VariableSet::mass()], Pack(0.))), Pack(1.));
  state[set.alpha()] *= shrink;
  model::scale_distortion(set, select(lanes, inverse_cbrt(shrink), Pack(1.)), state);
  opening = select(lanes, Pack(0.), opening);
}

}  // namespace

FailureRisk<Pack> failure_risk(const solver::SchemeBase& scheme, const Pack* states, int count,
                               Mask* failing) {
  const model::VariableSet& set = scheme.set;
  const model::Material& material = scheme.setup.material;
  FailureRisk<Pack> most{Pack(0.), Pack(0.)};
  for (int i = 0; i < count; ++i, states += scheme.variables) {
    std::array<Pack, model::max_variables> primitive;
    scheme.physics->to_primitive(states, 1, primitive.data());
    const Mask is_present =
        set.has_alpha ? states[set.alpha()] > Pack(model::FreeSurface::negligible) : Mask(true);
    const Pack damage = material.can_fail() ? primitive[set.scalar(material.damage_scalar)] : Pack(0.);
    most.widen_to(
        {select(is_present, -primitive[set.pressure()], Pack(0.)), select(is_present, damage, Pack(0.))});
  }
  if (failing != nullptr) *failing = most.tension > Pack(material.spall_strength) || most.damage >= Pack(1.);
  return {most.tension * (1 / scheme.failure_stress), min(most.damage, Pack(1.))};
}

Mask is_failing(const solver::SchemeBase& scheme, const Pack* state) {
  Mask failing;
  failure_risk(scheme, state, 1, &failing);
  return failing;
}

void fracture(const solver::SchemeBase& scheme, const Mask& may_open, const Pack& room, Pack* state) {
  const model::VariableSet& set = scheme.set;
  const model::Material& material = scheme.setup.material;
  const Mask is_failed = is_failing(scheme, state);
  if (!any(is_failed)) return;
  if (const auto& law = material.laws->fracture)
    part_cracks(set, *law, is_failed && (may_open || state[set.alpha()] < Pack(1.)), state);
  const Pack mass = state[model::VariableSet::mass()], alpha = state[set.alpha()];
  state[set.scalar(material.damage_scalar)] +=
      select(is_failed && !model::has_failed(*scheme.physics, state), model::most_damage * mass, Pack(0.));

  std::array<Pack, model::max_variables> released;
  scheme.physics->to_primitive(state, 1, released.data());
  const Pack density = released[model::VariableSet::density()];
  const Pack strain = released[set.pressure()] * (1 / material.modulus_at_rest());
  const Pack most_growth =
      max(Pack(0.), min(min(Pack(most_release), room / alpha),
                        density * (1 / (least_density * material.reference.density)) - 1.));
  const Pack growth = min(max(strain, Pack(-most_release)), most_growth);

  copy_packs(state, scheme.variables, released.data());
  released[set.alpha()] = min(Pack(1.), alpha * (1. + growth));
  model::scale_distortion(set, inverse_cbrt(1. + growth), released.data());
  const Mask changes = is_failed && (may_open || alpha < Pack(1.)) && abs(growth) > Pack(least_release) &&
                       scheme.physics->admissible(released.data(), 1);
  copy_where(changes, released.data(), scheme.variables, state);
}

}  // namespace panta::band

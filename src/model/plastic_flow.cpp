#include "panta/model/plastic_flow.hpp"
#include "panta/model/laws.hpp"
#include "panta/model/relaxation.hpp"
#include "root_finder.hpp"

namespace panta::model {
namespace {

/// Scales the elastic shear strain, and draws det A toward ρ/ρ0 by the share that it loses: flow turns
/// neighbouring A against each other, and their mean has less volume.
template <int C>
[[gnu::noinline]] PANTA_KERNEL void release_strain(Pack keep, Pack relative_volume, Pack* values) {
  auto a = Tensor<Pack, C>::load(values);
  auto released = size_toward_density(a, relative_volume, 1. - keep) * scale_strain(a, keep);
  Tensor<Pack, C>::from([&](int i, int j) {
    return select(keep == Pack(1.), a(i, j), released(i, j));
  }).store(values);
}

void release(const Physics& physics, const Loading& loading, const Pack& keep, Pack* state) {
  const VariableSet& set = physics.variables();
  (set.planar ? release_strain<2> : release_strain<3>)(keep,
                                                       physics.material().reference.density / loading.density,
                                                       state + set.distortion());
}

template <class Law>
const Law* law_of(const MaterialLaws& laws) {
  return laws.yield_stress ? std::get_if<Law>(&*laws.yield_stress) : nullptr;
}

bool needs_temperature(const MaterialLaws& laws) {
  if (const auto* formula = law_of<UserLaw>(laws)) return formula->uses_temperature();
  if (const auto* rock = law_of<Rock>(laws)) return rock->melting_temperature > 0;
  return laws.yield_stress && law_of<DruckerPrager>(laws) == nullptr;
}

Pack yield_stress(const MaterialLaws& laws, const FlowState& at) {
  const auto of_law = [&](const auto& law) {
    if constexpr (std::is_same_v<decltype(law), const UserLaw&>) {
      return law({at.plastic_strain, at.strain_rate, at.temperature, at.pressure, at.damage});
    } else {
      return law(at);
    }
  };
  const Pack sound = laws.yield_stress ? std::visit(of_law, *laws.yield_stress) : Pack(Material::never);
  if (laws.sees_damage) return sound;
  const Pack friction = std::numbers::sqrt3 * laws.failed_friction * max(at.pressure, Pack(0.));
  return select(at.damage >= Pack(1.) && !(sound < friction), friction, sound);
}

/// Before any flow. A polynomial may undershoot 0.
FlowState flow_state(const Physics& physics, const Loading& loading, const Pack* state) {
  const auto carried = [&](int scalar) {
    return scalar < 0 ? Pack(0.)
                      : max(state[physics.variables().scalar(scalar)] / state[VariableSet::mass()], Pack(0.));
  };
  const Material& material = physics.material();
  return {carried(material.strain_scalar),
          Pack(0.),
          loading.temperature,
          loading.pressure,
          min(carried(material.damage_scalar), Pack(1.)),
          loading.density};
}

/// The energy of shear has the modulus G0 η^(7/3), and a carried factor makes it the law's. The strain
/// changes with it, so that its energy stays. A melt keeps some, so that its strain has a stress to relax by.
void stiffen(const Physics& physics, const SteinbergGuinan& law, const Loading& loading, const FlowState& at,
             Pack* state) {
  constexpr double least_factor = 0.05;
  const Pack eta = at.density * (1 / law.density);
  const Pack factor = max(law.stiffening(at) * inverse_cbrt(eta) / square(eta), Pack(least_factor));
  Pack& stored = state[physics.variables().scalar(physics.material().modulus_scalar)];
  const Pack mass = state[VariableSet::mass()], before = max(1. + stored / mass, Pack(least_factor));
  stored = mass * (factor - 1.);
  release(physics, loading, sqrt(before / factor), state);
}

FlowState after_flow(const MaterialLaws& laws, FlowState at, const Pack& increment, double dt) {
  if (const auto* cone = law_of<DruckerPrager>(laws)) at.pressure += cone->swelling * increment;
  at.plastic_strain += increment;
  at.strain_rate = increment * (1 / dt);
  return at;
}

/// Δε in the lanes that flow, whose stress is `excess` above the yield stress. `stiffness` is 3G.
Pack return_radially(const MaterialLaws& laws, const FlowState& at, const Pack& stress, const Pack& excess,
                     const Pack& stiffness, double dt, const Mask& flows) {
  constexpr double tolerance = 1e-4;
  const auto excess_after = [&](const Pack& increment) {
    return stress - stiffness * increment - yield_stress(laws, after_flow(laws, at, increment, dt));
  };
  const Pack perfect = select(flows, excess / stiffness, Pack(0.)), left = excess_after(perfect);
  // A material that softens is left a step behind, since its root need not be unique.
  return find_root(excess_after, {Pack(0.), excess}, {perfect, left}, tolerance * stress,
                   flows && left < Pack(0.));
}

void flow(const Physics& physics, bool with_temperature, double dt, Pack* state) {
  const Material& material = physics.material();
  const MaterialLaws& laws = *material.laws;
  const VariableSet& set = physics.variables();
  if (laws.fracture) open_cracks(physics, *laws.fracture, state);
  Loading loading = physics.loading(state, with_temperature);
  const FlowState at = flow_state(physics, loading, state);
  if (const auto* law = law_of<SteinbergGuinan>(laws)) {
    stiffen(physics, *law, loading, at, state);
    loading = physics.loading(state, false);
  }
  const Pack stress = loading.von_mises, limit = yield_stress(laws, at), excess = stress - limit;
  const Mask failed = at.damage >= Pack(1.) && limit == Pack(0.), flows = !(excess <= Pack(0.));
  if (!any(flows || failed)) return;

  const Pack stiffness = 3. * loading.shear_modulus;
  Pack increment = select(flows, return_radially(laws, at, stress, excess, stiffness, dt, flows), Pack(0.));
  increment = select(failed, stress / stiffness, increment);
  const Pack keep = select(failed, Pack(0.), select(flows, 1. - stiffness * increment / stress, Pack(1.)));
  release(physics, loading, keep, state);

  const auto add = [&](int scalar, const Pack& gain) {
    Pack& stored = state[set.scalar(scalar)];
    stored = select(flows || failed, stored + state[VariableSet::mass()] * gain, stored);
  };
  if (material.strain_scalar >= 0) add(material.strain_scalar, increment);
  if (material.work_scalar >= 0)  // failure takes the stress down to 0
    add(material.work_scalar, select(failed, Pack(0.5), keep) * stress * increment / loading.density);
  if (!laws.damage) return;
  const Pack room = most_damage - state[set.scalar(material.damage_scalar)] / state[VariableSet::mass()];
  // In a melt round-off may leave less than no stress, which would turn a pressure's triaxiality into a
  // pull's.
  const Pack left = max(keep, Pack(0.)) * stress;
  const Pack gain = increment / laws.damage->failure_strain(after_flow(laws, at, increment, dt), left);
  add(material.damage_scalar, min(gain, max(room, Pack(0.))));
}

struct Bearing {
  Pack stress;      ///< that a state can go on bearing: its yield stress, or more if it is flowing fast
  Mask is_viscous;  ///< where that is no guide, since the law depends on the rate as steeply as a viscosity
};

/// A formula is that steep if it doubles up to the rate that would release its stress within the step.
Bearing bearing_of(const Physics& physics, const Pack* state, double dt) {
  const MaterialLaws& laws = *physics.material().laws;
  const Loading loading = physics.loading(state, needs_temperature(laws));
  FlowState at = flow_state(physics, loading, state);
  const Pack limit = yield_stress(laws, at),
             most = select(limit > loading.von_mises, limit, loading.von_mises);
  Bearing bearing{select(at.damage >= Pack(1.), limit, most), Mask(false)};
  if (const UserLaw* formula = law_of<UserLaw>(laws); formula != nullptr && formula->uses_strain_rate()) {
    at.strain_rate = most / (3 * dt * loading.shear_modulus);
    bearing.is_viscous = !(yield_stress(laws, at) < 2. * limit);
  }
  return bearing;
}

void limit_stress(const Physics& physics, const Pack& most, Pack* state) {
  const Loading loading = physics.loading(state, false);
  const Mask exceeds = loading.von_mises > most;
  if (any(exceeds)) release(physics, loading, select(exceeds, most / loading.von_mises, Pack(1.)), state);
}

}  // namespace

void flow_plastically(const Physics& physics, Pack* states, int count, double dt) {
  const bool with_temperature = needs_temperature(*physics.material().laws);
  for (int i = 0; i < count; ++i)
    flow(physics, with_temperature, dt, states + i * physics.variables().count());
}

void yield_within_step(const Physics& physics, const Pack* starts, bool is_one_for_all,
                       const PredictedStates& predicted) {
  const auto& [states, count, times, dt] = predicted;
  const int n = physics.variables().count();
  Bearing bearing;
  for (int i = 0; i < count; ++i) {
    if (i == 0 || !is_one_for_all) bearing = bearing_of(physics, starts + i * n, dt);
    for (int t = 0; t < std::ssize(times); ++t) {
      Pack* state = states[t] + i * n;
      if (!any(bearing.is_viscous)) {
        limit_stress(physics, bearing.stress, state);
        continue;
      }
      std::array<Pack, max_variables> flowed;
      copy_packs(state, n, flowed.data());
      flow_plastically(physics, flowed.data(), 1, times[t] * dt);
      if (!all(bearing.is_viscous)) limit_stress(physics, bearing.stress, state);
      copy_where(bearing.is_viscous, flowed.data(), n, state);
    }
  }
}

}  // namespace panta::model

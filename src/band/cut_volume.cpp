#include "panta/band/cut_volume.hpp"

#include "panta/model/void_repairs.hpp"

namespace panta::band {

namespace {

using model::VariableSet;

constexpr double negligible = model::FreeSurface::negligible;
/// Up to this volume over that at rest, an inadmissible state is the step's fault, and the step is repeated.
constexpr double most_volume_in_range = 1.2;

/// Over that at rest.
Pack volume_of(const solver::SchemeBase& scheme, const Pack* state) {
  const Pack fraction = scheme.set.has_alpha ? state[scheme.set.alpha()] : Pack(1.);
  return scheme.setup.material.reference.density * fraction / state[VariableSet::mass()];
}

/// Takes the shear strain away, whose energy becomes heat.
void make_isotropic(const solver::SchemeBase& scheme, const Mask& lanes, Pack* state) {
  const VariableSet& set = scheme.set;
  if (!set.has_distortion || !any(lanes)) return;
  const Pack stretch = inverse_cbrt(volume_of(scheme, state));
  PackState isotropic{};
  for (int i = 0; i < 3; ++i) isotropic[set.distortion(i, i)] = stretch;
  copy_where(lanes, &isotropic[set.distortion()], set.distortion_count(), state + set.distortion());
}

/// A solid's heat is so small a part of its energy that a shock's error can exceed it.
Mask is_too_cold(const solver::SchemeBase& scheme, const Pack* state) {
  if (!scheme.set.has_heat) return Mask(false);
  return at_start(scheme, state).temperature <= Pack(0.);
}

/// Relaxes as little of J as makes the state admissible. Its energy becomes heat.
void relax_thermal_impulse(const solver::SchemeBase& scheme, Mask lanes, Pack* state) {
  constexpr int turns = 6;  // the last takes all that is left
  const VariableSet& set = scheme.set;
  for (int turn = 1; set.has_heat && any(lanes) && turn <= turns; ++turn) {
    lanes = lanes && !scheme.physics->admissible(state, 1);
    const Pack factor = select(lanes, Pack(1 - std::pow(4., turn - turns)), Pack(1.));
    for (int i = 0; i < set.components(); ++i) state[set.impulse(i)] *= factor;
  }
}

/// In a cut volume a shorter step does not help: what it lacks may be the work of making the bodies fit,
/// which its heat has paid for. It gets that back.
void warm_cut_volume(const solver::SchemeBase& scheme, const Mask& lanes, Pack* state, Pack* added) {
  constexpr double margin = 1.01;
  const VariableSet& set = scheme.set;
  if (!set.has_heat) return;
  const Pack temperature = at_start(scheme, state).temperature;
  const Pack lack = -scheme.setup.material.reference.heat_capacity * temperature * state[VariableSet::mass()];
  const Mask is_cut = state[set.alpha()] > Pack(negligible) && state[set.alpha()] < Pack(1.);
  const Pack gain = select(lanes && is_cut && lack > Pack(0.), margin * lack, Pack(0.));
  state[set.energy()] += gain;
  added[set.energy()] += gain;
}

/// A gas has no density of rest. Where a fragment of it, or what has nearly become a vacuum, has run out of
/// heat, it gets a trace of its kinetic energy as such.
Mask mend_gas(const solver::SchemeBase& scheme, Pack* state, Pack* added) {
  constexpr double trace = 1e-4, vacuum = 0.01;  // the latter of the reference density
  const VariableSet& set = scheme.set;
  const Pack mass = state[VariableSet::mass()];
  const Mask is_thin = mass < Pack(vacuum * scheme.setup.material.reference.density);
  const Mask is_fragment =
      state[set.alpha()] > Pack(negligible) && (state[set.alpha()] < Pack(0.5) || is_thin) && mass > Pack(0.);
  if (!any(is_fragment)) return is_fragment;
  const Mask torn = is_fragment && (model::is_torn(set, state) || !scheme.physics->admissible(state, 1));
  make_isotropic(scheme, torn, state);
  const Mask is_cold = torn && !scheme.physics->admissible(state, 1);
  Pack kinetic(0.);
  for (int i = 0; i < set.components(); ++i) kinetic += 0.5 * square(state[VariableSet::momentum(i)]) / mass;
  for (int k = set.impulse(); k < set.alpha(); ++k) state[k] = select(is_cold, Pack(0.), state[k]);
  const Pack gain = select(is_cold, max(Pack(0.), (1 + trace) * kinetic - state[set.energy()]), Pack(0.));
  state[set.energy()] += gain;
  added[set.energy()] += gain;
  return torn;
}

/// What crosses the seam or a boundary of levels may take more of a mixture's component than a volume has.
/// The others give up that mass and volume.
Mask mend_fractions(const solver::SchemeBase& scheme, const Mask& allowed, Pack* state) {
  constexpr double round_off = 1e-11;
  const int count = scheme.setup.material.dense_scalars / 2;
  Mask is_mended(false);
  for (int group = 0; count > 0 && group < 2; ++group) {
    Pack *amounts = state + scheme.set.scalar(group * count), sum(0.), positive(0.);
    for (int k = 0; k < count; ++k) sum += amounts[k], positive += max(amounts[k], Pack(0.));
    const Mask lacks = allowed && sum > Pack(0.) && positive > (1 + round_off) * sum;
    for (int k = 0; k < count; ++k)
      amounts[k] = select(lacks, max(amounts[k], Pack(0.)) * (sum / positive), amounts[k]);
    is_mended = is_mended || lacks;
  }
  return is_mended;
}

}  // namespace

Pack take_material(const solver::SchemeBase& scheme, const Pack* state, Pack* material) {
  const VariableSet& set = scheme.set;
  const Pack alpha = state[set.alpha()];
  const Mask is_full = alpha > Pack(1 - negligible), is_void = alpha <= Pack(negligible);
  const Pack per_fraction =
      select(is_full, Pack(1.), 1. / select(is_void, scheme.void_state[set.alpha()], alpha));
  for (int k = 0; k < scheme.variables; ++k) {
    const bool is_density = k < set.distortion() || k >= set.impulse();
    material[k] = select(is_void, scheme.void_state[k], state[k]) * (is_density ? per_fraction : Pack(1.));
  }
  material[set.alpha()] = Pack(1.);
  return select(is_full, Pack(1.), select(is_void, Pack(0.), alpha));
}

std::array<Pack, model::max_variables> apply_half_source(const solver::SchemeBase& scheme,
                                                         const model::Event& start, double dt, int half,
                                                         const Pack& volume, Pack* material) {
  if (half == 1) scheme.physics->to_conserved(material, 1, material);
  std::array<Pack, model::max_variables> gain;
  copy_packs(material, scheme.variables, gain.data());
  scheme.source.advance_varying({start.position, start.time + (0.25 + 0.5 * half) * dt}, dt / 2, gain.data());
  for (int k = 0; k < scheme.variables; ++k) {
    gain[k] -= material[k];
    material[k] += half == 1 ? gain[k] / volume : gain[k];
  }
  if (half == 1) scheme.physics->to_primitive(material, 1, material);
  return gain;
}

PANTA_KERNEL AtStart at_start(const solver::SchemeBase& scheme, const Pack* material) {
  PackState primitive;
  model::Response response{};
  scheme.physics->to_primitive(material, 1, primitive.data());
  scheme.physics->respond(primitive.data(), response);
  AtStart start{{},
                response.tractions,
                model::impedances_of(primitive[VariableSet::density()],
                                     scheme.setup.material.capped(primitive[scheme.set.pressure()]),
                                     response.pressure_wave_speed, response.shear_wave_speed),
                response.temperature};
  for (int i = 0; i < scheme.set.components(); ++i) start.velocity[i] = primitive[VariableSet::velocity(i)];
  return start;
}

Pack speed_of_heat(const solver::SchemeBase& scheme, const AtStart& state) {
  const Pack speed = scheme.reserve_share * state.impedances.of_waves[0] / state.impedances.density;
  if (scheme.is_gas || !scheme.set.has_heat) return speed;
  return min(speed, sqrt(scheme.setup.material.reference.heat_capacity * abs(state.temperature)));
}

/// The strain is relaxed before it exerts a stress, which gives the forces the right viscosity.
PANTA_KERNEL AtHalfTime at_half_time(const solver::SchemeBase& scheme, const Pack* material,
                                     const model::Deformation& strain, const Pack& work, double dt) {
  PackState state;
  copy_packs(material, scheme.variables, state.data());
  state[scheme.set.energy()] -= work;
  model::Deformation f = model::deformation_of(strain), areas = cofactors(f);
  model::deform(scheme.set, f, determinant(f), state.data());
  // What that would turn inside out keeps the state of the start, as at first order.
  if (const Mask is_inverted = determinant(f) <= Pack(0.); any(is_inverted))
    copy_where(is_inverted, material, scheme.variables, state.data());
  scheme.strength.complete_half_step(state.data(), dt / 2);
  scheme.physics->to_primitive(state.data(), 1, state.data());
  model::Response response{};
  scheme.physics->respond(state.data(), response);
  const auto& t = response.tractions;
  if (!scheme.turns_faces) return {t, {}, response.temperature};
  AtHalfTime half;
  half.temperature = response.temperature;
  unroll<3>([&](int d) {
    unroll<3>([&](int i) {
      half.tractions[d][i] = t[0][i] * areas(0, d) + t[1][i] * areas(1, d) + t[2][i] * areas(2, d);
      half.tilts[d][i] = i == d ? areas(i, d) - 1. : areas(i, d);
    });
  });
  return half;
}

PANTA_KERNEL Pack deform_material(const solver::SchemeBase& scheme, const model::Deformation& strain,
                                  const Pack& fraction, const Pack& swept, double dt, Pack* material) {
  model::Deformation f = model::deformation_of(strain);
  const Pack linear = 1. + 3. * mean_diagonal(strain);
  // The loads on a trace may turn it inside out, and a negative density has no plastic flow. It keeps its
  // mass and energy.
  const Pack strained = linear + fraction * swept + (1. - fraction) * (determinant(f) - linear),
             volume =
                 select(strained <= Pack(0.) && fraction < Pack(widest_pore), Pack(least_growth), strained);
  model::deform(scheme.set, f, volume, material);
  scheme.strength.complete_step(material, 1, dt);
  return volume;
}

Mask mend_stretched(const solver::SchemeBase& scheme, const Mask& allowed, Pack* state, Pack* added) {
  constexpr double first_gain = 1e-8, last_gain = 1e-3;  // in ρc² at rest
  const VariableSet& set = scheme.set;
  const model::Material& material = scheme.setup.material;
  const Mask lacked = mend_fractions(scheme, allowed, state);
  const Pack volume = volume_of(scheme, state);
  const Mask is_stretched = allowed && (volume > Pack(most_volume_in_range) || is_too_cold(scheme, state));
  if (!any(is_stretched)) return lacked;
  const Mask lanes = is_stretched && !scheme.physics->admissible(state, 1);
  make_isotropic(scheme, lanes, state);
  relax_thermal_impulse(scheme, lanes, state);
  Mask is_short = lanes && Mask(scheme.surface().is_sharp());  // only then is there an account of resets
  for (double share = first_gain; any(is_short) && share < last_gain; share *= 4) {
    is_short = is_short && !scheme.physics->admissible(state, 1);
    const Pack gain = select(is_short, share * material.modulus_at_rest() * state[set.alpha()], Pack(0.));
    state[set.energy()] += gain;
    added[set.energy()] += gain;
  }
  if (any(is_short)) warm_cut_volume(scheme, is_short, state, added);
  return lanes || lacked;
}

Mask tidy_volume(const solver::SchemeBase& scheme, Pack* state, Pack* added) {
  constexpr double round_off = 1e-14;
  const VariableSet& set = scheme.set;
  const auto reset = [&](const Mask& lanes, const Pack* wanted) {
    for (int k = 0; k <= set.energy(); ++k)
      added[k] += select(lanes && state[VariableSet::mass()] != Pack(0.), wanted[k] - state[k], Pack(0.));
    copy_where(lanes, wanted, scheme.variables, state);
  };
  PackState wanted;

  Pack& alpha = state[set.alpha()];
  alpha = select(alpha > Pack(1 - round_off), Pack(1.), alpha);  // more than fits is compressed
  if (const Mask nearly_full = alpha > Pack(1 - negligible) && alpha < Pack(1.); any(nearly_full)) {
    scheme.physics->to_primitive(state, 1, wanted.data());
    wanted[set.alpha()] = Pack(1.);
    scheme.physics->to_conserved(wanted.data(), 1, wanted.data());
    reset(nearly_full, wanted.data());
  }
  const Pack share = state[VariableSet::mass()] * (1 / scheme.setup.material.reference.density);
  const Mask is_void =
      abs(share) < Pack(2 * negligible) || (Mask(scheme.is_gas) && abs(alpha) < Pack(2 * negligible));
  reset(is_void, scheme.void_state.data());
  Mask folded = !is_void && model::is_folded(set, state);
  make_isotropic(scheme, folded, state);
  folded = mend_fractions(scheme, Mask(true), state) || folded;
  if (scheme.is_gas) {
    const Mask is_cold = set.has_heat ? !is_void && !scheme.physics->admissible(state, 1) : Mask(false);
    relax_thermal_impulse(scheme, is_cold, state);
    return mend_gas(scheme, state, added) || folded || is_cold;
  }

  const Mask released = mend_stretched(scheme, Mask(true), state, added) || folded;

  const Mask is_fragment = !is_void && share > Pack(0.) && share < Pack(0.5);
  if (!any(is_fragment)) return released;
  const Mask torn = is_fragment && alpha > Pack(negligible) && model::is_torn(set, state);
  make_isotropic(scheme, torn, state);

  // One that is beyond the material's range keeps its mass and velocity only.
  const Mask broken = is_fragment && (alpha <= Pack(negligible) || !scheme.physics->admissible(state, 1));
  if (!any(broken)) return released || torn;
  scheme.physics->to_primitive(scheme.void_state.data(), 1, wanted.data());
  wanted[set.alpha()] = share;
  for (int i = 0; i < set.components(); ++i)
    wanted[VariableSet::velocity(i)] = state[VariableSet::momentum(i)] / state[VariableSet::mass()];
  scheme.physics->to_conserved(wanted.data(), 1, wanted.data());
  reset(broken, wanted.data());
  return released || torn || broken;
}

}  // namespace panta::band

#include "panta/band/open_side.hpp"

namespace panta::band {
namespace {

using Vector = std::array<Pack, 3>;

/// What the step has changed at an open face.
struct Change {
  Vector velocity;  ///< without `fall`
  Vector fall;      ///< the free fall of material that nothing bears
  Vector traction;
  Pack linearity;  ///< 0 in a shock, of which acoustics says nothing
};

Change change_between(const solver::SchemeBase& scheme, const OpenFace& before, const OpenFace& now,
                      double dt) {
  Change change;
  unroll<3>([&](int i) {
    change.velocity[i] = now.velocity[i] - before.velocity[i];
    change.traction[i] = now.traction[i] - before.traction[i];
    change.fall[i] = Pack(dt * scheme.source.acceleration()[i]);
  });
  const Pack falling =
      model::ramp(dot(change.velocity, change.fall) / (dot(change.fall, change.fall) + model::tiny), 0, 1);
  unroll<3>([&](int i) { change.velocity[i] -= change.fall[i] *= falling; });
  change.linearity =
      1. - model::shock_indicator_of(before.impedances, sqrt(dot(change.velocity, change.velocity)),
                                     sqrt(dot(change.traction, change.traction)));
  return change;
}

/// The change of velocity in the waves that leave (way = 1) or enter (way = −1), δv/2 ± δt/2Z, along the
/// normal and across it.
struct EnteringWaves {
  Pack along;
  Vector across;
};

Pack shear_compliance(const OpenFace& face) {
  return face.impedances.of_waves[1] / (square(face.impedances.of_waves[1]) + model::tiny);
}

EnteringWaves waves_in(const Change& change, const OpenFace& face, double way, const Pack& share,
                       const Pack& shear_share) {
  const Vector& n = face.normal;
  const Pack closing = dot(change.velocity, n), load = dot(change.traction, n);
  EnteringWaves waves{0.5 * share * (closing + way * load * face.impedances.compliances[0]), {}};
  unroll<3>([&](int i) {
    const Pack sum = (change.velocity[i] - closing * n[i]) +
                     way * (change.traction[i] - load * n[i]) * shear_compliance(face);
    waves.across[i] = select(face.is_viscous, Pack(0.), 0.5 * shear_share * sum);
  });
  return waves;
}

void accelerate(const model::VariableSet& set, const Vector& kick, Pack* material) {
  const Pack mass = material[model::VariableSet::mass()];
  for (int i = 0; i < set.components(); ++i) {
    Pack& momentum = material[model::VariableSet::momentum(i)];
    material[set.energy()] += kick[i] * (momentum + 0.5 * mass * kick[i]);
    momentum += mass * kick[i];
  }
}

/// Adds waves that run the given way to material that bears `traction`.
void add_waves(const solver::SchemeBase& scheme, const OpenFace& face, const EnteringWaves& waves, double way,
               const Vector& traction, Pack* material) {
  const Vector& n = face.normal;
  Vector kick, strain;
  unroll<3>([&](int i) {
    kick[i] = waves.along * n[i] + waves.across[i];
    strain[i] =
        -way * face.impedances.density *
        (waves.along * face.impedances.compliances[0] * n[i] + waves.across[i] * shear_compliance(face));
  });
  accelerate(scheme.set, kick, material);
  material[scheme.set.energy()] -= dot(traction, strain);
  const Pack volume = 1. + dot(strain, n);
  const Pack swelling = inverse_cbrt(1. / volume) - 1.;  // which makes no shear stress
  const auto entry = [&](int i, int j) {
    return select(face.is_viscous, i == j ? swelling : Pack(0.), strain[i] * n[j]);
  };
  model::deform(scheme.set, model::deformation_of(model::Deformation::from(entry)), volume, material);
}

/// Takes away the wave q·n − z T of heat, with z = c_h sqrt(c_v T), unless it dies within the volume.
void hold_heat_wave(const solver::SchemeBase& scheme, const OpenFace& before, double /*dt*/, Pack* material) {
  const OpenFace now = open_face(scheme, material, before.normal, before.width);
  const model::Material& law = scheme.setup.material;
  const double heat_capacity = law.reference.heat_capacity;
  const Pack mass = material[model::VariableSet::mass()],
             z = law.heat_speed * sqrt(heat_capacity * abs(before.temperature));
  const Mask lives = z * law.thermal_relaxation_time > heat_capacity * mass * before.width;
  const Pack warming =
      0.5 * ((now.heat_flux - before.heat_flux) / z - (now.temperature - before.temperature));
  // A shock may run along the side. But a hot volume must not draw ever more heat from outside.
  const Pack most = model::shock_velocity * abs(before.temperature);
  const Pack linearity = 1. - model::ramp(warming / (most + model::tiny), 0, 1);
  const Pack held = select(lives, max(warming, -most) * linearity, Pack(0.));
  const Pack impulse = -mass * held * z / (square(law.heat_speed) * before.temperature);
  material[scheme.set.energy()] += mass * heat_capacity * held + now.heat_flux * impulse / now.temperature;
  for (int i = 0; i < scheme.set.components(); ++i)
    material[scheme.set.impulse(i)] += impulse * before.normal[i];
}

void hold_elastic_waves(const solver::SchemeBase& scheme, const OpenFace& face, double dt, Pack* material) {
  const OpenFace now = open_face(scheme, material, face.normal, face.width);
  const Change change = change_between(scheme, face, now, dt);
  add_waves(scheme, face, waves_in(change, face, -1, -change.linearity, -change.linearity), -1, now.traction,
            material);
}

Pack mass_inflow(const OpenFace& face) { return -dot(face.velocity, face.normal) * face.impedances.density; }

/// Where material flows in, all that it carries enters too: its heat, its swirl, the strain along the side,
/// and the waves that are too slow to run against it. The state is then the old one, with only those waves
/// that still leave.
void hold_inflow(const solver::SchemeBase& scheme, const OpenFace& face, double dt, Pack* material) {
  constexpr std::array hindering{0.25, 0.5};  // over the speed of a wave; the inflow brings a copy of it back
  const Change change =
      change_between(scheme, face, open_face(scheme, material, face.normal, face.width), dt);
  const Pack linearity = change.linearity;
  const auto leaving = [&](const Pack& compliance) {
    return 1. - model::ramp(mass_inflow(face) * compliance, hindering[0], hindering[1]);
  };
  const EnteringWaves waves =
      waves_in(change, face, 1, leaving(face.impedances.compliances[0]), leaving(shear_compliance(face)));
  PackState held = face.material;
  add_waves(scheme, face, waves, 1, face.traction, held.data());
  accelerate(scheme.set, change.fall, held.data());
  for (int k = 0; k < scheme.variables; ++k)
    material[k] += select(linearity > Pack(0.), linearity * (held[k] - material[k]), Pack(0.));

  // A shock may run along the side. But no push comes from outside, or a choked inflow would feed itself.
  const Pack entering = -waves_in(change, face, -1, Pack(1.), Pack(0.)).along;
  const Pack push = max(Pack(0.), min(entering, abs(dot(change.velocity, face.normal))));
  add_waves(scheme, face, {(1. - linearity) * push, {}}, -1, face.traction, material);
}

Pack share_of_inflow(const OpenFace& face) {
  constexpr double full_mach = 0.1;
  return model::ramp(mass_inflow(face) * face.impedances.compliances[0], 0, full_mach);
}

/// Each face corrects the same state, so that their order does not matter. Adds the mass that each takes out
/// of a unit volume to `losses`.
template <class Weight, class Hold>
void hold_together(int variables, std::span<const OpenFace> faces, Weight weight_of, Hold hold,
                   Pack* material, Pack* losses) {
  PackState start, held;
  copy_packs(material, variables, start.data());
  for (const OpenFace& face : faces) {
    const Pack weight = weight_of(face), before = material[model::VariableSet::mass()];
    if (const Mask acts = weight > Pack(0.); any(acts)) {
      held = start;
      hold(face, held.data());
      for (int k = 0; k < variables; ++k)
        material[k] = select(acts, material[k] + weight * (held[k] - start[k]), material[k]);
    }
    *losses++ += before - material[model::VariableSet::mass()];
  }
}

}  // namespace

OpenFace open_face(const solver::SchemeBase& scheme, const Pack* material, const Vector& normal,
                   const Pack& width) {
  const AtStart state = at_start(scheme, material);
  OpenFace face{normal,
                state.velocity,
                {},
                state.impedances,
                state.temperature,
                Pack(0.),
                width,
                scheme.setup.material.shear_wave_share(width) <= Pack(0.5),
                {}};
  copy_packs(material, scheme.variables, face.material.data());
  const Pack pressure = (state.tractions[0][0] + state.tractions[1][1] + state.tractions[2][2]) * (1. / 3);
  auto& [along, across] = face.impedances.of_waves;
  along = select(face.is_viscous, sqrt(abs(square(along) - (4. / 3) * square(across))), along);
  face.impedances.compliances[0] = 1. / along;
  for (int i = 0; i < scheme.set.components(); ++i) {
    for (int d = 0; d < 3; ++d) face.traction[i] += state.tractions[d][i] * normal[d];
    face.traction[i] = select(face.is_viscous, pressure * normal[i], face.traction[i]);
    if (scheme.set.has_heat) face.heat_flux += material[scheme.set.impulse(i)] * normal[i];
  }
  face.heat_flux *=
      square(scheme.setup.material.heat_speed) * state.temperature / material[model::VariableSet::mass()];
  return face;
}

// Sound and heat disturb each other, by less than a quarter, and the faces of a corner by about half. So the
// corrections are repeated.
void hold_entering_waves(const solver::SchemeBase& scheme, std::span<const OpenFace> faces, double dt,
                         Pack* material, Pack* growths) {
  constexpr double turns_with_heat = 6, turns_in_corner = 12;
  const auto is_open = [](const OpenFace& face) { return dot(face.normal, face.normal) > Pack(0.5); };
  Pack count(0.), inflows(0.);
  for (const OpenFace& face : faces)
    count += select(is_open(face), Pack(1.), Pack(0.)), inflows += share_of_inflow(face);
  std::fill_n(growths, faces.size(), Pack(0.));
  const auto apply = [&](auto weight_of, auto hold) {
    hold_together(
        scheme.variables, faces, weight_of,
        [&](const OpenFace& face, Pack* state) { hold(scheme, face, dt, state); }, material, growths);
  };
  apply([&](const OpenFace& face) { return share_of_inflow(face) / max(inflows, Pack(1.)); }, hold_inflow);
  const Pack turns =
      select(count > Pack(1.), Pack(turns_in_corner), Pack(scheme.set.has_heat ? turns_with_heat : 1));
  for (int turn = 0; any(Pack(turn) < turns); ++turn) {
    const auto weight_of = [&](const OpenFace& face) {
      return select(is_open(face) && Pack(turn) < turns, 2. / (count + 1.), Pack(0.));
    };
    if (scheme.set.has_heat) apply(weight_of, hold_heat_wave);
    apply(weight_of, hold_elastic_waves);
  }
  for (std::size_t f = 0; f < faces.size(); ++f) growths[f] /= material[model::VariableSet::mass()];
}

}  // namespace panta::band

#include "panta/model/flow_boundary.hpp"

#include "root_finder.hpp"

namespace panta::model {
namespace {

using Vector = std::array<Pack, 3>;

constexpr double round_off = 1e-14;
/// Beyond it the waves of A are not linear, and would outrun the step.
constexpr double most_strain = 0.1;

/// The stiffened gas that fits the material at a state: p + p∞ ∝ ρ^γ along an isentrope, with γ = 1 + Γ.
struct LocalGas {
  Pack density, pressure, sound, gamma;

  LocalGas(const Material& material, const Pack& rho, const Pack& p) : density(rho), pressure(p) {
    constexpr double least_gruneisen = 1e-3;  // the formulas divide by it
    const Pack squared = abs(material.sound_speed_squared(rho, material.capped(p)));
    const Pack heated = material.pressure(rho, material.energy(rho, p) + squared);
    sound = sqrt(squared);
    gamma = 1. + max((heated - p) / (rho * squared), Pack(least_gruneisen));
  }

  /// For the waves of a viscous fluid, which are faster than its sound. Their shear stress counts as
  /// pressure.
  LocalGas with_speed(const Pack& speed) const {
    LocalGas gas = *this;
    gas.sound = speed;
    return gas;
  }

  Pack modulus() const { return density * square(sound); }
  /// The relative change of p + p∞.
  Pack strength_at(const Pack& p) const { return gamma * (p - pressure) / modulus(); }

  /// Where the sound speed has changed by this share, along the isentrope.
  Pack isentropic_pressure(const Pack& change) const {
    constexpr double near_vacuum = -0.9;
    return pressure +
           modulus() / gamma * expm1(2. * gamma / (gamma - 1.) * log1p(max(change, Pack(near_vacuum))));
  }
  Pack isentropic_density(const Pack& p) const { return density * exp(log_ratio(p) / gamma); }

  /// The same gas further along its isentrope.
  LocalGas at_pressure(const Pack& p) const {
    LocalGas gas = *this;
    gas.density = isentropic_density(p);
    gas.pressure = p;
    gas.sound = sound * exp(0.5 * (gamma - 1.) / gamma * log_ratio(p));
    return gas;
  }

  /// Behind a wave that changes the velocity by `push` along its own way.
  Pack pressure_after(const Pack& push) const {
    const Pack mach = push / sound, quarter = 0.25 * (gamma + 1.) * mach;
    return select(push > Pack(0.), pressure + modulus() * mach * (quarter + sqrt(1. + square(quarter))),
                  isentropic_pressure(0.5 * (gamma - 1.) * mach));
  }
  /// Its inverse.
  Pack push_to(const Pack& p) const {
    return select(p > pressure, (p - pressure) / (density * shock_speed(p)),
                  2. * sound / (gamma - 1.) * expm1(0.5 * (gamma - 1.) / gamma * log_ratio(p)));
  }
  Pack density_behind(const Pack& p) const {
    const Pack strength = strength_at(p);
    return select(p > pressure, density * (1. + 2. * strength / (2. * gamma + (gamma - 1.) * strength)),
                  isentropic_density(p));
  }
  /// Against the material ahead.
  Pack shock_speed(const Pack& p) const {
    return sound * sqrt(1. + 0.5 * (gamma + 1.) / gamma * max(strength_at(p), Pack(0.)));
  }

 private:
  Pack log_ratio(const Pack& p) const { return log1p(max(strength_at(p), Pack(round_off - 1))); }
};

/// The density of the entering material at a pressure, and ∂ρ/∂p under the side's condition.
struct Entering {
  Pack density, compressibility;
};

/// By Newton's method, whose first step is exact for ideal and stiffened gases.
Entering at_temperature(const Material& material, const Pack& temperature, const Pack& p, Pack density) {
  constexpr int iterations = 3;
  constexpr double step = 1e-4;
  const auto pressure_at = [&](const Pack& rho) {
    return material.pressure_at_temperature(rho, temperature);
  };
  Pack compressibility;
  for (int iteration = 0; iteration < iterations; ++iteration) {
    const Pack here = pressure_at(density);
    compressibility = step * density / (pressure_at(density * (1 + step)) - here);
    density += (p - here) * compressibility;
  }
  return {density, compressibility};
}

/// The solution on the face, with the inward speed and the density of what flows in.
struct Face {
  Pack speed, pressure, density;
};

class FlowProblem {
 public:
  /// `gas` and `velocity`, along the normal's axis, are those within.
  FlowProblem(const Material& material, const FlowSide& side, const GivenFlow<Pack>& given,
              const LocalGas& gas, const Pack& velocity)
      : material_(material),
        side_(side),
        given_(given),
        gas_(gas),
        inflow_(-side.outward * velocity),
        given_inflow_(-side.outward * given.velocity[side.normal]) {}

  Face solve() const {
    if (side_.type == FlowType::velocity) return at_speed(given_inflow_);
    if (side_.type == FlowType::mass_flux) return at_mass_flux();
    if (side_.type == FlowType::reservoir) {
      const LocalGas reservoir(material_, given_.density, given_.pressure);
      return from_reservoir(reservoir, given_inflow_ / sqrt(dot(given_.velocity, given_.velocity)));
    }
    return at_outlet();
  }

  /// The velocity's component along the side.
  Pack tangential(const Face& face, int i) const {
    if (side_.type == FlowType::outlet) return Pack(0.);
    return side_.type == FlowType::velocity ? given_.velocity[i]
                                            : given_.velocity[i] * max(face.speed, Pack(0.)) / given_inflow_;
  }

 private:
  /// No rarefaction draws the flow out faster than its sound.
  Pack choked_speed() const {
    return min(inflow_, ((gas_.gamma - 1.) * inflow_ - 2. * gas_.sound) / (gas_.gamma + 1.));
  }

  /// Behind the entering wave, unless the flow sweeps that out.
  Face behind_wave(Pack speed) const {
    speed = max(speed, choked_speed());
    const Mask enters = inflow_ + gas_.shock_speed(gas_.pressure_after(speed - inflow_)) > Pack(0.);
    speed = select(enters, speed, inflow_);
    const Pack pressure = gas_.pressure_after(speed - inflow_);
    return {speed, pressure, gas_.density_behind(pressure)};
  }

  Entering entering(const Pack& pressure) const {
    return side_.holds_temperature ? at_temperature(material_, given_.temperature, pressure, given_.density)
                                   : Entering{given_.density, Pack(0.)};
  }

  Face at_speed(const Pack& speed) const {
    Face face = behind_wave(speed);
    face.density = entering(face.pressure).density;
    return face;
  }

  /// Where the pressure within is too low for it, the flow enters at its speed of sound.
  Face at_mass_flux() const {
    const auto [density, compressibility] = entering(gas_.pressure);
    const auto excess = [&, rho = density, slope = compressibility](const Pack& speed) {
      return speed * (rho + slope * (gas_.pressure_after(speed - inflow_) - gas_.pressure)) -
             given_.mass_flux;
    };
    const Mask flows_in = given_.mass_flux > Pack(0.);
    Pack speed = given_.mass_flux / select(flows_in, density, gas_.density);
    if (!side_.holds_temperature) return at_speed(speed);
    const Pack sound = LocalGas(material_, density, gas_.pressure).sound, at_sound = excess(sound);
    const Mask is_subsonic = flows_in && at_sound > Pack(0.), is_choked = flows_in && !is_subsonic;
    const Pack root = find_root(excess, {Pack(0.), -given_.mass_flux}, {sound, at_sound},
                                round_off * given_.mass_flux, is_subsonic);
    const Face face = at_speed(select(flows_in, root, speed));
    const Pack choked = given_.mass_flux / sound;
    return {face.speed,
            select(is_choked, gas_.pressure + (choked - density) / compressibility, face.pressure),
            select(is_choked, choked, face.density)};
  }

  /// The flow from rest keeps its entropy and c²/(γ − 1) + q²/2, up to the speed of sound. `cosine` is that
  /// of its angle with the normal. Flow into the reservoir has the reservoir's pressure.
  Face from_reservoir(const LocalGas& reservoir, const Pack& cosine) const {
    const auto pressure_at = [&](const Pack& q) {
      const Pack loss = 0.5 * (reservoir.gamma - 1.) * square(q / reservoir.sound);
      return reservoir.isentropic_pressure(-loss / (1. + sqrt(1. - loss)));
    };
    const auto excess = [&](const Pack& q) {
      return gas_.pressure_after(q * cosine - inflow_) - pressure_at(q);
    };
    const Face leaving = behind_wave(inflow_ + gas_.push_to(reservoir.pressure));
    const Mask flows_in = leaving.speed > Pack(0.);
    if (!any(flows_in)) return leaving;
    const Pack sonic = reservoir.sound * sqrt(2. / (reservoir.gamma + 1.)), at_sonic = excess(sonic);
    const Pack q = find_root(excess, {Pack(0.), excess(Pack(0.))}, {sonic, at_sonic},
                             round_off * reservoir.modulus(), flows_in && at_sonic > Pack(0.));
    const Pack pressure = pressure_at(q);
    return {select(flows_in, q * cosine, leaving.speed), select(flows_in, pressure, leaving.pressure),
            select(flows_in, reservoir.isentropic_density(pressure), leaving.density)};
  }

  /// What flows back comes from rest, so that it brings no energy of its own. It keeps the entropy within.
  Face at_outlet() const {
    const Pack pressure = max(given_.pressure + sqrt(gas_.density * gas_.sound) * given_.sound,
                              gas_.pressure_after(choked_speed() - inflow_));
    const Face face = from_reservoir(gas_.at_pressure(pressure), Pack(1.));
    return {face.speed, face.pressure, gas_.density_behind(face.pressure)};
  }

  const Material& material_;
  const FlowSide& side_;
  const GivenFlow<Pack>& given_;
  LocalGas gas_;
  Pack inflow_, given_inflow_;
};

/// Strains A by `strains` along the normal, as a plane wave does, and scales det A by `compression`.
void strain_distortion(const VariableSet& set, int normal, const Vector& strains, const Pack& compression,
                       Pack* primitive) {
  for (int i = 0; i < set.components(); ++i) {
    Pack change(0.);
    for (int j = 0; j < set.components(); ++j) change += primitive[set.distortion(i, j)] * strains[j];
    primitive[set.distortion(i, normal)] += change;
  }
  const Pack scale = inverse_cbrt((1. + strains[normal]) / compression);
  for (int k = set.distortion(); k < set.impulse(); ++k) primitive[k] *= scale;
}

/// Of the fastest wave, with heat.
Pack signal_speed_of(const Physics& physics, const Response& response, const Pack& density) {
  const Material& material = physics.material();
  if (!physics.variables().has_heat) return response.pressure_wave_speed;
  return sqrt(square(response.pressure_wave_speed) + square(material.heat_speed / density) /
                                                         material.reference.heat_capacity *
                                                         abs(response.temperature));
}

Pack temperature_at(const Physics& physics, const Pack* primitive, const Pack& density) {
  std::array<Pack, max_variables> state;
  copy_packs(primitive, physics.variables().count(), state.data());
  state[VariableSet::density()] = density;
  Response response{};
  physics.respond(state.data(), response);
  return response.temperature;
}

/// What the entering waves of an open side leave in the outer state, even once `flow_state` has put its own
/// in their place. Both are of the order of the change over half a cell.
struct Remainders {
  Pack stress;   ///< the viscous part of the normal traction, which would offset the face's pressure
  Pack impulse;  ///< in J + T/ρλ, the flux's outgoing heat wave, which would conduct through an outlet
};

/// From the primitive states on the two sides of a face whose normal is x.
Remainders remainders_of(const Physics& physics, double outward, const Pack* own, const Pack* open) {
  const VariableSet& set = physics.variables();
  Remainders left{Pack(0.), Pack(0.)};
  if (!set.has_distortion && !set.has_heat) return left;
  Response within{}, beyond{};
  physics.respond(own, within);
  physics.respond(open, beyond);
  const auto viscous_stress = [&](const Response& response, const Pack* primitive) {
    return response.tractions[0][0] / (set.has_alpha ? primitive[set.alpha()] : Pack(1.)) -
           primitive[set.pressure()];
  };
  if (set.has_distortion) left.stress = viscous_stress(beyond, open) - viscous_stress(within, own);
  if (!set.has_heat) return left;
  const Pack density = own[VariableSet::density()];
  left.impulse = open[set.impulse(0)] - own[set.impulse(0)] +
                 outward * (beyond.temperature - within.temperature) /
                     (density * signal_speed_of(physics, within, density));
  return left;
}

/// That of the side `own`.
std::array<Pack, max_variables> numerical_flux(const Physics& physics, Flux flux, double outward,
                                               const Pack* own, const Pack* outer) {
  std::array<std::array<Pack, max_variables>, 2> fluxes;
  physics.face_fluxes({flux}, outward > 0 ? own : outer, outward > 0 ? outer : own, 1, fluxes[0].data(),
                      fluxes[1].data());
  return fluxes[outward > 0 ? 0 : 1];
}

}  // namespace

void flow_state(const Physics& physics, const FlowSide& side, const GivenFlow<Pack>& given, Pack* primitive) {
  const VariableSet& set = physics.variables();
  Response within{};
  physics.respond(primitive, within);
  const LocalGas fluid(physics.material(), primitive[VariableSet::density()], primitive[set.pressure()]);
  const LocalGas gas = fluid.with_speed(signal_speed_of(physics, within, fluid.density));
  const FlowProblem problem(physics.material(), side, given, gas,
                            primitive[VariableSet::velocity(side.normal)]);
  const Face face = problem.solve();
  const bool is_inlet = side.type != FlowType::outlet;
  const Mask flows_in = face.speed > Pack(0.);
  const Pack density = select(flows_in, face.density, gas.density_behind(face.pressure));
  primitive[VariableSet::density()] = density;
  for (int k = set.scalar(); is_inlet && k < set.count(); ++k)
    primitive[k] = select(flows_in, Pack(0.), primitive[k]);

  // A shear wave enters at c_s against the material. Faster flow carries the velocity in without one.
  const Pack shear = is_inlet ? within.shear_wave_speed : Pack(0.);
  const Pack shear_slowness =
      select(shear > Pack(0.), shear / square(shear + max(face.speed, Pack(0.))), Pack(0.));
  Vector strains{};
  for (int i = 0; i < set.components(); ++i) {
    Pack& velocity = primitive[VariableSet::velocity(i)];
    const Pack wanted = i == side.normal
                            ? -side.outward * face.speed
                            : select(face.speed + shear > Pack(0.), problem.tangential(face, i), velocity);
    const Pack strain =
        side.outward * (velocity - wanted) * (i == side.normal ? 1. / gas.sound : shear_slowness);
    strains[i] = min(max(strain, Pack(-most_strain)), Pack(most_strain));
    velocity = wanted;
  }
  primitive[set.pressure()] = face.pressure;
  if (set.has_distortion) {
    primitive[set.pressure()] -=
        (fluid.density * square(within.pressure_wave_speed) - fluid.modulus()) * strains[side.normal];
    strain_distortion(set, side.normal, strains, density / fluid.density, primitive);
  }
  if (!set.has_heat) return;

  // The heat wave has δT = ρλ δJ. It gives an inlet the temperature of what enters, and an outlet no heat
  // flux.
  const Pack beyond = temperature_at(physics, primitive, density),
             per_impedance = side.outward / (gas.density * gas.sound);
  Pack& impulse = primitive[set.impulse(side.normal)];
  impulse = is_inlet ? impulse + per_impedance * (within.temperature + beyond -
                                                  2. * temperature_at(physics, primitive, face.density))
                     : per_impedance * (beyond - within.temperature) - impulse;
}

// Rusanov's flux would damp the jumps by a flow of mass and heat. Half of any change to the outer trace's
// flux reaches the face, so it is made to give the upwind one.
void flow_trace(const Physics& physics, const FlowSide& side, const GivenFlow<Pack>& given, const Pack* own,
                const Pack* mean, Pack* outer) {
  const VariableSet& set = physics.variables();
  const Flux flux = side.flux;
  const int n = set.count();
  std::array<Pack, 2 * max_variables> states;
  std::array<Pack, 4 * max_variables> traces;
  physics.open_trace(Flux::contact, own, mean, side.outward, outer);
  physics.to_primitive(outer, 1, states.data());
  Pack* ghost = &states[n];
  physics.to_primitive(own, 1, ghost);
  const Remainders left = remainders_of(physics, side.outward, ghost, states.data());
  copy_packs(states.data(), n, ghost);
  ghost[set.pressure()] += left.stress;
  flow_state(physics, side, given, ghost);
  ghost[set.pressure()] -= left.stress;
  if (set.has_heat && side.type == FlowType::outlet) ghost[set.impulse(0)] += left.impulse;
  physics.traces(states.data(), 2, traces.data());
  for (int k = 0; k < 2 * n; ++k) outer[k] += traces[2 * n + k] - traces[k];
  if (flux == Flux::contact) return;

  const auto wanted = numerical_flux(physics, Flux::contact, side.outward, own, outer);
  physics.open_trace(flux, own, mean, side.outward, outer);
  for (int pass = 0; pass < (set.scalars > 0 ? 2 : 1); ++pass) {  // the scalars follow the mass
    const auto found = numerical_flux(physics, flux, side.outward, own, outer);
    for (int k = 0; k < n; ++k) outer[n + k] += set.has_flux(k, 0) ? 2. * (wanted[k] - found[k]) : Pack(0.);
  }
}

}  // namespace panta::model

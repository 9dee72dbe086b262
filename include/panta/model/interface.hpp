// How two volumes of material act on each other through the part of a face that both cover.
//
// The forces are the adjoint of the velocity gradient, so they make no energy whatever the weights. All else
// here dissipates. The constants only trade damping against the time step: docs/materials.md has the
// estimate.
#pragma once

#include "panta/core/pack.hpp"
#include "panta/core/tensor.hpp"

namespace panta::model {

/// Keeps 0/0 away from the void.
constexpr double tiny = 1e-100;

/// 0 up to `start`, and 1 from `end` on.
PANTA_INLINE Pack ramp(const Pack& x, double start, double end) {
  return max(Pack(0.), min(Pack(1.), (x - start) * (1 / (end - start))));
}

/// The damping of jumps in velocity and in traction, as shares of Godunov's.
struct JumpDamping {
  double velocity, traction;
};
/// Half of Godunov's is what Verlet's method bears at the full time step. Jumps in traction are never quite 0
/// in a body at rest on a staircase, so their damping makes it creep; but without any, they grow beside an
/// upwind scheme.
constexpr JumpDamping smooth_damping{0.5, 0.05};
/// Without slopes the gradient is weaker, which leaves room for more.
constexpr JumpDamping rough_damping{1, 0.5};

/// A kink in the velocity of this share of the wave speed counts as a shock.
constexpr double shock_velocity = 0.02;
/// So does one in the traction of this share of the modulus, which no staircase gives to a body at rest.
constexpr double shock_traction = 0.2;

/// Slopes fade where a neighbour's impedance differs by more than this factor, since they would tie a light
/// volume to a stiff one.
constexpr double most_contrast = 2;

/// What one volume brings to a face.
struct Impedances {
  Pack density;
  std::array<Pack, 2> of_waves;     ///< ρc of pressure and shear waves
  std::array<Pack, 2> compliances;  ///< 1/ρc, but see impedances_of
};

/// A pressure p stiffens the tractions on a turning face as a shear modulus |p| would.
inline Impedances impedances_of(const Pack& density, const Pack& pressure, const Pack& pressure_wave_speed,
                                const Pack& shear_wave_speed) {
  const Pack along = density * pressure_wave_speed, across = density * shear_wave_speed;
  return {density, {along, across}, {1. / along, across / (square(across) + density * abs(pressure) + tiny)}};
}

/// The share of the jump in velocity that strains the volume with the impedance `own`, as in acoustics.
PANTA_INLINE Pack share_of_jump(const Pack& own, const Pack& other) { return other / (own + other + tiny); }

/// 0 for a linear field, and 1 in a shock. It takes the second differences of v and t along a direction.
PANTA_INLINE Pack roughness_of(const Impedances& z, const Pack& velocity_kink, const Pack& traction_kink) {
  const Pack speed = abs(velocity_kink) * (1 / shock_velocity) +
                     abs(traction_kink) * z.compliances[0] * (1 / shock_traction);
  return min(Pack(1.), speed * z.density * z.compliances[0]);
}

/// The roughness of a face on which one side takes this share of a jump.
PANTA_INLINE Pack roughness_of_contrast(const Pack& share) {
  return max(Pack(0.), 1. - (1 + most_contrast) * min(share, 1. - share));
}

/// A shock is faster than sound by about half the speed at which its sides close, and so has more impedance.
PANTA_INLINE Pack impedance_of_shock(const Pack& roughness, const Pack& density, const Pack& closing) {
  return 0.5 * roughness * density * max(Pack(0.), closing);
}

/// A sheet that is free on both sides has no gradient across it. Each of its surfaces gains the velocity t/ρc
/// of one against the void, lessened as in an implicit step. Returns the speed at which a unit traction parts
/// them. `ratio` is Δt over the volume's width.
PANTA_INLINE Pack relief_of_sheet(const Impedances& z, const Pack& ratio) {
  return 2. * z.compliances[0] / (1. + 2. * ratio * z.of_waves[0] / z.density);
}

/// The traction that resists a unit jump in velocity.
PANTA_INLINE Pack viscosity_of_face(const Pack& roughness, const Pack& impedance) {
  return 0.5 * (smooth_damping.velocity + (rough_damping.velocity - smooth_damping.velocity) * roughness) *
         impedance;
}

/// The velocity at which a face gives way to a unit jump in traction.
PANTA_INLINE Pack mobility_of_face(const Pack& roughness, const Pack& compliance) {
  return 0.5 * (smooth_damping.traction + (rough_damping.traction - smooth_damping.traction) * roughness) *
         compliance;
}

/// The heat flux on a face, from each side's q = c_h² T J and T, and the first one's share θ of a jump. Each
/// J takes the other side's T. A side then cools in proportion to its own temperature, which stays positive.
PANTA_INLINE Pack heat_flux_between(const std::array<Pack, 2>& fluxes,
                                    const std::array<Pack, 2>& temperatures, const Pack& share) {
  const auto part = [&](int k) {
    return fluxes[k] * (temperatures[k] * temperatures[1 - k] / (square(temperatures[k]) + tiny));
  };
  return share * part(0) + (1. - share) * part(1);
}

/// The shares of a face through which two volumes touch. Both scale with the lesser fraction, so that no
/// fraction limits the time step.
struct Aperture {
  Pack open;    ///< bears load
  Pack damped;  ///< dissipates
};

/// `wetted` is the share of the face that each one's material covers; where both leave it dry, a gap lies
/// between them.
///
/// A liquid bears load over the lesser fraction, with which its weight gives the right pressure at any level.
/// The steps of that staircase would release the stress along a solid's surface, so a solid takes the
/// harmonic mean.
PANTA_INLINE Aperture aperture_between(const std::array<Pack, 2>& fractions,
                                       const std::array<Pack, 2>& wetted, bool is_solid) {
  constexpr double touching = 0.25;  // of the fraction; it opens gradually, so that no force jumps
  const auto dryness = [&](int k) {
    return max(Pack(0.), 1. - wetted[k] / (touching * fractions[k] + tiny));
  };
  const Pack lesser = min(fractions[0], fractions[1]) * (1. - dryness(0) * dryness(1));
  const Pack widening = 2. * max(fractions[0], fractions[1]) / (fractions[0] + fractions[1] + tiny);
  return {is_solid ? widening * lesser : lesser, lesser};
}

/// Beside other bodies a volume must have the same area on all its faces, or their pressure would push it. So
/// gaps and widening hold only as far as the rest of the two volumes is void.
PANTA_INLINE Aperture aperture_among_bodies(const Aperture& in_void, const std::array<Pack, 2>& fractions,
                                            const std::array<Pack, 2>& voids) {
  const Pack lesser = min(fractions[0], fractions[1]);
  const Pack share =
      min(Pack(1.), (voids[0] + voids[1]) / ((1. - fractions[0]) + (1. - fractions[1]) + tiny));
  return {lesser + share * (in_void.open - lesser), lesser + share * (in_void.damped - lesser)};
}

/// Each side of a face has a view of its speed, from its own strain. The fuller one's counts, so that a full
/// volume stays full. Between cut volumes the choice is gradual, so that round-off decides nothing.
PANTA_INLINE Pack speed_of_face(const std::array<Pack, 2>& fractions, const std::array<Pack, 2>& views) {
  constexpr double alike = 0.05;  // a difference, as a share of the fuller side's lesser phase
  const Pack fuller = max(fractions[0], fractions[1]);
  const Pack lead = (fractions[0] - fractions[1]) / (alike * abs(min(fuller, 1. - fuller)) + tiny);
  const Pack mean = 0.5 * (views[0] + views[1]);
  return select(abs(lead) < Pack(1.), mean + 0.5 * lead * (views[0] - views[1]),
                select(lead > Pack(0.), views[0], views[1]));
}

/// The band's forces are not exact for a hydrostatic pressure, and in a liquid what they miss of it is added
/// as a flux. That depends on where the liquid lies, and not on its state, so it leaves the energy estimate
/// alone. Returns how far it acts: not where the pressure bears no weight, as in free fall, and not at a
/// steep surface. `borne` is the pressure's slope over the weight, which at a surface or a floor shows about
/// half.
PANTA_INLINE Pack hydrostatic_share(const Pack& borne, const Pack& fraction, const Pack& cosine_of_tilt) {
  constexpr std::array bearing{0.1, 0.3}, levelness{0.7, 0.85};
  return ramp(borne, bearing[0], bearing[1]) *
         select(fraction < Pack(1.), ramp(cosine_of_tilt, levelness[0], levelness[1]), Pack(1.));
}

/// In the remap a neighbour with much less material says little of a slope.
PANTA_INLINE Pack trust_across(const Pack& aperture, const Pack& fraction) {
  return min(Pack(1.), 2. * aperture / (fraction + tiny));
}

/// Toward the void nothing bounds a slope. Returns the lanes in which it has gone too far to be kept.
PANTA_INLINE Mask is_overdrawn(const Pack& density, const Pack& own_density) {
  return abs(density - own_density) > 0.5 * own_density;
}

/// The slopes of the state fade as little stays, since what leaves must not change what stays.
PANTA_INLINE Pack slope_scale_for(const Pack& staying, const Pack& room) {
  constexpr double least_staying = 0.25;  // as a share of the room
  return min(Pack(1.), staying / (least_staying * room));
}

/// No volume gives more void, and then no more material, than it has. `swept` are the volumes that leave
/// through its faces, and `shares` the material in them; `swept` becomes the volumes of material. Returns the
/// factor for the slopes.
PANTA_INLINE Pack limit_outflows(const Pack& room, const Pack& content, const Pack* shares, int faces,
                                 Pack* swept) {
  const auto factor_within = [](const Pack& sum, const Pack& most) {
    return select(sum > most, most / sum, Pack(1.));
  };
  Pack void_sum(0.), sum(0.);
  for (int f = 0; f < faces; ++f) void_sum += swept[f] * (1. - shares[f]);
  const Pack void_scale = factor_within(void_sum, max(room - content, Pack(0.)));
  for (int f = 0; f < faces; ++f) sum += swept[f] *= shares[f] + (1. - void_scale) * (1. - shares[f]);
  const Pack scale = factor_within(sum, content);
  for (int f = 0; f < faces; ++f) swept[f] *= scale;
  return slope_scale_for(content - sum * scale, room);
}

}  // namespace panta::model

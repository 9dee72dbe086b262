// SurfaceScheme: what passes through a face.
#include "panta/cartesian/surface/surface_scheme.hpp"
#include "panta/model/contact.hpp"

namespace panta::cartesian {

void SurfaceScheme::complete_outer(int side, int beyond, const Side& own, Side& outer) const {
  const bool is_given = scheme_.setup.boundaries[side].type == config::Boundary::Type::state;
  CutSide& cut = outer.cut;
  scheme_.physics->to_primitive(outer.trace.data(), 1, outer.primitive.data());
  cut.is_near_void = Pack(-1.);  // the Riemann solver knows the boundary condition
  if (is_given) {
    cut.fraction = cut.staying = cut.wetted = fractions_[beyond];
    outer.primitive[scheme_.set.alpha()] = Pack(1.);
    scheme_.physics->traces(outer.primitive.data(), 1, outer.trace.data());
  }
  if (is_given || model::is_mirror(scheme_.boundary_type(side))) {
    copy_packs(outer.trace.data(), scheme_.variables, cut.carried.data());
    weigh_distortion(cut.carried[mass], cut.carried.data());
    cut.free_velocity = outer.primitive[velocity_x] -
                        (is_given ? 0. : 1.) * (own.cut.free_velocity - own.primitive[velocity_x]);
  }
}

/// How far the Riemann solution replaces the central one: wholly, away from the void and in small subcells.
Pack SurfaceScheme::upwind_share(const Side& left, const Side& right) const {
  const Mask is_near = left.cut.is_near_void + right.cut.is_near_void > Pack(0.5);
  if (!any(is_near)) return Pack(1.);
  Pack slip(0.), load(0.);
  for (int i = 0; i < scheme_.set.components(); ++i) {
    slip += square(right.primitive[velocity_x + i] - left.primitive[velocity_x + i]);
    load += square(traction_of(right, i) - traction_of(left, i));
  }
  const Pack speed = 0.5 * (left.cut.signal_speed + right.cut.signal_speed);
  const Pack impedance = 0.5 * (left.primitive[density] + right.primitive[density]) * speed;
  const Pack share = model::moving_share(impedance, impedance * speed, slip, load);
  const Pack smallness = 1. - min(left.cut.fraction, right.cut.fraction) * (1 / small);
  return select(is_near, min(Pack(1.), max(share, smallness)), Pack(1.));
}

/// Per area and time. `touching` is the share of the covered face that moves with `velocity`.
Pack SurfaceScheme::swept_volume(const Side& left, const Side& right, const Pack& touching,
                                 const Pack& velocity) const {
  const CutSide &l = left.cut, &r = right.cut;
  const Pack free = select(l.fraction == r.fraction, 0.5 * (l.free_velocity + r.free_velocity),
                           select(l.fraction > r.fraction, l.free_velocity, r.free_velocity));
  const Pack flow = touching * velocity + (1. - touching) * free, speed = abs(flow);
  const Mask forward = flow > Pack(0.);
  const Pack fraction = select(forward, l.fraction, r.fraction);
  const auto most = [&](int phase, const Pack& share) {
    return share * max(share * speed, select(forward, l.drain_speeds[phase], r.drain_speeds[phase]));
  };
  const Pack swept = min(max(speed * select(forward, l.wetted, r.wetted), speed - most(1, 1. - fraction)),
                         most(0, fraction));
  return select(forward, swept, -swept);
}

void SurfaceScheme::find_flux(int direction, const Side& left, const Side& right, const FluxPair* /*riemann*/,
                              FluxPair& fluxes) const {
  const model::VariableSet& set = scheme_.set;
  model::FaceState<Pack> face;
  scheme_.physics->face_state(left.trace.data(), right.trace.data(), face);
  const Pack staying = min(left.cut.staying, right.cut.staying);
  const Pack open = min(left.cut.aperture, widest_aperture_[direction] * staying),
             damped = min(open, widest_damping * staying);
  const Pack upwind = upwind_share(left, right), damped_share = damped / (open + tiny);
  const Mask on_boundary = min(left.cut.is_near_void, right.cut.is_near_void) < Pack(0.);
  Vector velocity, force;
  for (int i = 0; i < set.components(); ++i) {
    const Pack rebuilt = 0.5 * (traction_of(left, i) + traction_of(right, i));
    const Pack central = select(on_boundary, rebuilt, 0.5 * (left.cut.traction[i] + right.cut.traction[i]));
    const Pack mean =
        select(on_boundary, 0.5 * (left.primitive[velocity_x + i] + right.primitive[velocity_x + i]),
               0.5 * (left.cut.centre[velocity_x + i] + right.cut.centre[velocity_x + i]));
    force[i] =
        open * central +
        (open - upwind * damped) *
            select(on_boundary, Pack(0.), left.cut.half_step_traction[i] - right.cut.half_step_traction[i]) +
        damped * (face.traction[i] - rebuilt + upwind * (rebuilt - central));
    velocity[i] = mean + damped_share * upwind * (face.velocity[i] - mean);
  }

  const Pack volume = swept_volume(
      left, right, min(Pack(1.), open / (max(left.cut.wetted, right.cut.wetted) + tiny)), velocity[0]);
  for (int k = 0; k < scheme_.variables; ++k)
    fluxes[0][k] = volume * select(volume > Pack(0.), left.cut.carried[k], right.cut.carried[k]);
  for (int i = 0; i < set.components(); ++i) {
    fluxes[0][momentum + i] += force[i];
    fluxes[0][set.energy()] += force[i] * velocity[i];
  }
  if (set.has_heat) fluxes[0][set.energy()] += damped * face.heat_flux;
  copy_packs(fluxes[0].data(), scheme_.variables, fluxes[1].data());

  for (int which = 0; which < 2; ++which) {
    const Side& own = which == 0 ? left : right;
    if (set.has_heat) fluxes[which][set.impulse()] += damped * (face.temperature - temperature_of(own));
    for (int j = 0; j < set.components(); ++j) {
      const Pack strain =
          own.cut.staying * own.cut.strain_weight * (velocity[j] - own.cut.centre[velocity_x + j]);
      if (j == 0) fluxes[which][set.alpha()] -= strain;
      for (int i = 0; set.has_distortion && i < set.components(); ++i) {
        fluxes[which][set.distortion(i, 0)] +=
            own.cut.centre[density] * own.cut.centre[set.distortion(i, j)] * strain;
      }
    }
  }
}

}  // namespace panta::cartesian

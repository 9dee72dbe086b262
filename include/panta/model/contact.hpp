// A Riemann solver that keeps contacts sharp: the face moves with the material, at the velocity and under the
// traction that the impedances of its two sides give, and everything else is carried upwind.
#pragma once

#include "panta/model/riemann.hpp"

namespace panta::model {

/// The solution on a face whose normal is x.
template <class Real>
struct FaceState {
  std::array<Real, 3> velocity;
  std::array<Real, 3> traction;
  Real temperature;
  Real heat_flux;  ///< α q
};

/// The speeds of pressure and shear waves, without heat.
template <VariableSet V, class Real>
PANTA_INLINE std::array<Real, 2> wave_speeds(const Material& material, const Point<V, Real>& p) {
  const Real shear = shear_stiffness(p);
  const Real pressure_wave = sqrt(abs(p.sound_speed_squared(material)) + shear);
  return {pressure_wave, V.has_distortion ? sqrt(0.75 * shear) + 1e-12 * pressure_wave : Real(0.)};
}

/// The acoustic Riemann problem of a velocity v and a traction t, with the impedances Z:
///   v* = (Z_L v_L + Z_R v_R + t_L − t_R) / (Z_L + Z_R),
///   t* = (Z_R t_L + Z_L t_R + damping Z_L Z_R (v_L − v_R)) / (Z_L + Z_R),   exact for damping = 1.
template <class Real>
PANTA_INLINE void solve_acoustics(const std::array<Real, 2>& z, const std::array<Real, 2>& v,
                                  const std::array<Real, 2>& t, Real& velocity, Real& traction,
                                  const Real& damping = Real(1.)) {
  const Real norm = 1. / (z[0] + z[1]), slip = v[0] - v[1];
  velocity = 0.5 * (v[0] + v[1]) + norm * (0.5 * (z[0] - z[1]) * slip + (t[0] - t[1]));
  traction =
      0.5 * (t[0] + t[1]) + norm * (0.5 * (z[1] - z[0]) * (t[0] - t[1]) + damping * z[0] * z[1] * slip);
}

template <VariableSet V, class Real>
PANTA_INLINE FaceState<Real> solve_contact(const Material& material, const Point<V, Real>& l,
                                           const Point<V, Real>& r, const Real* face_speed = nullptr,
                                           const LowMach<Real>* low_mach = nullptr) {
  auto speeds_left = wave_speeds(material, l), speeds_right = wave_speeds(material, r);
  if constexpr (V.has_heat) {
    // Sound and heat waves are coupled. With an impedance of its own for each, the damping of pressure and
    // temperature together would be faster than any wave, and too fast for the time step.
    speeds_left[0] = signal_speed(material, l);
    speeds_right[0] = signal_speed(material, r);
  }
  auto traction_left = traction(l, 0), traction_right = traction(r, 0);
  const Real closing = max(l.velocity[0] - r.velocity[0], Real(0.));  // a shock is faster than sound
  Damping<Real> damping{Real(1.), Real(1.), Real(1.)};
  if (!V.has_alpha && low_mach != nullptr) {
    const Real sound = sqrt(abs(min(l.sound_speed_squared(material), r.sound_speed_squared(material))));
    damping = low_mach_damping(*low_mach, l, r, max(speeds_left[0], speeds_right[0]), sound, face_speed);
  }
  FaceState<Real> face{};
  unroll<V.components()>([&](int i) {
    if (i > 0 && !V.has_distortion) {
      face.velocity[i] = 0.5 * (l.velocity[i] + r.velocity[i]);
      return;
    }
    const Real left = i == 0 ? speeds_left[0] + 0.5 * closing : speeds_left[1];
    const Real right = i == 0 ? speeds_right[0] + 0.5 * closing : speeds_right[1];
    solve_acoustics<Real>({l.mass * left, r.mass * right}, {l.velocity[i], r.velocity[i]},
                          {traction_left[i], traction_right[i]}, face.velocity[i], face.traction[i],
                          i == 0 ? damping.normal : damping.tangential);
  });
  if constexpr (V.has_heat) {  // T and αJ form a pair like v and t, with Z = α / (ρλ)
    const std::array<Real, 2> impedances{l.alpha * l.density.inverse / speeds_left[0],
                                         r.alpha * r.density.inverse / speeds_right[0]};
    Real impulse;
    solve_acoustics<Real>(impedances, {l.temperature, r.temperature},
                          {l.alpha * l.impulse[0], r.alpha * r.impulse[0]}, face.temperature, impulse);
    face.heat_flux = l.heat_speed_squared * face.temperature * impulse;
  }
  return face;
}

/// The numerical flux of the side with the state `own`.
template <VariableSet V, class Real>
PANTA_INLINE void contact_flux_on(const FaceState<Real>& face, const Real* upwind, const Real* own,
                                  Real* numerical) {
  constexpr int C = V.components();
  unroll<V.count()>([&](int k) {
    const bool is_density = k <= V.energy() || (k >= V.impulse() && k < V.alpha());
    numerical[k] = face.velocity[0] * (is_density ? upwind[k] : upwind[k] - own[k]);
  });
  unroll<C>([&](int i) {
    numerical[V.momentum(i)] += face.traction[i];
    numerical[V.energy()] += face.traction[i] * face.velocity[i];
    if constexpr (V.has_distortion)
      unroll<C>([&](int j) { numerical[V.distortion(i, 0)] += own[V.distortion(i, j)] * face.velocity[j]; });
  });
  if constexpr (V.has_heat) {
    numerical[V.energy()] += face.heat_flux;
    numerical[V.impulse(0)] += V.has_alpha ? own[V.alpha()] * face.temperature : face.temperature;
  }
}

/// A → RA changes neither stress nor energy, so the face's velocity leaves a rough rotation R undamped. In a
/// bent solid that feeds on the curvature, and grows. A compatible A has the same columns a_t along a face on
/// both sides, also in a shock. So each side is turned toward the other by the angle between those columns,
///   W = Σ_t (Δa āᵀ − ā Δaᵀ) / |ā|²,
/// with the damping of an upwind flux at the given speed. A twist about the normal shows in both columns, and
/// counts half in each.
template <VariableSet V, class Real>
PANTA_INLINE void damp_rotation(const Point<V, Real>& l, const Point<V, Real>& r, const Real& speed,
                                Real* left_flux, Real* right_flux) {
  constexpr int C = V.components();
  std::array<std::array<Real, C>, C - 1> columns, inverses, jumps;  // ā, ā/|ā|² and Δa
  unroll<C - 1>([&](int t) {
    unroll<C>([&](int i) {
      columns[t][i] = 0.5 * (l.distortion(i, t + 1) + r.distortion(i, t + 1));
      jumps[t][i] = r.distortion(i, t + 1) - l.distortion(i, t + 1);
    });
    // Columns that are turned far against each other have a short mean, so the norm is that of the two.
    const Real per_norm = 2. / (l.metric(t + 1, t + 1) + r.metric(t + 1, t + 1));
    unroll<C>([&](int i) { inverses[t][i] = per_norm * columns[t][i]; });
  });
  unroll<C == 3 ? 2 : 0>([&](int t) {
    const Real twist = 0.5 * dot(jumps[t], inverses[1 - t]);
    unroll<C>([&](int i) { jumps[t][i] -= twist * columns[1 - t][i]; });
  });
  unroll<C * C>([&](int entry) {
    const int i = entry / C, j = entry % C;
    if (i >= j) return;
    const auto of_column = [&](int t) { return jumps[t][i] * inverses[t][j] - inverses[t][i] * jumps[t][j]; };
    const Real spin = 0.5 * speed * (C == 2 ? of_column(0) : of_column(0) + of_column(C - 2));
    unroll<C>([&](int k) {
      left_flux[V.distortion(i, k)] -= spin * l.distortion(j, k);
      left_flux[V.distortion(j, k)] += spin * l.distortion(i, k);
      right_flux[V.distortion(i, k)] -= spin * r.distortion(j, k);
      right_flux[V.distortion(j, k)] += spin * r.distortion(i, k);
    });
  });
}

/// A trace's flux is an average, and not the flux of its averaged state. The mean of that excess over both
/// sides is added, which keeps the order of the scheme.
template <VariableSet V, class Real>
PANTA_INLINE void contact_flux(const Material& material, const Real* left, const Real* right, Real* left_flux,
                               Real* right_flux, const Real* face_speed = nullptr,
                               const LowMach<Real>* low_mach = nullptr) {
  constexpr int n = V.count();
  auto l = Point<V, Real>::from_trace(material, left), r = Point<V, Real>::from_trace(material, right);
  FaceState<Real> face = solve_contact(material, l, r, face_speed, low_mach);
  std::array<Real, n> upwind, phi_left, phi_right, on_left, on_right;
  auto forward = face.velocity[0] > (face_speed == nullptr ? Real(0.) : *face_speed);
  unroll<n>([&](int k) { upwind[k] = select(forward, left[k], right[k]); });
  transport_terms(l, 0, phi_left.data());
  transport_terms(r, 0, phi_right.data());
  contact_flux_on<V>(face, upwind.data(), left, on_left.data());
  contact_flux_on<V>(face, upwind.data(), right, on_right.data());
  unroll<n>([&](int k) {
    Real excess =
        V.has_flux(k, 0) ? 0.5 * ((left[n + k] - phi_left[k]) + (right[n + k] - phi_right[k])) : Real(0.);
    if (face_speed != nullptr) excess -= *face_speed * upwind[k];
    left_flux[k] = on_left[k] + excess;
    right_flux[k] = k <= V.energy() ? left_flux[k] : on_right[k] + excess;
  });
  if constexpr (V.has_distortion)
    damp_rotation(l, r, min(wave_speeds(material, l)[0], wave_speeds(material, r)[0]), left_flux, right_flux);
}

}  // namespace panta::model

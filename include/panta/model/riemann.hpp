// Riemann solvers for a face whose normal is x.
//
// A trace is a state q followed by its flux F, both averaged over the time step; F is 0 for variables that
// have no flux. A solver gives the numerical flux of each side: the two differ by the non-conservative
// products.
#pragma once

#include "panta/model/low_mach.hpp"
#include "panta/model/transport.hpp"

namespace panta::model {

template <VariableSet V, class Real>
PANTA_INLINE void store_trace(const Point<V, Real>& p, Real* trace) {
  std::array<Real, V.count()> phi;
  transport_terms(p, 0, phi.data());
  p.store_conserved(trace);
  unroll<V.count()>([&](int k) { trace[V.count() + k] = V.has_flux(k, 0) ? phi[k] : Real(0.); });
}

/// ∫ (∂x F + non-conservative products) along a path between two traces, at the given v and T.
template <VariableSet V, class Real>
PANTA_INLINE std::array<Real, V.count()> path_integral(const Real* velocity, const Real& temperature,
                                                       const Real* left, const Real* right) {
  std::array<Real, V.count()> jump;
  unroll<V.count()>([&](int k) {
    const int place = V.has_flux(k, 0) ? V.count() + k : k;
    jump[k] = right[place] - left[place];
  });
  return transport_operator<V>(velocity, temperature, 0, jump.data());
}

/// Takes from a Rusanov flux the damping that slow flow does not need. The jump of the state consists of
/// (Δp/c²) (1, v, E + p/ρ), of ρ (0, Δv, v·Δv), and of the rest, which is that of entropy.
template <VariableSet V, class Real>
PANTA_INLINE void spare_slow_flow(const Material& material, const LowMach<Real>& scheme,
                                  const Point<V, Real>& l, const Point<V, Real>& r, const Real& speed,
                                  const Real* face_speed, Real* flux) {
  const Real sound_left = abs(l.sound_speed_squared(material)),
             sound_right = abs(r.sound_speed_squared(material));
  Damping<Real> kept = low_mach_damping(scheme, l, r, speed, sqrt(min(sound_left, sound_right)), face_speed);
  const Real spared = 0.5 * speed * (1. - kept.entropy), mass = min(l.mass, r.mass);
  const Real half_compression = (r.pressure - l.pressure) / (sound_left + sound_right);
  const auto enthalpy = [](const Point<V, Real>& p) { return (p.energy + p.pressure) * p.density.inverse; };
  flux[V.mass()] += spared * (r.mass - l.mass - 2. * half_compression);
  flux[V.energy()] += spared * (r.energy - l.energy - half_compression * (enthalpy(l) + enthalpy(r)));
  unroll<V.components()>([&](int i) {
    const Real sum = l.velocity[i] + r.velocity[i], share = i == 0 ? kept.normal : kept.tangential;
    const Real stress = 0.5 * speed * (kept.entropy - share) * mass * (r.velocity[i] - l.velocity[i]);
    flux[V.momentum(i)] +=
        stress + spared * (r.mass * r.velocity[i] - l.mass * l.velocity[i] - half_compression * sum);
    flux[V.energy()] += 0.5 * stress * sum;
  });
}

/// Path-conservative Rusanov: each side takes half the path integral, ∓ ½ s (q_R − q_L).
/// A face that moves at the speed w adds −w q to the fluxes; `face_speed` is null for one at rest.
template <VariableSet V, class Real>
PANTA_INLINE void rusanov(const Material& material, const Real* left, const Real* right, Real* left_flux,
                          Real* right_flux, const Real* face_speed = nullptr,
                          const LowMach<Real>* low_mach = nullptr) {
  auto l = Point<V, Real>::from_trace(material, left);
  auto r = Point<V, Real>::from_trace(material, right);
  const auto speed_of = [&](const Point<V, Real>& p) {
    return abs(face_speed == nullptr ? p.velocity[0] : p.velocity[0] - *face_speed) +
           signal_speed(material, p);
  };
  const Real speed = max(speed_of(l), speed_of(r));
  // The path's mean velocity. Across a free surface the side that holds the material decides it.
  const Real share = V.has_alpha ? l.alpha / (l.alpha + r.alpha) : Real(0.5);
  std::array<Real, V.components()> velocity;
  unroll<V.components()>([&](int i) { velocity[i] = share * l.velocity[i] + (1. - share) * r.velocity[i]; });
  const Real temperature = V.has_heat ? 0.5 * (l.temperature + r.temperature) : Real(0.);
  auto path = path_integral<V>(velocity.data(), temperature, left, right);
  unroll<V.count()>([&](int k) {
    Real diffusion = speed * (right[k] - left[k]);
    if (face_speed != nullptr) diffusion += *face_speed * (left[k] + right[k]);
    const Real own_left = left[V.count() + k], own_right = right[V.count() + k];
    if (k <= V.energy()) {
      left_flux[k] = right_flux[k] = 0.5 * (own_left + own_right - diffusion);
    } else {
      left_flux[k] = own_left + 0.5 * (path[k] - diffusion);
      right_flux[k] = own_right - 0.5 * (path[k] + diffusion);
    }
  });
  if constexpr (!V.has_alpha) {
    if (low_mach == nullptr) return;
    spare_slow_flow(material, *low_mach, l, r, speed, face_speed, left_flux);
    unroll<V.energy() + 1>([&](int k) { right_flux[k] = left_flux[k]; });
  }
}

}  // namespace panta::model

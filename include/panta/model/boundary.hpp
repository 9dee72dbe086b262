// The states beyond walls and open boundaries.
#pragma once

#include "panta/model/transport.hpp"

namespace panta::model {

/// The sign that a variable takes in the image behind a wall with the given normal.
/// A slip wall is a mirror, so it bears no shear. A no-slip wall reverses the whole velocity and keeps A, so
/// the shear stress is continuous. Both reverse the normal J: they are adiabatic.
constexpr double wall_parity(const VariableSet& v, int variable, int normal, bool slip) {
  if (variable > VariableSet::mass() && variable < v.energy()) {
    return !slip || variable == VariableSet::momentum(normal) ? -1 : 1;
  }
  if (v.has_heat && variable == v.impulse(normal)) return -1;
  for (int other = 0; slip && v.has_distortion && other < v.components(); ++other) {
    if (other != normal &&
        (variable == v.distortion(normal, other) || variable == v.distortion(other, normal)))
      return -1;
  }
  return 1;
}

/// The trace behind a wall at rest whose normal is x.
template <class Real>
void mirror_trace(const VariableSet& v, bool slip, const Real* own, Real* image) {
  for (int k = 0, n = v.count(); k < n; ++k) {
    const double parity = wall_parity(v, k, 0, slip);
    image[k] = parity * own[k];
    image[n + k] = -parity * own[n + k];
  }
}

/// Adds the velocity w to a conserved state.
template <class Real>
void boost_state(const VariableSet& v, const std::array<Real, 3>& w, Real* q) {
  for (int i = 0; i < v.components(); ++i) {
    q[v.energy()] += w[i] * (q[VariableSet::momentum(i)] + 0.5 * w[i] * q[VariableSet::mass()]);
    q[VariableSet::momentum(i)] += w[i] * q[VariableSet::mass()];
  }
}

/// The same for a trace. The map is linear, so it holds for averages over time too.
template <class Real>
void boost_trace(const VariableSet& v, const std::array<Real, 3>& w, Real* trace) {
  Real* flux = trace + v.count();
  boost_state(v, w, trace);
  boost_state(v, w, flux);
  for (int k = 0; k < v.count(); ++k) {
    if (v.has_flux(k, 0)) flux[k] += w[0] * trace[k];
  }
  for (int i = 0; v.has_distortion && i < v.components(); ++i) {
    for (int j = 1; j < v.components(); ++j) flux[v.distortion(i, 0)] += w[j] * trace[v.distortion(i, j)];
  }
}

/// The waves along x in which a velocity v and its traction t take part. With heat conduction u = (v, c_h J)
/// and f = (t, c_h T)/ρ are coupled in the normal direction:
///   ∂t u + ∂x f = 0,   ∂t f + [c², κ; κ, c_T²] ∂x u = 0,   κ = c_h Γ T/ρ,   c_T² = c_h² T/(ρ² c_v).
template <class Real>
struct ThermoacousticWaves {
  Real coupling;                             ///< κ
  std::array<Real, 2> speeds;                ///< the fast wave's, then the slow one's
  std::array<std::array<Real, 2>, 2> modes;  ///< their orthonormal eigenvectors
};

template <VariableSet V, class Real>
PANTA_INLINE ThermoacousticWaves<Real> thermoacoustic_waves(const Material& material,
                                                            const Point<V, Real>& p) {
  const Real sound = abs(p.sound_speed_squared(material)) + shear_stiffness(p);
  if constexpr (!V.has_heat) {
    return {Real(0.), {sqrt(sound), Real(0.)}, {{{Real(1.), Real(0.)}, {Real(0.), Real(1.)}}}};
  } else {
    constexpr double least_share = 1e-6;  // of c², which keeps the slow wave's speed above 0
    const Real per_density = sqrt(p.heat_speed_squared) * p.density.inverse;
    const Real heat = square(per_density) * abs(p.temperature) * (1 / material.reference.heat_capacity);
    const Real coupling = per_density * abs(p.temperature) * p.gruneisen(material);
    const Real half_gap = 0.5 * (sound - heat), spread = sqrt(square(half_gap) + square(coupling));
    const Real cosine = sqrt(abs(0.5 + 0.5 * half_gap / spread)), sine = sqrt(abs(1. - square(cosine)));
    const Real mean = 0.5 * (sound + heat);
    return {coupling,
            {sqrt(mean + spread), sqrt(max(mean - spread, least_share * sound))},
            {{{cosine, sine}, {-sine, cosine}}}};
  }
}

/// The weight of a jump in a wave that enters at `speed`, with which a flux takes in just that jump.
/// A flux that damps at a higher speed than the wave's would overshoot, and so feed the wave.
template <class Real>
PANTA_INLINE Real upwind_weight(const Real& speed, const Real& damping_speed) {
  const Real inward = max(speed, Real(0.));
  return 2. * inward / (inward + damping_speed);
}

/// The primitive state beyond an open face whose outward normal is ±x.
/// Waves that leave are extrapolated, and keep the order of the scheme. Waves that enter take their value
/// from the cell's `mean` along the normal, which is a zero gradient. Their deviation from that mean then has
/// no inflow, and decays. Extrapolated they would grow like t^degree, and taken from the opposite face they
/// would circle through the cell, where the other directions can feed them.
template <VariableSet V, class Real>
PANTA_INLINE void open_ghost(const Material& material, bool is_rusanov, const Point<V, Real>& own,
                             const Point<V, Real>& mean, double outward, Real* ghost) {
  constexpr int C = V.components();
  constexpr double least_speed = 1e-4;  // as a share of the signal speed; a slower wave counts as standing
  const Real inflow = -outward * own.velocity[0], signal = signal_speed(material, own);
  const auto weight = [&](const Real& speed) {
    return upwind_weight(speed, is_rusanov ? signal + abs(inflow) : max(speed, least_speed * signal));
  };

  // All that the material carries, which the waves then correct.
  std::array<Real, V.count()> jump;
  own.store_primitive(ghost);
  mean.store_primitive(jump.data());
  const Real carried = weight(inflow);
  unroll<V.count()>([&](int k) {
    jump[k] -= ghost[k];
    ghost[k] += carried * jump[k];
  });

  // A wave that moves inward at ±c against the material has δf = ∓outward c δu, and the strain δf/c².
  struct Change {
    Real u, strain;
  };
  const auto pair_of_waves = [&](const Real& c, const Real& scale, const Real& jump_of_u,
                                 const Real& jump_of_f) {
    const Real stressed = -outward * jump_of_f / c;
    const Real inward = 0.5 * (scale * weight(inflow + c) - carried) * (jump_of_u + stressed);
    const Real outgoing = 0.5 * (weight(inflow - c) - carried) * (jump_of_u - stressed);
    return Change{inward + outgoing, -outward * (inward - outgoing) / c};
  };
  const auto add_motion = [&](int j, const Real& dv, const Real& strain) {
    ghost[V.velocity(j)] += dv;
    if constexpr (V.has_distortion)
      unroll<C>([&](int i) { ghost[V.distortion(i, 0)] += own.distortion(i, j) * strain; });
  };
  auto traction_own = traction(own, 0), traction_mean = traction(mean, 0);
  const auto stress_jump = [&](int j) {
    return (traction_mean[j] / mean.alpha - traction_own[j] / own.alpha) * own.density.inverse;
  };

  const ThermoacousticWaves<Real> waves = thermoacoustic_waves(material, own);
  const Real heat_speed = sqrt(own.heat_speed_squared);
  unroll<V.has_heat ? 2 : 1>([&](int m) {
    const auto [acoustic, thermal] = waves.modes[m];
    const Real c = waves.speeds[m];
    Real jump_of_u = acoustic * jump[V.velocity(0)], jump_of_f = acoustic * stress_jump(0), scale(1.);
    if constexpr (V.has_heat) {
      jump_of_u += thermal * heat_speed * jump[V.impulse(0)];
      jump_of_f += thermal * heat_speed * (mean.temperature - own.temperature) * own.density.inverse;
      // The contact flux gives both waves the impedance of the signal speed.
      if (!is_rusanov) scale = 4. * c * signal / square(c + signal);
    }
    const auto [du, strain] = pair_of_waves(c, scale, jump_of_u, jump_of_f);
    add_motion(0, acoustic * du, acoustic * strain);
    ghost[V.density()] += own.density.value * acoustic * strain;
    ghost[V.pressure()] += own.density.value * strain *
                           (acoustic * own.sound_speed_squared(material) + thermal * waves.coupling);
    if constexpr (V.has_heat) ghost[V.impulse(0)] += thermal * du / heat_speed;
  });
  const Real shear_speed = sqrt(0.75 * shear_stiffness(own)) + least_speed * signal;
  unroll<V.has_distortion ? C - 1 : 0>([&](int across) {
    const int j = across + 1;
    const auto [dv, strain] = pair_of_waves(shear_speed, Real(1.), jump[V.velocity(j)], stress_jump(j));
    add_motion(j, dv, strain);
  });
}

}  // namespace panta::model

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

/// The primitive state beyond an open face whose outward normal is ±x.
/// Waves that leave are extrapolated, and keep the order of the scheme. Waves that enter take their value
/// from the cell's opposite face, which is a zero gradient; extrapolated, they would grow like t^degree.
template <VariableSet V, class Real>
PANTA_INLINE void open_ghost(const Material& material, const Point<V, Real>& own,
                             const Point<V, Real>& opposite, double outward, Real* ghost) {
  constexpr int C = V.components();
  const auto share = [](const Real& x) { return min(max(x, Real(0.)), Real(1.)); };
  const Real normal_speed = signal_speed(material, own), outflow = outward * own.velocity[0];
  auto traction_own = traction(own, 0), traction_opposite = traction(opposite, 0);
  std::array<Real, V.count()> far;
  own.store_primitive(ghost);
  opposite.store_primitive(far.data());
  unroll<V.count()>([&](int k) { far[k] -= ghost[k]; });
  unroll<V.has_distortion ? C : 1>([&](int j) {
    // The pressure wave (j = 0) or shear wave that moves inward at the speed c has δt = −outward αρ c δv.
    const Real c = j == 0 ? normal_speed : sqrt(own.shear_speed_squared) + 1e-6 * normal_speed;
    const Real stress_jump =
        (traction_opposite[j] / opposite.alpha - traction_own[j] / own.alpha) * own.density.inverse;
    const Real dv = 0.5 * share(1. - outflow / c) * (far[V.momentum(j)] - outward * stress_jump / c);
    const Real strain = -outward * dv / c;
    ghost[V.momentum(j)] += dv;
    if (j == 0) ghost[V.mass()] += own.density.value * strain;
    if (j == 0) ghost[V.energy()] += own.density.value * own.sound_speed_squared(material) * strain;
    if constexpr (V.has_distortion)
      unroll<C>([&](int i) { ghost[V.distortion(i, 0)] += own.distortion(i, j) * strain; });
  });
  // Where material flows in, so does all that it carries.
  const Real inflow = share(-outflow / normal_speed);
  unroll<V.count()>([&](int k) { ghost[k] += inflow * far[k]; });
}

}  // namespace panta::model

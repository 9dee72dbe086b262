// How material fails in a volume of the band, and how void opens and closes in it.
//
// Failed material bears no tension: it takes the volume at which it has no pressure, and void the rest. Under
// pressure it fills that void again first. Its mass, momentum and energy stay, so the entropy can only rise.
#pragma once

#include "panta/solver/scheme_base.hpp"

namespace panta::band {

/// Whether a state has failed, or is stretched to its spall strength.
Mask is_failing(const solver::SchemeBase& scheme, const Pack* state);

/// How near some states are to failure: their most tension over SchemeBase::failure_stress, and most damage.
template <class Real>
struct FailureRisk {
  Real tension, damage;

  void widen_to(const FailureRisk& other) {
    tension = max(tension, other.tension);
    damage = max(damage, other.damage);
  }
};

/// `failing`, if given, becomes the lanes in which one of the states is.
FailureRisk<Pack> failure_risk(const solver::SchemeBase& scheme, const Pack* states, int count,
                               Mask* failing = nullptr);

/// Failure cannot be undone, and the foot of a shock wiggles by far more than a material's strength. So a
/// high-order step may not take a cell nearer to failure than it and its neighbours were, unless the
/// `jump` of the mass on its faces is too small to matter.
template <class Real>
auto nears_failure(const solver::SchemeBase& scheme, const FailureRisk<Real>& candidate,
                   const FailureRisk<Real>& old, const Real& jump) {
  constexpr double harmless_tension = 0.05, harmless_damage = 0.5;
  return (candidate.tension > max(old.tension, Real(harmless_tension)) &&
          jump > Real(harmless_tension * scheme.density_change_at_failure)) ||
         candidate.damage > max(old.damage, Real(harmless_damage));
}

/// At the end of a step. `room` is the void in the volume that the body may fill. Void opens in a
/// full volume only where it `may_open`.
void fracture(const solver::SchemeBase& scheme, const Mask& may_open, const Pack& room, Pack* state);

}  // namespace panta::band

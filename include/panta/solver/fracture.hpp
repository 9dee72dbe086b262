// How material fails in a volume of the band, and how void opens and closes in it.
//
// Failed material bears no tension: it takes the volume at which it has no pressure, and void the rest. Under
// pressure it fills that void again first. Its mass, momentum and energy stay, so the entropy can only rise.
#pragma once

#include "panta/solver/scheme_base.hpp"

namespace panta::solver {

/// Whether a state has failed, or is stretched to its spall strength.
Mask is_failing(const SchemeBase& scheme, const Pack* state);

/// At the end of a step. `room` is the void in the volume that the body may fill. Void opens in a
/// full volume only where it `may_open`.
void fracture(const SchemeBase& scheme, const Mask& may_open, const Pack& room, Pack* state);

}  // namespace panta::solver

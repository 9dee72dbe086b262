// The plane that cuts a given fraction off the unit box.
#pragma once

#include "panta/core/pack.hpp"

namespace panta::cartesian {

/// The share of each side that the material covers, if it fills `fraction` of the box and lies in the
/// direction of `gradient`. Where that is too small to tell, the material is spread evenly.
std::array<Pack, 6> covered_shares(int dimension, const Pack& fraction, const std::array<Pack, 3>& gradient);

}  // namespace panta::cartesian

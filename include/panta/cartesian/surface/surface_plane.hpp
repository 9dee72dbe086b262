// The geometry of a plane surface in unit boxes.
#pragma once

#include "panta/core/pack.hpp"

namespace panta::cartesian {

/// The share of each side that the material covers, if it fills `fraction` of the box, lies in the direction
/// of `gradient`, and moves by `shift`: the mean of before and after. Where the gradient is too small to
/// tell, it is spread evenly.
std::array<Pack, 6> covered_shares(int dimension, const Pack& fraction, const std::array<Pack, 3>& gradient,
                                   const std::array<Pack, 3>& shift);

/// The share of the face between two boxes that the material covers, from their fractions alone.
/// Exact for any straight surface in 2D.
Pack covered_between(const Pack& first, const Pack& second);

}  // namespace panta::cartesian

// The rotation in a solid's distortion.
//
// A → RA changes neither stress nor energy, so nothing else damps a rough rotation R, and where the remap
// mixes two of them it makes a false strain. So each volume is turned toward its neighbours, by the skew part
// of J Aᵀ, where J is the jump of A.
#pragma once

#include "panta/band/materials.hpp"

namespace panta::band {

/// The axis times the angle. Both arguments have the layout of a state.
Quad angle_of_jump(const model::VariableSet& set, const double* material, const double* jump);

/// By Cayley's formula, which is a rotation at any angle.
void turn_distortion(const model::VariableSet& set, const PackVector& angle, Pack* state);

}  // namespace panta::band

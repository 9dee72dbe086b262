// What limits a step with implicit acoustics: the flow, shear waves, heat waves and gravity.
#pragma once

#include "panta/solver/scheme_base.hpp"
#include "panta/solver/time_step.hpp"

namespace panta::band {

/// Gravity counts this many times. The shortest wave on a surface then has ten steps for a period, and any
/// other is stable.
inline double margin_of_gravity(const config::Case& setup) { return setup.may_have_void() ? 16 : 2; }

/// In place of Physics::signal_rate, for an admissible state.
Pack rate_without_sound(const solver::SchemeBase& scheme, const Pack* state, const Vec3& weights);
solver::BoundaryWaves::Site site_without_sound(const Vec3& position, const Vec3& weights);

}  // namespace panta::band

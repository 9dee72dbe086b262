// What a cell costs in a step, by which the ranks share the cells.
#pragma once

#include "panta/cartesian/step/level.hpp"

namespace panta::cartesian {

/// That of an untroubled leaf of the body with the most variables.
constexpr int fresh_work = 100;

int work_of(const Level& level, int slot, bool is_covered);

}  // namespace panta::cartesian

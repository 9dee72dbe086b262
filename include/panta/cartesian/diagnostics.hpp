// Numbers read off this rank's cells of a level. Nothing here communicates.
#pragma once

#include "panta/cartesian/level.hpp"

namespace panta::cartesian {

/// Mass, three components of momentum, energy and kinetic energy.
using TotalSums = std::array<parallel::ExactSum, 6>;
void add_totals(const Level& level, TotalSums& sums);

/// For each exact field ∫|e| and ∫e², and the largest |e|, from degree + 3 Gauss points in each direction.
void add_errors(const Level& level, double time, std::span<parallel::ExactSum> sums,
                std::span<double> largest);

/// Sets the values of those points that lie in this rank's cells.
void sample_points(const Level& level, std::span<const Vec3> points, std::span<model::FieldValues> values);

}  // namespace panta::cartesian

// Numbers read off this rank's cells of a level. With cut cells, reading at points is collective.
#pragma once

#include "panta/cartesian/step/level.hpp"
#include "panta/diagnostics/error_integrals.hpp"

namespace panta::cartesian {

/// Mass, three components of momentum, energy and kinetic energy.
using TotalSums = std::array<parallel::ExactSum, 6>;
void add_totals(const Body& body, TotalSums& sums);

/// From degree + 3 Gauss points in each direction.
void add_errors(Level& level, double time, diagnostics::ErrorIntegrals& errors);

/// Sets the values of those points that lie in this rank's cells. `bodies` may be empty; see
/// Solver::sample_bodies.
void sample_points(Level& level, double time, std::span<const Vec3> points, std::span<const int> bodies,
                   std::span<solver::Sample> values);

}  // namespace panta::cartesian

// The integrals that a case asks for, and those of each body beside its totals. All are exact sums.
#pragma once

#include "panta/solver/solver.hpp"

namespace panta::diagnostics {

/// One for each of the output's integrals. Collective.
std::vector<double> find_integrals(const config::Case& setup, const solver::Solver& solver,
                                   const parallel::Communicator& ranks, double time);

/// The components that cancel around an axis are 0.
struct BodyMoments {
  Vec3 centroid{};             ///< 0 if nothing is left of the body
  Vec3 angular_momentum{};     ///< about the origin
  double internal_energy = 0;  ///< all that is not kinetic
  double plastic_work = 0;
};

/// One for each material. Collective.
std::vector<BodyMoments> find_body_moments(const config::Case& setup, const solver::Solver& solver,
                                           const parallel::Communicator& ranks, const solver::Totals& totals);

}  // namespace panta::diagnostics

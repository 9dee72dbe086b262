// What all ranks must know of a body after a step.
#pragma once

#include <functional>

#include "panta/cartesian/state/solution.hpp"
#include "panta/solver/resets.hpp"

namespace panta::cartesian {

/// Over all ranks: the largest Σ_d λ_d / Δx_d, and the leaves that are troubled, at first order and at the
/// tensile limit.
struct Status {
  double signal_rate = 0;
  std::int64_t troubled = 0;
  std::int64_t first_order = 0;
  std::int64_t at_tensile_limit = 0;
};

/// What steps did besides advancing the state, over all ranks.
struct Interventions {
  std::int64_t flattened = 0;
  model::PerBody<solver::Resets> resets{};
  std::vector<Vec3> impulses;  ///< a solver::LoadList, or empty
  model::PerBody<solver::Resets> supplied{};
  double closing = 0;  ///< the most by which a slit in a solid has closed, in widths of a volume
};

/// The status of this rank's leaves. Without `count_methods` all are taken as untroubled.
Status own_status(const Scheme& scheme, const Grid& grid, const Solution& solution, bool count_methods);

/// Describes the first inadmissible point of the first leaf on the curve that is at fault. Collective.
solver::Failure describe_failure(const Scheme& scheme, const Grid& grid, const parallel::Communicator& ranks,
                                 const Solution& solution, const std::function<bool(int slot)>& is_at_fault);

}  // namespace panta::cartesian

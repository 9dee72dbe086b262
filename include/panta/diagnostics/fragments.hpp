// The connected pieces of the materials, among the cells of a snapshot.
//
// Cells that a body fills at least by half hold together where they share a corner. A thinner cell belongs to
// such a piece if it shares a corner with it, and joins no two of them. The thin cells that are left hold
// together among themselves, as debris. So the fragments have all of the mass.
#pragma once

#include "panta/solver/solver.hpp"

namespace panta::diagnostics {

/// Around an axis it is a ring, with its mean radius and radial velocity.
struct Fragment {
  int body;
  double mass;
  Vec3 centroid;
  Vec3 velocity;
  double volume;
};

/// By body, and then the heaviest first; on the root only. Collective.
std::vector<Fragment> find_fragments(const config::Case& setup, const solver::Solver& solver,
                                     const parallel::Communicator& ranks);

}  // namespace panta::diagnostics

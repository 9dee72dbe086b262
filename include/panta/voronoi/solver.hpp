// The way into the solvers on moving Voronoi meshes.
#pragma once

#include <memory>

#include "panta/parallel/communicator.hpp"
#include "panta/solver/solver.hpp"

namespace panta::voronoi {

/// The solver refers to `setup`, which must outlive it. Collective.
std::unique_ptr<solver::Solver> make_solver(const config::Case& setup, const parallel::Communicator& ranks);

/// The bytes that such a solver needs on all ranks together. Allocates nothing of that size.
double estimate_memory(const config::Case& setup);

}  // namespace panta::voronoi

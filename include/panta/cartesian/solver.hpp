// The way into the Cartesian solvers.
#pragma once

#include <limits>
#include <memory>

#include "panta/model/variables.hpp"
#include "panta/parallel/communicator.hpp"
#include "panta/solver/solver.hpp"

namespace panta::cartesian {

/// The solver refers to `setup`, which must outlive it. Its mesh does not grow beyond `memory_limit` bytes on
/// all ranks together. Collective.
std::unique_ptr<solver::Solver> make_solver(const config::Case& setup, const parallel::Communicator& ranks,
                                            double memory_limit = std::numeric_limits<double>::infinity());
/// The same with more variables than the case needs.
std::unique_ptr<solver::Solver> make_solver(const config::Case& setup, const parallel::Communicator& ranks,
                                            model::VariableSet variables);

/// The bytes that such a solver needs at the least. Allocates nothing of that size.
double estimate_memory(const config::Case& setup);

}  // namespace panta::cartesian

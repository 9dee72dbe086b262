// A case on a Cartesian mesh.
#pragma once

#include "panta/cartesian/mesh/grid.hpp"
#include "panta/cartesian/solver.hpp"
#include "panta/solver/system.hpp"
#include "support/case_run.hpp"

namespace panta::cartesian {

using namespace test;

/// All cells of a case, on this rank alone.
inline Grid whole_grid(const config::Case& setup, int reach) {
  const Geometry geometry(setup);
  std::vector<Member> members(geometry.cell_count());
  for (int i = 0; i < std::ssize(members); ++i) members[i] = {geometry.key_at(i), false};
  return {geometry, parallel::Communicator(MPI_COMM_SELF), reach, members};
}

struct Simulation : CaseRun {
  explicit Simulation(const Overrides& overrides, std::optional<model::VariableSet> variables = {})
      : CaseRun(overrides, [&](const config::Case& setup, const parallel::Communicator& ranks) {
          return make_solver(setup, ranks, variables.value_or(solver::reduced_variables(setup)));
        }) {}
};

}  // namespace panta::cartesian

// A case on a Cartesian mesh.
#pragma once

#include "panta/cartesian/factory.hpp"
#include "panta/solver/system.hpp"
#include "support/case_run.hpp"

namespace panta::cartesian {

using namespace test;

struct Simulation : CaseRun {
  explicit Simulation(const Overrides& overrides, std::optional<model::VariableSet> variables = {})
      : CaseRun(overrides, [&](const config::Case& setup, const parallel::Communicator& ranks) {
          return make_solver(setup, ranks, variables.value_or(solver::reduced_variables(setup)));
        }) {}
};

}  // namespace panta::cartesian

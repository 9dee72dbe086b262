// What a case implies for the equations, on any mesh.
#pragma once

#include <string>

#include "panta/config/case.hpp"
#include "panta/model/variables.hpp"
#include "panta/solver/solver.hpp"

namespace panta::solver {

/// The fewest variables that give the full system's answer.
model::VariableSet reduced_variables(const config::Case& setup);

/// Whether shear waves die out before they cross the domain. A fluid's A is unwound after each step. A solid
/// keeps its rotation, because a curl-free A is what gives its shocks the right jumps.
bool is_fluid(const config::Case& setup);

/// From integrals of the stored state to those of the reported fields, whose α has a floor. Sets body_mass.
Totals as_reported(Totals stored, const config::Case& setup);

/// Such as "planar GPR with heat conduction (11 variables)".
std::string describe(const model::VariableSet& variables);

}  // namespace panta::solver

// The totals that come with checkpoints of formats 1 and 2. For a lone liquid or solid with a sharp surface
// they count 1 − ε of the body, and a floor of ε that fills the rest of the domain and lies at rest.
#pragma once

#include "panta/config/case.hpp"
#include "panta/solver/solver.hpp"

namespace panta::diagnostics {

bool had_floored_totals(const config::Case& setup);

/// The true totals, from such ones.
solver::Totals without_floor(solver::Totals floored, const config::Case& setup);

/// Whether `recorded` are such totals of the state whose true ones are `actual`.
bool shows_floor(const solver::Totals& recorded, const solver::Totals& actual, const config::Case& setup);

}  // namespace panta::diagnostics

// The limiter's check of a step's result.
#pragma once

#include "panta/voronoi/state/summary.hpp"

namespace panta::voronoi {

inline bool watches_failure(const Scheme& scheme) {
  return scheme.setup.material.can_fail() && !scheme.watched.empty();
}

/// Whether a cell has come nearer to failure than it and its neighbours were. `jump` is that of the mass.
bool nears_failure(const Scheme& scheme, const Cell& cell, int slot, std::span<const Summary<double>> old,
                   const band::FailureRisk<double>& candidate, double jump);

/// Whether a candidate is inadmissible, or has left the old range of its cell and the neighbours.
/// `jumps` are the largest integrals of the jump along one of its faces, for each watched variable.
bool rejects(const Scheme& scheme, const Cell& cell, int slot, std::span<const Summary<double>> old,
             bool was_troubled, const Summary<double>& candidate, const double* jumps);

}  // namespace panta::voronoi

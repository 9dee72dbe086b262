#include "panta/voronoi/limiter/detector.hpp"

#include "panta/solver/oscillation.hpp"

namespace panta::voronoi {

bool nears_failure(const Scheme& scheme, const Cell& cell, int slot, std::span<const Summary<double>> old,
                   const band::FailureRisk<double>& candidate, double jump) {
  if (!watches_failure(scheme)) return false;
  band::FailureRisk<double> risk = old[slot].risk;
  for (const int other : cell.neighbours()) {
    if (other >= 0) risk.widen_to(old[other].risk);
  }
  return band::nears_failure(scheme, candidate, risk, jump);
}

bool rejects(const Scheme& scheme, const Cell& cell, int slot, std::span<const Summary<double>> old,
             bool was_troubled, const Summary<double>& candidate, const double* jumps) {
  // Seven polygons span less of a smooth extreme than nine boxes, and their polynomials have fewer terms.
  // A lower weight acquits more smooth extremes, and more weak oscillations too.
  constexpr double jump_weight = 0.3;
  if (!candidate.is_admissible() || nears_failure(scheme, cell, slot, old, candidate.risk, jumps[mass]))
    return true;
  const solver::MaximumPrinciple principle(scheme);
  if (!scheme.watched.empty() && principle.holds_contact(candidate.lowest[mass], candidate.highest[mass]))
    return true;
  for (int k = 0; k < std::ssize(scheme.watched); ++k) {
    const double negligible = principle.negligible(k, old[slot].highest[mass], old[slot].signal_speed);
    double low = old[slot].lowest[k], high = old[slot].highest[k];
    const auto excess = [&] { return max(low - candidate.lowest[k], candidate.highest[k] - high); };
    if (excess() <= negligible && jumps[mass] <= scheme.crushing_jump) continue;
    for (const int other : cell.neighbours()) {
      if (other < 0) continue;
      low = min(low, old[other].lowest[k]);
      high = max(high, old[other].highest[k]);
    }
    if (principle.is_broken(k, excess(), high - low, jump_weight * jumps[k], negligible, was_troubled))
      return true;
  }
  return false;
}

}  // namespace panta::voronoi

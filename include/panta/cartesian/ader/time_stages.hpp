// The times of the predictor's Picard iterations, and their matrices.
//
// The corrector needs only integrals over the step, so the PDE is evaluated at no more than half of degree +
// 1 Gauss nodes in time, and at fewer in the first iterations. Relaxation is solved at the same times, and in
// the last iteration on m nodes, where the Galerkin method's order 2m − 1 is the scheme's.
#pragma once

#include <vector>

#include "panta/basis/matrices.hpp"
#include "panta/model/implicit_relaxation.hpp"

namespace panta::cartesian {

struct PicardStage {
  std::vector<double> times;    ///< at which it needs the change, as shares of the step
  int kept = 0;                 ///< the changes that the next iteration uses again
  basis::Matrix from_changes;   ///< integrates them up to each node; without relaxation, up to the next times
  basis::Matrix to_next_times;  ///< from the nodes to the times of the next evaluation
  model::TimeStage relaxation;
};

/// The most time nodes of any stage.
constexpr int most_time_nodes(int degree) { return (degree + 1) / 2 + 1; }
/// The rule of the last evaluation, which gives the integrals over the step.
inline basis::Quadrature last_time_rule(int degree) { return basis::gauss_legendre(degree / 2 + 1); }
/// One for each degree.
std::vector<PicardStage> picard_stages(int degree, bool with_relaxation);
/// Those of the Cauchy-Kovalevskaya series, from the inside of Horner's form. Each has one time.
std::vector<PicardStage> series_stages(int degree);

}  // namespace panta::cartesian

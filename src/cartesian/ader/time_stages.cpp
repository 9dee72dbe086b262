#include "panta/cartesian/ader/time_stages.hpp"

namespace panta::cartesian {

namespace {

/// From the values of a polynomial at some times to those at others.
basis::Matrix between(std::span<const double> from, std::span<const double> to) {
  basis::Matrix matrix{static_cast<int>(to.size()), static_cast<int>(from.size()),
                       std::vector<double>(to.size() * from.size())};
  for (std::size_t i = 0; i < to.size(); ++i)
    basis::evaluate_basis(from, to[i], std::span(matrix.values).subspan(i * from.size(), from.size()));
  return matrix;
}

/// The times at which iteration k = 1 … N knows the change; for N + 1, those of the last evaluation.
/// The second iteration keeps the first one's change at t = 0, and adds Radau's node.
std::vector<double> known_times(int degree, int k) {
  if (k <= degree && k <= 2) return k == 1 ? std::vector{0.} : std::vector{0., 2. / 3};
  return basis::gauss_legendre(std::min(k, degree / 2 + 1)).nodes;
}

PicardStage make_stage(int degree, int k, bool with_relaxation) {
  const std::vector<double> known = known_times(degree, k), next = known_times(degree, k + 1);
  const int kept = next.front() == 0 ? 1 : 0;
  // Without relaxation, the Galerkin method of one more node integrates the changes exactly.
  const int nodes =
      std::min(k + 1, with_relaxation ? most_time_nodes(degree) : static_cast<int>(known.size()) + 1);
  basis::Quadrature rule = basis::gauss_legendre(nodes);
  basis::Matrix integration = basis::time_integration(nodes);
  if (kept > 0) {  // a single time to reach takes one step of backward Euler
    rule = {{next.back()}, {1.}};
    integration = {1, 1, {next.back()}};
  } else if (nodes > std::ssize(next) && k < degree) {
    // Collocation is as accurate with a node less. It does not damp a stiff source's integral, but that is
    // taken from the last iteration.
    rule = basis::gauss_legendre(nodes - 1);
    integration = basis::antiderivative(nodes - 1);
  }
  const basis::Matrix interpolation = between(known, rule.nodes);
  PicardStage stage{known,
                    kept,
                    basis::product(integration, interpolation),
                    between(rule.nodes, std::span(next).subspan(kept)),
                    {integration.values, interpolation.values, rule.weights}};
  if (!with_relaxation) stage.from_changes = basis::product(stage.to_next_times, stage.from_changes);
  return stage;
}

}  // namespace

std::vector<PicardStage> picard_stages(int degree, bool with_relaxation) {
  std::vector<PicardStage> stages;
  for (int k = 1; k <= degree; ++k) stages.push_back(make_stage(degree, k, with_relaxation));
  return stages;
}

std::vector<PicardStage> series_stages(int degree) {
  std::vector<PicardStage> stages = picard_stages(degree, false);
  for (int k = 0; k < degree; ++k) {
    stages[k].times = {0.};
    stages[k].kept = 0;
    stages[k].from_changes = {1, 1, {1. / (degree + 1 - k)}};
  }
  return stages;
}

}  // namespace panta::cartesian

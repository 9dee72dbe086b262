// A symmetric system with an unknown x in each volume of a graph:
//   own x + Σ_links conductance (x − x′) = source.
// hypre solves it, by conjugate gradients with algebraic multigrid.
#pragma once

#include <optional>

#include "panta/band/graph.hpp"
#include "panta/parallel/communicator.hpp"

namespace panta::band {

class LinearSystem {
 public:
  LinearSystem(const Graph& graph, const parallel::Communicator& ranks) : graph_(graph), ranks_(ranks) {}

  /// Sets all terms to 0.
  void clear();
  /// Until the residuals' root mean square is below the tolerance. Returns the iterations, or nothing if it
  /// does not get there. Collective.
  std::optional<int> solve(double tolerance);
  /// That of the sources. Collective.
  double root_mean_square() const;

  std::vector<double> own, sources;
  std::vector<double> conductances;  ///< by link
  std::vector<double> solution;      ///< also of the ghosts

 private:
  const Graph& graph_;
  const parallel::Communicator& ranks_;
};

}  // namespace panta::band

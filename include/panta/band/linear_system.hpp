// A symmetric system with an unknown x in the volumes of a graph:
//   (capacity + leak) x + Σ_links conductance (x − x′) = source.
// On a split face x − x′ is the mean over its links. Conjugate gradients solve it, with multigrid.
#pragma once

#include <optional>

#include "panta/band/multigrid.hpp"
#include "panta/band/split_faces.hpp"

namespace panta::band {

class LinearSystem {
 public:
  LinearSystem(const Graph& graph, const parallel::Communicator& ranks) : graph_(graph), ranks_(ranks) {}

  /// Sets all terms to 0.
  void clear();
  /// Until the residuals' root mean square has fallen to what `goal` says of its first value. Returns the
  /// iterations, or nothing if it does not get there. Collective.
  std::optional<int> solve(FunctionRef<double(double)> goal);

  /// A volume without capacity has no equation, and x = 0.
  std::vector<double> capacities, leaks, sources;
  std::vector<double> conductances;  ///< by link
  std::vector<double> solution;      ///< also of the ghosts

 private:
  void add_nodes(Network& network);
  void add_edges(Network& network);
  void multiply();
  double sum(double own) const;

  const Graph& graph_;
  const parallel::Communicator& ranks_;
  Multigrid multigrid_{graph_, ranks_};
  SplitFaces split_faces_{graph_};
  std::vector<int> nodes_;  ///< by volume
  std::vector<double> values_, direction_, product_, carrier_;
};

}  // namespace panta::band

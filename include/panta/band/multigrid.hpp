// A V-cycle over ever coarser networks, with a sweep of Gauss and Seidel on the way down and one back on the
// way up. It is symmetric, and so can precondition conjugate gradients.
#pragma once

#include <deque>

#include "panta/band/network.hpp"

namespace panta::band {

/// All calls that change it are collective.
class Multigrid {
 public:
  Multigrid(const Graph& graph, const parallel::Communicator& ranks)
      : graph_(graph), ranks_(ranks), levels_(1) {}

  /// The caller fills it, and then calls prepare.
  Network& finest() { return levels_.front().network; }
  void prepare();

  /// The sources of the finest network, and the values that a cycle finds for them.
  std::vector<double>& sources() { return levels_.front().sources; }
  const std::vector<double>& cycle();

 private:
  struct Level {
    Network network;
    std::vector<int> parents;
    /// In place of those, if the next level is this one with the nodes of all ranks: where its own begin.
    int first_in_whole = none;
    std::vector<double> inverse_diagonal, sources, values;
  };

  void descend(Level& level, Level& coarse);
  void ascend(Level& level, const Level& coarse);

  const Graph& graph_;
  const parallel::Communicator& ranks_;
  std::deque<Level> levels_;
  int depth_ = 0;  ///< the last of these has no nodes
  std::vector<double> carrier_;
};

}  // namespace panta::band

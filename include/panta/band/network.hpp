// A symmetric system with an unknown x in each node,
//   (capacity + leak) x + Σ_edges conductance (x − x′) = source,
// and the coarser systems that stand for it.
//
// Nodes in a block of 2^dimension merge as far as strong edges join them, so no node holds both sides of an
// interface or a thin wall. A conductance falls as the distance that it spans grows.
#pragma once

#include "panta/band/graph.hpp"
#include "panta/parallel/communicator.hpp"

namespace panta::band {

struct Network {
  /// The box around the volumes that a node stands for.
  struct Extent {
    std::array<double, 3> lower, upper;

    double width(int axis) const { return upper[axis] - lower[axis]; }
  };
  struct Node {
    double capacity;           ///< it adds up with the volume
    double leak;               ///< the conductance toward a given value
    std::array<int, 3> place;  ///< on a lattice whose cells are about cubes
  };
  struct Edge {
    double conductance;
    int other;
    int axis;
  };
  /// Values pass between ranks by way of the graph's volumes.
  struct Port {
    int volume, node;
  };

  int own() const { return static_cast<int>(nodes.size()); }
  int size() const { return static_cast<int>(extents.size()); }
  std::span<const Edge> edges_of(int i) const {
    return {edges.data() + firsts[i], edges.data() + firsts[i + 1]};
  }

  /// Leaves no node.
  void clear();
  /// The edges that were added since the last call become those of the next node.
  void end_row();

  /// Brings the ghosts' values from their owners. `carrier` is room to work in. Collective.
  template <class Record>
  void share(const Graph& graph, std::vector<Record>& values, std::vector<Record>& carrier) const {
    if (!is_shared) return;
    carrier.resize(graph.size());
    for (const Port& port : sent) carrier[port.volume] = values[port.node];
    graph.share(carrier);
    for (const Port& port : received) values[port.node] = carrier[port.volume];
  }

  std::vector<Node> nodes;      ///< this rank's
  std::vector<Extent> extents;  ///< the ghosts follow
  std::vector<Edge> edges;
  /// By node: where its edges begin, and where those to later nodes and ghosts do.
  std::vector<int> firsts, middles;
  bool is_shared = false;  ///< whether the ranks have a part each, and not all of it
  std::vector<Port> sent, received;
};

/// Sets the coarse node of each of this rank's, or none if it has no edge. Collective.
void coarsen(const Network& fine, const Graph& graph, int rank, std::vector<int>& parents, Network& coarse);

/// Gives each rank all nodes, and returns where its own begin. Collective.
int gather(const Network& shared, const Graph& graph, const parallel::Communicator& ranks, Network& whole);

}  // namespace panta::band

// The leaves that hold a body, or that it can enter within a step.
#pragma once

#include "panta/cartesian/implicit/leaf_graph.hpp"

namespace panta::cartesian {

class BodyGraph {
 public:
  BodyGraph(const Scheme& scheme, LeafGraph& leaves) : scheme_(scheme), leaves_(leaves) {}

  /// Takes α for each of this rank's leaves, and returns whether any is new.
  bool take_fractions(FunctionRef<double(int leaf)> alpha_of);
  /// For those fractions. The key of a volume is its leaf. Collective.
  void build();

  band::Graph& graph() { return graph_; }
  /// Or band::none.
  int volume_of(int leaf) const { return numbers_[leaf]; }

 private:
  bool may_fill(int leaf) const;
  void add(int leaf);
  void link(int volume);

  const Scheme& scheme_;
  LeafGraph& leaves_;
  std::vector<double> fractions_, presences_;  ///< by leaf
  std::vector<int> numbers_;
  std::vector<parallel::Exchange> halos_;
  band::Graph graph_;
};

}  // namespace panta::cartesian

#include "panta/band/multigrid.hpp"

#include <algorithm>

#include "panta/band/constants.hpp"

namespace panta::band {

namespace {

/// Σ conductance x′ over some edges.
PANTA_INLINE double pull(const Network& network, int first, int end, const double* values) {
  double sum = 0;
  for (int e = first; e < end; ++e) sum += network.edges[e].conductance * values[network.edges[e].other];
  return sum;
}

bool is_one_block(const Network& network) {
  return std::ranges::all_of(network.nodes, [](const Network::Node& node) {
    return node.place == std::array{0, 0, 0};
  });
}

}  // namespace

/// The ranks keep their parts until these are small, or cannot merge any further.
void Multigrid::prepare() {
  for (depth_ = 0;; ++depth_) {
    if (depth_ + 1 == std::ssize(levels_)) levels_.emplace_back();
    Level& level = levels_[depth_];
    const Network& network = level.network;
    level.sources.resize(network.own());
    level.values.resize(network.size());
    level.inverse_diagonal.resize(network.own());
    for (int i = 0; i < network.own(); ++i) {
      double diagonal = network.nodes[i].capacity + network.nodes[i].leak;
      for (const Network::Edge& edge : network.edges_of(i)) diagonal += edge.conductance;
      level.inverse_diagonal[i] = 1 / diagonal;
    }
    if (!network.is_shared && network.own() == 0) return;
    std::array<std::int64_t, 2> counts{network.own(), network.is_shared && !is_one_block(network) ? 1 : 0};
    if (network.is_shared) ranks_.sum(counts);
    Network& next = levels_[depth_ + 1].network;
    level.first_in_whole = none;
    if (network.is_shared && (counts[0] <= most_gathered_nodes + 4 * ranks_.size() || counts[1] == 0)) {
      level.first_in_whole = gather(network, graph_, ranks_, next);
    } else {
      coarsen(network, graph_, ranks_.rank(), level.parents, next);
    }
  }
}

/// The sweep begins from 0, so it leaves the residual of the edges that it has not seen.
PANTA_KERNEL void Multigrid::descend(Level& level, Level& coarse) {
  if (level.first_in_whole != none) {
    coarse.sources = ranks_.join<double>(level.sources);
    return;
  }
  const Network& network = level.network;
  double* values = level.values.data();
  for (int i = 0; i < network.own(); ++i)
    values[i] = level.inverse_diagonal[i] *
                (level.sources[i] + pull(network, network.firsts[i], network.middles[i], values));
  network.share(graph_, level.values, carrier_);
  std::ranges::fill(coarse.sources, 0.);
  for (int i = 0; i < network.own(); ++i) {
    if (level.parents[i] != none)
      coarse.sources[level.parents[i]] += pull(network, network.middles[i], network.firsts[i + 1], values);
  }
}

PANTA_KERNEL void Multigrid::ascend(Level& level, const Level& coarse) {
  const Network& network = level.network;
  double* values = level.values.data();
  if (level.first_in_whole != none) {
    std::copy_n(coarse.values.begin() + level.first_in_whole, network.own(), values);
    return;
  }
  for (int i = 0; i < network.own(); ++i) {
    if (level.parents[i] != none) values[i] += coarse.values[level.parents[i]];
  }
  network.share(graph_, level.values, carrier_);
  for (int i = network.own() - 1; i >= 0; --i)
    values[i] = level.inverse_diagonal[i] *
                (level.sources[i] + pull(network, network.firsts[i], network.firsts[i + 1], values));
}

const std::vector<double>& Multigrid::cycle() {
  for (int k = 0; k < depth_; ++k) descend(levels_[k], levels_[k + 1]);
  for (int k = depth_ - 1; k >= 0; --k) ascend(levels_[k], levels_[k + 1]);
  return levels_.front().values;
}

}  // namespace panta::band

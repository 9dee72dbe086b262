#include "panta/band/network.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "panta/band/constants.hpp"

namespace panta::band {

namespace {

bool share_block(const Network::Node& a, const Network::Node& b) {
  return ((a.place[0] ^ b.place[0]) | (a.place[1] ^ b.place[1]) | (a.place[2] ^ b.place[2])) <= 1;
}

/// By union and find: for each node the first of its aggregate. One that is left alone joins a neighbour on
/// which it depends.
std::vector<int> find_aggregates(const Network& network) {
  std::vector<double> least(network.own(), 0);
  for (int i = 0; i < network.own(); ++i) {
    for (const Network::Edge& edge : network.edges_of(i))
      least[i] = max(least[i], strong_share * edge.conductance);
  }
  std::vector<int> roots(network.own());
  std::iota(roots.begin(), roots.end(), 0);
  const auto root_of = [&](int i) {
    while (roots[i] != i) i = roots[i] = roots[roots[i]];
    return i;
  };
  const auto unite = [&](int i, int j) {
    const int a = root_of(i), b = root_of(j);
    roots[std::max(a, b)] = std::min(a, b);
  };
  for (int i = 0; i < network.own(); ++i) {
    const Network::Edge* strongest = nullptr;
    bool is_alone = true;
    for (const Network::Edge& edge : network.edges_of(i)) {
      const int j = edge.other;
      if (j >= network.own() || edge.conductance < least[i] ||
          !share_block(network.nodes[i], network.nodes[j]))
        continue;
      if (strongest == nullptr || edge.conductance > strongest->conductance) strongest = &edge;
      if (edge.conductance < least[j]) continue;
      is_alone = false;
      if (j < i) unite(i, j);
    }
    if (is_alone && strongest != nullptr) unite(i, strongest->other);
  }
  for (int& root : roots) root = roots[root];
  return roots;
}

void merge_nodes(const Network& fine, std::vector<int>& parents, Network& coarse) {
  const std::vector<int> roots = find_aggregates(fine);
  parents.assign(fine.size(), none);
  for (int i = 0; i < fine.own(); ++i) {
    if (fine.edges_of(i).empty()) continue;
    const auto& [x, y, z] = fine.nodes[i].place;
    parents[i] = roots[i] == i ? coarse.own() : parents[roots[i]];
    if (roots[i] == i) {
      coarse.nodes.push_back({0, 0, {x / 2, y / 2, z / 2}});
      coarse.extents.push_back(fine.extents[i]);
    }
    Network::Extent& extent = coarse.extents[parents[i]];
    for (int d = 0; d < 3; ++d) {
      extent.lower[d] = min(extent.lower[d], fine.extents[i].lower[d]);
      extent.upper[d] = max(extent.upper[d], fine.extents[i].upper[d]);
    }
  }
  const auto girth = [](const Network::Extent& box) { return box.width(0) + box.width(1) + box.width(2); };
  for (int i = 0; i < fine.own(); ++i) {
    if (parents[i] == none) continue;
    Network::Node& node = coarse.nodes[parents[i]];
    node.capacity += fine.nodes[i].capacity;
    if (fine.nodes[i].leak > 0)
      node.leak += fine.nodes[i].leak * girth(fine.extents[i]) / girth(coarse.extents[parents[i]]);
  }
}

/// Each tells which node of its owner it has become.
void merge_ghosts(const Network& fine, const Graph& graph, int rank, std::vector<int>& parents,
                  Network& coarse) {
  struct Parent {
    double label;
    Network::Extent extent;
  };
  constexpr double labels_of_rank = 0x1p31;
  std::vector<Parent> known(fine.size()), carrier;
  for (const auto [volume, node] : fine.sent) {
    known[node] = {rank * labels_of_rank + parents[node], coarse.extents[parents[node]]};
    coarse.sent.push_back({volume, parents[node]});
  }
  fine.share(graph, known, carrier);
  std::unordered_map<double, int> ghosts;
  for (const auto [volume, node] : fine.received) {
    const auto [entry, is_new] = ghosts.try_emplace(known[node].label, coarse.size());
    if (is_new) coarse.extents.push_back(known[node].extent);
    parents[node] = entry->second;
    coarse.received.push_back({volume, entry->second});
  }
}

void merge_edges(const Network& fine, std::span<const int> parents, Network& coarse) {
  std::vector<int> heads(coarse.own(), none), next(fine.own());
  for (int i = fine.own() - 1; i >= 0; --i) {
    if (parents[i] != none) next[i] = std::exchange(heads[parents[i]], i);
  }
  std::vector<int> entries(coarse.size(), none);  // of the last edge that led to each node
  for (int parent = 0; parent < coarse.own(); ++parent) {
    for (int i = heads[parent]; i != none; i = next[i]) {
      for (const auto& [conductance, j, axis] : fine.edges_of(i)) {
        const int other = parents[j];
        if (other == parent) continue;
        if (entries[other] < coarse.firsts.back()) {
          entries[other] = static_cast<int>(coarse.edges.size());
          coarse.edges.push_back({0, other, axis});
        }
        Network::Edge& edge = coarse.edges[entries[other]];
        edge.conductance += conductance * (fine.extents[i].width(axis) + fine.extents[j].width(axis)) /
                            (coarse.extents[parent].width(axis) + coarse.extents[other].width(axis));
        edge.axis = std::min(edge.axis, axis);
      }
    }
    coarse.end_row();
  }
}

}  // namespace

void Network::clear() {
  nodes.clear();
  extents.clear();
  edges.clear();
  firsts.assign(1, 0);
  middles.clear();
  sent.clear();
  received.clear();
}

void Network::end_row() {
  const int node = static_cast<int>(middles.size());
  const auto later = std::partition(edges.begin() + firsts.back(), edges.end(),
                                    [&](const Edge& edge) { return edge.other < node; });
  middles.push_back(static_cast<int>(later - edges.begin()));
  firsts.push_back(static_cast<int>(edges.size()));
}

PANTA_KERNEL void coarsen(const Network& fine, const Graph& graph, int rank, std::vector<int>& parents,
                          Network& coarse) {
  coarse.clear();
  coarse.is_shared = fine.is_shared;
  merge_nodes(fine, parents, coarse);
  if (fine.is_shared) merge_ghosts(fine, graph, rank, parents, coarse);
  merge_edges(fine, parents, coarse);
}

int gather(const Network& shared, const Graph& graph, const parallel::Communicator& ranks, Network& whole) {
  const int first = static_cast<int>(ranks.sum_before(shared.own()));
  std::vector<double> numbers(shared.size()), carrier;
  std::iota(numbers.begin(), numbers.end(), first);
  shared.share(graph, numbers, carrier);
  std::vector<Network::Edge> edges = shared.edges;
  for (Network::Edge& edge : edges) edge.other = static_cast<int>(numbers[edge.other]);
  std::vector<int> counts(shared.own());
  for (int i = 0; i < shared.own(); ++i) counts[i] = static_cast<int>(shared.edges_of(i).size());

  whole.clear();
  whole.is_shared = false;
  whole.nodes = ranks.join(std::span(shared.nodes));
  whole.extents = ranks.join(std::span(shared.extents).first(shared.own()));
  edges = ranks.join<Network::Edge>(edges);
  auto row = edges.begin();
  for (const int count : ranks.join<int>(counts)) {
    whole.edges.insert(whole.edges.end(), row, row + count);
    whole.end_row();
    row += count;
  }
  return first;
}

}  // namespace panta::band

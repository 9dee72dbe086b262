#include "panta/band/linear_system.hpp"

#include <algorithm>
#include <numeric>

#include "panta/band/constants.hpp"

namespace panta::band {

namespace {

Network::Extent extent_of(const Volume& volume) {
  return {vector_of(volume.centre - volume.reach), vector_of(volume.centre + volume.reach)};
}

/// The widths of the finest volumes, halved until they are within √2 of the least.
Quad lattice_spacing(const Graph& graph) {
  Quad spacing = uniform(1);
  for (int d = 0; d < graph.dimension; ++d) {
    const double ratio = 1 / graph.scales[d];
    spacing[d] = graph.least_width * ratio / std::exp2(std::round(std::log2(ratio)));
  }
  return spacing;
}

double scalar_product(std::span<const double> a, std::span<const double> b) {
  return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.);
}

}  // namespace

void LinearSystem::clear() {
  capacities.assign(graph_.own, 0);
  leaks.assign(graph_.own, 0);
  sources.assign(graph_.own, 0);
  conductances.assign(graph_.links.size(), 0);
}

double LinearSystem::sum(double own) const {
  if (ranks_.size() == 1) return own;
  std::array<parallel::ExactSum, 1> total;
  total[0].add(own);
  ranks_.sum(total);
  return total[0].value();
}

void LinearSystem::add_nodes(Network& network) {
  constexpr double off_faces = 0.25;  // the centre of a wide volume lies on a face of the lattice
  const Quad per_spacing = 1 / lattice_spacing(graph_);
  nodes_.assign(graph_.size(), none);
  for (int i = 0; i < graph_.own; ++i) {
    if (capacities[i] == 0) continue;
    const Quad place = (graph_.volumes[i].centre - graph_.lower) * per_spacing + off_faces;
    nodes_[i] = network.own();
    network.nodes.push_back(
        {capacities[i],
         leaks[i],
         {static_cast<int>(place[0]), static_cast<int>(place[1]), static_cast<int>(place[2])}});
    network.extents.push_back(extent_of(graph_.volumes[i]));
  }
}

void LinearSystem::add_edges(Network& network) {
  for (int i = 0; i < graph_.own; ++i) {
    if (nodes_[i] == none) continue;
    for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
      const int j = graph_.links[l].other;
      if (conductances[l] == 0 || j == i) continue;
      if (j >= graph_.own) network.sent.push_back({i, nodes_[i]});
      if (nodes_[j] == none) {
        nodes_[j] = network.size();
        network.extents.push_back(extent_of(graph_.volumes[j]));
        network.received.push_back({j, nodes_[j]});
      }
      network.edges.push_back({conductances[l], nodes_[j], side_of(graph_.links[l].normal) / 2});
    }
    network.end_row();
  }
}

/// Of the direction. The network knows no split faces.
PANTA_KERNEL void LinearSystem::multiply() {
  const Network& network = multigrid_.finest();
  network.share(graph_, direction_, carrier_);
  for (int i = 0; i < network.own(); ++i) {
    const double own = direction_[i];
    double flow = (network.nodes[i].capacity + network.nodes[i].leak) * own;
    for (const Network::Edge& edge : network.edges_of(i))
      flow += edge.conductance * (own - direction_[edge.other]);
    product_[i] = flow;
  }
  const auto drop = [&](int i, int l) {
    return direction_[nodes_[i]] - direction_[nodes_[graph_.links[l].other]];
  };
  split_faces_.average(conductances, drop, [&](int i, int l, double mean) {
    product_[nodes_[i]] += conductances[l] * (mean - drop(i, l));
  });
}

std::optional<int> LinearSystem::solve(FunctionRef<double(double)> goal) {
  solution.assign(graph_.size(), 0);
  const double volumes = sum(graph_.own);
  const auto size_of = [&](std::span<const double> residuals) {
    return sqrt(sum(scalar_product(residuals, residuals)) / volumes);
  };
  double error = size_of(sources);
  const double tolerance = goal(error);
  if (error <= tolerance) return 0;
  if (!std::isfinite(error)) return {};

  Network& network = multigrid_.finest();
  network.clear();
  network.is_shared = ranks_.size() > 1;
  add_nodes(network);
  add_edges(network);
  multigrid_.prepare();
  std::vector<double>& residuals = multigrid_.sources();
  for (int i = 0; i < graph_.own; ++i) {
    if (nodes_[i] != none) residuals[nodes_[i]] = sources[i];
  }
  values_.assign(network.own(), 0);
  product_.resize(network.own());
  direction_.assign(network.size(), 0);
  int iterations = 0;
  for (double last_norm = 1; !(error <= tolerance); error = size_of(residuals)) {
    if (++iterations > most_iterations) return {};
    const std::vector<double>& corrections = multigrid_.cycle();
    const double norm = sum(scalar_product(residuals, corrections)),
                 kept = norm / std::exchange(last_norm, norm);
    for (int i = 0; i < network.own(); ++i) direction_[i] = corrections[i] + kept * direction_[i];
    multiply();
    const double length = norm / sum(scalar_product(product_, direction_));
    for (int i = 0; i < network.own(); ++i) {
      values_[i] += length * direction_[i];
      residuals[i] -= length * product_[i];
    }
  }
  for (int i = 0; i < graph_.own; ++i) solution[i] = nodes_[i] == none ? 0 : values_[nodes_[i]];
  graph_.share(solution);
  return iterations;
}

}  // namespace panta::band

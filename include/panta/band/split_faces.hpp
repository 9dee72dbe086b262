// Faces at which a coarse volume meets several finer ones.
//
// The way between two such volumes is slanted, so a difference across one link feels the gradient along the
// face. The mean over all links of the face does not, and it keeps the equations for the pressure symmetric
// (Losasso, Fedkiw and Osher, Comput. Fluids 35, 2006).
#pragma once

#include "panta/band/graph.hpp"

namespace panta::band {

class SplitFaces {
 public:
  explicit SplitFaces(const Graph& graph) : graph_(graph) {}

  /// Calls take(volume, link, mean) for each link of such a face that has a weight. The mean is that of
  /// value(volume, link), which changes its sign with the link's direction. Collective.
  template <class Value, class Take>
  void average(std::span<const double> weights, Value value, Take take) {
    if (!graph_.has_split_faces) return;
    means_.resize(graph_.size());
    for (const int i : graph_.at_split_faces) {
      Sides sums{}, totals{};
      for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
        if (graph_.links[l].beyond != Link::finer || weights[l] == 0) continue;
        sums[side_of(graph_.links[l].normal)] += weights[l] * value(i, l);
        totals[side_of(graph_.links[l].normal)] += weights[l];
      }
      for (std::size_t side = 0; side < sums.size(); ++side)
        means_[i][side] = sums[side] / (totals[side] + tiny);
    }
    graph_.share(means_);
    for (const int i : graph_.at_split_faces) {
      for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
        const Link& link = graph_.links[l];
        if (link.beyond == Link::alike || weights[l] == 0) continue;
        const int side = side_of(link.normal);
        take(i, l, link.beyond == Link::finer ? means_[i][side] : -means_[link.other][side ^ 1]);
      }
    }
  }

 private:
  using Sides = std::array<double, 6>;

  const Graph& graph_;
  std::vector<Sides> means_;
};

}  // namespace panta::band

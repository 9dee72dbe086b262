#include "panta/cartesian/implicit/body_graph.hpp"

#include <algorithm>
#include <stdexcept>

namespace panta::cartesian {

bool BodyGraph::take_fractions(FunctionRef<double(int)> alpha_of) {
  const band::Graph& whole = leaves_.graph();
  bool is_new = false;
  fractions_.resize(whole.size());
  for (int leaf = 0; leaf < whole.own; ++leaf) {
    const double fraction = band::rounded_fraction(alpha_of(leaf));
    is_new = std::exchange(fractions_[leaf], fraction) != fraction || is_new;
  }
  return is_new;
}

bool BodyGraph::may_fill(int leaf) const {
  return std::ranges::any_of(leaves_.graph().links_of(leaf), [&](const band::Link& link) {
    return link.other != band::none
               ? fractions_[link.other] > 0
               : scheme_.boundary_type(band::side_of(link.normal)) == model::BoundaryType::state;
  });
}

void BodyGraph::add(int leaf) {
  numbers_[leaf] = graph_.size();
  const bool is_own = leaf < leaves_.graph().own;
  graph_.volumes.emplace_back(leaves_.graph().volumes[leaf]).fraction = is_own ? fractions_[leaf] : 0;
}

void BodyGraph::link(int volume) {
  const int leaf = static_cast<int>(graph_.volumes[volume].key);
  const std::span links = leaves_.graph().links_of(leaf);
  for (int face = 0; face < std::ssize(links); ++face) {
    band::Link& link = graph_.links[graph_.first_link(volume) + face] = links[face];
    if (link.beyond != band::Link::alike && link.open.measure > 0 &&
        (fractions_[leaf] != fractions_[link.other] || (fractions_[leaf] > 0 && fractions_[leaf] < 1)))
      throw std::logic_error("a surface has outrun the refinement around it");
    if (link.other != band::none) {
      link.other = numbers_[link.other];
      continue;
    }
    link.outer = static_cast<int>(graph_.outers.size());
    graph_.outers.push_back({.kind = band::Outer::kind_of(scheme_.boundary_type(face)),
                             .volume = volume,
                             .link = face,
                             .normal = link.normal});
  }
  std::fill(graph_.links.begin() + graph_.end_link(volume),
            graph_.links.begin() + graph_.first_link(volume + 1), band::Link{});
}

void BodyGraph::build() {
  const band::Graph& whole = leaves_.graph();
  static_cast<band::Frame&>(graph_) = whole;
  whole.share(fractions_);
  presences_.resize(whole.size());
  for (int leaf = 0; leaf < whole.own; ++leaf)
    presences_[leaf] = fractions_[leaf] > 0 || may_fill(leaf) ? 1 : 0;
  whole.share(presences_);

  numbers_.assign(whole.size(), band::none);
  graph_.volumes.clear();
  for (int leaf = 0; leaf < whole.own; ++leaf) {
    if (fractions_[leaf] > 0) add(leaf);
  }
  graph_.filled = graph_.size();
  for (int leaf = 0; leaf < whole.size(); ++leaf) {
    if (numbers_[leaf] == band::none && presences_[leaf] > 0) add(leaf);
    if (leaf < whole.own) graph_.own = graph_.size();
  }
  if (whole.own == 0) graph_.own = 0;
  graph_.links.resize(graph_.first_link(graph_.size()));
  graph_.outers.clear();
  for (int i = 0; i < graph_.own; ++i) link(i);

  graph_.exchange = {};
  if (!whole.exchange || graph_.volumes.empty()) return;
  halos_.resize(leaves_.halos().size());
  for (std::size_t l = 0; l < halos_.size(); ++l)
    halos_[l].choose_from(leaves_.halos()[l], [&](int leaf) { return presences_[leaf] > 0; });
  graph_.exchange = [this](double* records, int width, parallel::Meanwhile meanwhile) {
    exchange_records(
        halos_, [&](int leaf) { return numbers_[leaf]; }, records, width, meanwhile);
  };
}

}  // namespace panta::cartesian

#include "panta/cartesian/implicit/leaf_graph.hpp"

#include <algorithm>

namespace panta::cartesian {

using band::Link;
using band::none;

namespace {

/// The children of a cell that lie on one of its sides.
std::pair<Index, Index> children_on_side(int dimension, int factor, int side) {
  Index first{}, last = uniform_index(dimension, factor - 1);
  first[side / 2] = last[side / 2] = side % 2 * (factor - 1);
  return {first, last};
}

/// From the centre of a cell to that of a child, in the child's widths.
band::Quad offset_of_child(const Index& place, int factor) {
  const double middle = (factor - 1) / 2.;
  return band::Quad{place[0] - middle, place[1] - middle, place[2] - middle, 0};
}

}  // namespace

void exchange_records(std::span<parallel::Exchange> halos, FunctionRef<int(int)> index_of, double* records,
                      int width, parallel::Meanwhile meanwhile) {
  const auto record_of = [&](int item) { return records + std::ptrdiff_t{index_of(item)} * width; };
  for (parallel::Exchange& halo : halos)
    halo.start(width, [&](int item, std::span<double> values) {
      std::copy_n(record_of(item), width, values.begin());
    });
  meanwhile();
  for (parallel::Exchange& halo : halos)
    halo.finish(
        [&](int item, std::span<const double> values) { std::ranges::copy(values, record_of(item)); });
}

/// Another rank's leaf becomes a ghost.
int LeafGraph::find_leaf(Levels levels, int level, const Index& cell) {
  const Grid& grid = levels[level]->grid();
  const Key key = grid.geometry().key(cell);
  if (const int slot = grid.find_member(key); slot >= 0) return volume_of(level, slot);
  const auto [entry, is_new] = ghosts_[level].try_emplace(key, graph_.size());
  if (is_new) {
    band::Volume& ghost = graph_.volumes.emplace_back(boxes_[level].volume);
    ghost.centre = boxes_[level].centre_of(cell);
    ghost.key = entry->second;
  }
  return entry->second;
}

void LeafGraph::add_leaves(const Level& level, int index) {
  const Grid& grid = level.grid();
  const WholeBox& box = boxes_.emplace_back(grid.geometry());
  OpenBoxes open(context_.obstacles->shapes(), grid, 1);
  open.move_to(context_.obstacles->now());
  firsts_.push_back(graph_.size());
  for (int slot = 0; slot < grid.leaves(); ++slot) {
    places_.push_back({index, slot});
    band::Volume& volume = graph_.volumes.emplace_back(box.volume);
    volume.centre = box.centre_of(grid.index(slot));
    volume.key = volume_of(index, slot);
    graph_.links.insert(graph_.links.end(), box.links.begin(), box.links.begin() + grid.sides());
    if (context_.obstacles->now().empty()) continue;
    const auto beside = [&](int side) {
      return grid.neighbour(slot, side) >= 0 ? &open.at(grid.neighbour(slot, side), 0) : nullptr;
    };
    for (const bool is_after : {false, true})
      cut_box(open, open.at(slot, 0), beside, is_after, volume,
              &graph_.links[graph_.links.size() - grid.sides()]);
    if (volume.open.measure == 0 || volume.open.measure == volume.size ||
        !context_.scheme().setup.may_have_void())
      continue;
    open.find_shape(slot, {}, shapes_.emplace_back());
    volume.cell = &shapes_.back();
  }
}

/// The twin is at first the place among the links of the face.
void LeafGraph::link_to_coarser(Levels levels, int volume, const Index& beyond, Link& link) {
  const int factor = context_.scheme().refinement().factor, level = places_[volume].level;
  const int axis = band::side_of(link.normal) / 2;
  const Index place{beyond[0] % factor, beyond[1] % factor, beyond[2] % factor};
  link.beyond = Link::coarser;
  link.other = find_leaf(levels, level - 1, parent_of(beyond, factor));
  link.way -= offset_of_child(place, factor) * (2 * boxes_[level].volume.reach);
  link.twin = 0;
  for (int d = 2; d >= 0; --d) link.twin = d == axis ? link.twin : link.twin * factor + place[d];
}

/// No wall that material touches lies on such a face, so each part is as open as the whole.
void LeafGraph::link_to_finer(Levels levels, int volume, const Index& beyond, int side) {
  const int factor = context_.scheme().refinement().factor, level = places_[volume].level;
  const WholeBox& fine = boxes_[level + 1];
  const Link whole = graph_.links[graph_.first_link(volume) + side];
  const auto [first, last] = children_on_side(graph_.dimension, factor, side ^ 1);
  for_each_index(first, last, [&, first = first](const Index& place) {
    Link link = whole;
    link.beyond = Link::finer;
    link.other = find_leaf(levels, level + 1, child_of(beyond, place, factor));
    link.way += offset_of_child(place, factor) * (2 * fine.volume.reach);
    link.whole = fine.links[side].whole;
    link.open_after = whole.open.measure / whole.whole * link.whole;
    link.open = {link.way - fine.links[side].open.centroid, link.open_after};
    if (place == first) {
      graph_.links[graph_.first_link(volume) + side] = link;
    } else {
      further_.emplace_back(volume, link);
    }
  });
}

void LeafGraph::link(Levels levels, int volume) {
  const auto [level, slot] = places_[volume];
  const Grid& grid = levels[level]->grid();
  bool is_split = false;
  for (int side = 0; side < grid.sides(); ++side) {
    Link& link = graph_.links[graph_.first_link(volume) + side];
    const int other = grid.neighbour(slot, side);
    if (other == Grid::boundary) {
      link.outer = static_cast<int>(graph_.outers.size());
      graph_.outers.push_back({.volume = volume, .link = side, .normal = link.normal});
    } else if (grid.kind(other) == Grid::Kind::leaf) {
      link.other =
          other < grid.leaves() ? volume_of(level, other) : find_leaf(levels, level, grid.index(other));
    } else {
      is_split = true;
      grid.kind(other) == Grid::Kind::covered ? link_to_finer(levels, volume, grid.index(other), side)
                                              : link_to_coarser(levels, volume, grid.index(other), link);
    }
  }
  if (is_split) graph_.at_split_faces.push_back(volume);
}

void LeafGraph::make_room_for_splits() {
  const int sides = graph_.degree;
  int most = sides;
  for (const auto& [volume, link] : further_) most = std::max(most, ++graph_.volumes[volume].faces);
  graph_.degree = static_cast<int>(context_.ranks.max(most));
  graph_.links.resize(graph_.first_link(graph_.size()));
  for (int i = graph_.own - 1; graph_.degree > sides && i >= 0; --i) {
    const auto links = graph_.links.begin() + graph_.first_link(i);
    if (i > 0) std::copy_backward(&graph_.links[i * sides], &graph_.links[i * sides] + sides, links + sides);
    std::fill(links + sides, links + graph_.degree, Link{});
  }
  for (std::size_t k = 0, next = 0; k < further_.size(); ++k) {
    const auto& [volume, link] = further_[k];
    if (k == 0 || further_[k - 1].first != volume) next = graph_.first_link(volume) + sides;
    graph_.links[next++] = link;
  }
}

void LeafGraph::find_twins() {
  std::vector<std::array<double, 6>> seconds(graph_.size());  // the place of each face's second link
  for (const int i : graph_.at_split_faces) {
    for (int k = graph_.volumes[i].faces - 1; k >= 2 * graph_.dimension; --k)
      seconds[i][band::side_of(graph_.links_of(i)[k].normal)] = k;
  }
  graph_.share(seconds);
  for (const int i : graph_.at_split_faces) {
    for (int side = 0; side < 2 * graph_.dimension; ++side) {
      Link& link = graph_.links[graph_.first_link(i) + side];
      if (link.beyond == Link::coarser)
        link.twin =
            link.twin == 0 ? side ^ 1 : static_cast<int>(seconds[link.other][side ^ 1]) + link.twin - 1;
    }
  }
}

bool LeafGraph::update(Levels levels) {
  const parallel::Communicator& ranks = context_.ranks;
  const auto members_of = [](const std::unique_ptr<Level>& level) -> auto& {
    return level->grid().members();
  };
  if (ranks.max(std::ranges::equal(members_, levels, {}, {}, members_of) ? 0. : 1.) == 0) return false;
  members_.clear();
  boxes_.clear();
  shapes_.clear();
  firsts_.clear();
  places_.clear();
  further_.clear();
  ghosts_.assign(levels.size(), {});
  graph_.volumes.clear();
  graph_.links.clear();
  graph_.outers.clear();
  graph_.at_split_faces.clear();
  for (int l = 0; l < std::ssize(levels); ++l) {
    members_.push_back(members_of(levels[l]));
    add_leaves(*levels[l], l);
  }
  boxes_.back().describe(levels.back()->grid().geometry(), graph_);
  graph_.filled = graph_.own = graph_.size();
  graph_.has_split_faces = levels.size() > 1;
  for (int i = 0; i < graph_.own; ++i) link(levels, i);
  make_room_for_splits();

  halos_.clear();
  for (int l = 0; ranks.size() > 1 && l < std::ssize(levels); ++l) {
    const Grid& grid = levels[l]->grid();
    std::vector<parallel::Exchange::Request> requests;
    for (const auto& [key, ghost] : ghosts_[l]) requests.push_back({grid.partition().owner(key), key, ghost});
    halos_.emplace_back(ranks, requests, [&](Key key) { return volume_of(l, grid.find_member(key)); });
  }
  graph_.exchange = {};
  if (graph_.size() > graph_.own)
    graph_.exchange = [this](double* records, int width, parallel::Meanwhile meanwhile) {
      exchange_records(halos_, std::identity(), records, width, meanwhile);
    };
  find_twins();
  return true;
}

}  // namespace panta::cartesian

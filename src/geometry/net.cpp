#include "net.hpp"

#include <algorithm>

#include "edge_search.hpp"
#include "panta/core/vectors.hpp"

namespace panta::geometry {
namespace {

constexpr Layout layout_of(int dimension, int divisions) {
  Layout layout{dimension, divisions, 1};
  for (int d = 0; d < dimension; ++d)
    layout.strides[d] = std::exchange(layout.count, layout.count * (divisions + 1));
  layout.all = node_bit(layout.count) - 1;
  layout.corners[0] = 1;
  for (int d = 0; d < dimension; ++d) {
    for (int node = 0; node < layout.count; ++node) {
      const int place = node / layout.strides[d] % (divisions + 1);
      layout.places[node][d] = place;
      if (place % divisions == 0) layout.faces[2 * d + place / divisions] |= node_bit(node);
    }
    for (int axes = 0; axes < 1 << d; ++axes)
      layout.corners[axes + (1 << d)] = layout.corners[axes] | layout.corners[axes] << layout.strides[d];
  }
  return layout;
}

constexpr std::array layouts{layout_of(1, 4), layout_of(2, 4), layout_of(3, 2)};

/// Adds one part to a survey.
class PartSurvey {
 public:
  PartSurvey(const EdgeSearch& search, const Vec3& corner, Survey& survey)
      : search_(search), corner_(corner), survey_(survey), layout_(*survey.layout) {}

  /// Returns whether the part holds a node.
  bool close_nodes() {
    for (int first = 0; first < layout_.count; first += lane_count) {
      Points points;
      unroll<3>([&](int d) {
        points[d] = corner_[d] +
                    pack_of([&](int l) { return layout_.places[std::min(first + l, most_nodes - 1)][d]; });
      });
      search_.level_at(points).store_unaligned(&levels_[first]);
    }
    for (int node = 0; node < layout_.count; ++node) open_ |= levels_[node] > 0 ? node_bit(node) : 0;
    survey_.open &= open_;
    return open_ != layout_.all;
  }

  void block_edges() {
    for (int d = 0; d < layout_.dimension; ++d) {
      const Nodes starts = layout_.all & ~layout_.faces[2 * d + 1], open_ends = open_ >> layout_.strides[d];
      for_each_node(starts & (open_ ^ open_ends), [&](int node) {
        const int end = node + layout_.strides[d];
        block(node, d, levels_[node] < 0 ? Sample{0, levels_[node]} : Sample{1, levels_[end]});
      });
      block_at_thin_walls(starts & open_ & open_ends, d);
    }
  }

  /// Of two walls on a way the nearer counts, or else the later.
  void add_walls(int obstacle, bool locates) {
    if (locates) search_.locate({crossings_.data(), count_});
    for (std::size_t k = 0; k < count_; ++k) {
      const auto [node, way] = origins_[k];
      const bool is_first = (survey_.blocked[way] & node_bit(node)) == 0;
      survey_.blocked[way] |= node_bit(node);
      if (!locates) continue;
      Wall& wall = survey_.walls[node][way];
      const double place = crossings_[k].place;
      if (is_first || (way % 2 == 1 ? place <= wall.place : place >= wall.place))
        wall = {place, crossings_[k].normal, obstacle};
    }
  }

 private:
  struct Origin {
    int node, way;
  };
  static constexpr int most_crossings = 4 * most_nodes;  // the ends of 54 edges

  Edge edge_from(int node, int d) const { return {corner_ + layout_.places[node], d}; }

  /// The edges, given by their lower nodes, have open ends. Those in a row are first bounded together.
  void block_at_thin_walls(Nodes edges, int d) {
    const int stride = layout_.strides[d];
    for_each_node(edges & ~(edges << stride), [&](int first) {
      int length = 1;
      while ((edges & node_bit(first + length * stride)) != 0) ++length;
      if (length > 1 && search_.is_clear(edge_from(first, d), 0, length)) return;
      for (int node = first; node < first + length * stride; node += stride) {
        if (const std::optional<Sample> closed = search_.thin_wall(edge_from(node, d)))
          block(node, d, *closed);
      }
    });
  }

  /// Notes a crossing between a closed point of an edge and each of its open ends.
  void block(int start, int d, const Sample& closed) {
    for (int end = 0; end < 2; ++end) {
      const int node = start + end * layout_.strides[d];
      if ((survey_.open & node_bit(node)) == 0) continue;
      origins_[count_] = {node, 2 * d + 1 - end};
      crossings_[count_++] = {edge_from(start, d), {1. * end, levels_[node]}, closed, 0, {}};
    }
  }

  const EdgeSearch& search_;
  Vec3 corner_;
  Survey& survey_;
  const Layout& layout_;
  Nodes open_ = 0;  ///< as far as this part goes
  std::array<double, most_nodes + lane_count> levels_;
  std::array<Crossing, most_crossings> crossings_;
  std::array<Origin, most_crossings> origins_;
  std::size_t count_ = 0;
};

}  // namespace

const Layout& Layout::of(int dimension) { return layouts[dimension - 1]; }

Lattice Layout::nodes_of(const Lattice& boxes) const {
  return {dimension, boxes.lower, 1. / divisions * boxes.spacing};
}

Vec3 Layout::corner_of(const std::array<int, 3>& index) const {
  return divisions * Vec3{1. * index[0], 1. * index[1], 1. * index[2]};
}

Nodes Net::reached_from(Nodes seeds, Nodes within) const {
  for (Nodes before = 0; seeds != before;) {
    before = seeds;
    for (int d = 0; d < layout->dimension; ++d) {
      const int stride = layout->strides[d];
      seeds |= ((seeds & links[d]) << stride | (seeds >> stride & links[d])) & within;
    }
  }
  return seeds;
}

Survey::Survey(const Scene& scene, Poses poses, const Lattice& lattice, const std::array<int, 3>& index,
               bool locates_walls)
    : Net{&Layout::of(lattice.dimension)} {
  open = layout->all;
  const Vec3 corner = layout->corner_of(index);
  for (const Part& part : scene.parts) {
    const EdgeSearch search({scene, part, poses}, layout->nodes_of(lattice));
    const config::Interval truth = search.bounds(corner, corner + layout->places[layout->count - 1]);
    if (truth.is(0)) continue;
    if (truth.lower > 0) open = 0;
    PartSurvey survey(search, corner, *this);
    if (truth.lower > 0 || survey.close_nodes()) last_obstacle = part.obstacle;
    if (open == 0) continue;
    survey.block_edges();
    survey.add_walls(part.obstacle, locates_walls);
  }
  for (int d = 0; d < layout->dimension; ++d)
    links[d] = open & ~blocked[2 * d + 1] & ~layout->faces[2 * d + 1];
}

}  // namespace panta::geometry

#include "panta/initial/grains.hpp"

#include <bit>
#include <numeric>

#include "panta/core/vectors.hpp"

namespace panta::initial {
namespace {

constexpr int no_label = -1;
/// Every rank holds the whole tree. With more leaves it stays coarser, and only wider gaps part two grains.
constexpr std::size_t most_leaves = 1 << 20, most_leaves_for_bounds = 1 << 8;

/// The connected components of the leaves, by union and find.
class Components {
 public:
  Components(const MaterialTree& tree, bool needs_joint) : parents_(tree.leaves().size()) {
    std::iota(parents_.begin(), parents_.end(), 0);
    for (const MaterialTree::Edge& edge : tree.edges()) {
      if (needs_joint && !edge.is_joined) continue;
      const int first = root_of(edge.first), second = root_of(edge.second);
      parents_[std::max(first, second)] = std::min(first, second);
    }
  }

  int root_of(int leaf) {
    while (parents_[leaf] != leaf) leaf = parents_[leaf] = parents_[parents_[leaf]];
    return leaf;
  }

 private:
  std::vector<int> parents_;
};

/// What a component holds.
struct Holding {
  double volume = 0, surface = 0;  ///< in volumes of the band, and in their faces
  bool fills_volume = false;
  bool has_own = false;
  bool has_sheet = false;
  int label = no_label;

  bool has_core() const { return fills_volume || (volume >= 1 && 2 * volume >= surface); }
};

std::vector<MaterialTree::Kind> kinds_of_regions(const config::Case& setup, int material) {
  std::vector<MaterialTree::Kind> kinds;
  for (const config::Region& region : setup.initial) {
    const int body = region.state.body;
    const bool is_bonded = may_have_grains(setup, material) && setup.contacts[material][body].is_bonded &&
                           setup.is_solid(setup.bodies[body].material);
    kinds.push_back(region.state.alpha.is_zero() ? MaterialTree::Kind::apart
                    : body == material           ? MaterialTree::Kind::own
                    : is_bonded                  ? MaterialTree::Kind::bonded
                                                 : MaterialTree::Kind::apart);
  }
  return kinds;
}

/// The band's volumes in a cell of the base grid, along an axis.
double volumes_in_cell(const config::Case& setup) {
  const bool is_dg = setup.scheme.method == config::Scheme::Method::dg;
  return (is_dg ? 2 * setup.scheme.degree + 1 : 1) *
         std::pow(setup.mesh.refinement.factor, setup.mesh.refinement.levels);
}

/// Whether both points are of the material, and move so slowly against each other that they will not weld.
bool may_meet_gently(const config::Case& setup, int material, const Vec3& first, const Vec3& second) {
  std::array<model::PointState, 2> states;
  const model::Material& solid = setup.bodies[material].material;
  for (const int k : {0, 1}) {
    const Vec3& point = k == 0 ? first : second;
    const int region = setup.region_at(point);
    if (region < 0 || setup.initial[region].state.body != material) return false;
    states[k] = setup.initial[region].state.at(point, 0, solid);
  }
  return length_of(states[0].velocity - states[1].velocity) < welding_speed(solid);
}

}  // namespace

bool may_have_grains(const config::Case& setup, int material) {
  const auto feeds = [&](const config::Boundary& side) {
    return side.gives_material() && side.state.body == material && !side.state.alpha.is_zero();
  };
  const bool has_point_source_on_polygons =
      setup.mesh.type == config::Mesh::Type::voronoi &&
      std::ranges::any_of(setup.sources, [](const config::Source& source) { return source.at.has_value(); });
  return !has_point_source_on_polygons && setup.material.surface.is_sharp() &&
         (setup.has_void || setup.material_count() > 1) && setup.scheme.limiter &&
         setup.is_solid(setup.bodies[material].material) && !setup.contacts[material][material].is_bonded &&
         std::ranges::none_of(setup.boundaries, feeds);
}

Grains::Grains(const config::Case& setup, int material) : dimension_(setup.domain.dimension), bounds_(1) {
  const bool may_split = may_have_grains(setup, material);
  const int finest = dimension_ == 3 ? 2 : 4;
  const double across = finest * volumes_in_cell(setup);
  const std::vector<MaterialTree::Kind> kinds = kinds_of_regions(setup, material);
  int halvings = std::max(0, std::ilogb(across * std::ranges::max(setup.mesh.cells)) - 3);
  for (; halvings >= 0; --halvings) {
    if (tree_ && tree_->leaves().size() << dimension_ > (may_split ? most_leaves : most_leaves_for_bounds))
      break;
    Vec3 spacing{};
    for (int d = 0; d < dimension_; ++d)
      spacing[d] = std::ldexp((setup.domain.upper[d] - setup.domain.lower[d]) / setup.mesh.cells[d] / across,
                              halvings);
    tree_.emplace(setup, kinds, spacing);
  }
  leaves_in_volume_ = halvings < 0 ? finest : 0;
  labels_.assign(tree_->leaves().size(), may_split ? no_label : 0);
  if (may_split) label_pieces();
  if (may_split && leaves_in_volume_ > 0) divide_at_slits(setup, material);
  spread_labels();
  find_bounds();
}

/// Leaves that touch form a cluster, and those that material joins a piece. A piece is a grain if it is a
/// volume thick. The lattice cannot tell what a thinner sheet joins, so a cluster with one is a single grain.
void Grains::label_pieces() {
  const std::vector<MaterialTree::Leaf>& leaves = tree_->leaves();
  const int count = static_cast<int>(leaves.size());
  Components clusters(*tree_, false), pieces(*tree_, leaves_in_volume_ > 0);
  std::vector<Holding> of_clusters(count), of_pieces(count);
  for (int i = 0; i < count; ++i) {
    double volume = leaves[i].holds_centre ? 1 : 0, least = volume;
    for (int d = 0; d < dimension_; ++d) {
      const double extent = static_cast<double>(leaves[i].box.upper[d] - leaves[i].box.lower[d]) /
                            std::max(leaves_in_volume_, 1);
      volume *= extent;
      least = std::min(least, extent);
    }
    Holding& piece = of_pieces[pieces.root_of(i)];
    piece.volume += volume;
    piece.surface += volume * leaves_in_volume_ *
                     (leaves[i].is_full ? 0 : 2 * dimension_ - std::popcount(leaves[i].clear_sides));
    piece.fills_volume = piece.fills_volume || least >= 1;
    piece.has_own = piece.has_own || leaves[i].has_own;
  }
  for (int i = 0; i < count; ++i) {
    Holding& cluster = of_clusters[clusters.root_of(i)];
    cluster.has_sheet = cluster.has_sheet || (of_pieces[i].volume >= 1 && !of_pieces[i].has_core());
    cluster.has_own = cluster.has_own || leaves[i].has_own;
  }
  int grains = 0;
  for (int i = 0; i < count; ++i) {
    Holding& cluster = of_clusters[clusters.root_of(i)];
    Holding& whole = cluster.has_sheet ? cluster : of_pieces[pieces.root_of(i)];
    if (whole.label == no_label && whole.has_own && (whole.has_core() || whole.has_sheet))
      whole.label = grains++;
    labels_[i] = whole.label;
  }
  bounds_.resize(std::max(grains, 1));
}

Skeleton Grains::find_skeleton() const {
  const std::vector<MaterialTree::Leaf>& leaves = tree_->leaves();
  Skeleton skeleton(static_cast<int>(leaves.size()));
  for (const MaterialTree::Edge& edge : tree_->edges()) {
    if (!edge.is_joined) continue;
    const MaterialTree::Box &a = leaves[edge.first].box, &b = leaves[edge.second].box;
    Vec3 way{};
    for (int d = 0; d < dimension_; ++d) {
      // Across a periodic side the centres lie further apart than the way is long.
      const std::int64_t twice = std::abs(a.lower[d] + a.upper[d] - b.lower[d] - b.upper[d]);
      way[d] = static_cast<double>(std::min(twice, a.upper[d] - a.lower[d] + b.upper[d] - b.lower[d])) / 2;
    }
    skeleton.join(edge.first, edge.second, length_of(way) / leaves_in_volume_);
  }
  return skeleton;
}

/// The next leaf with material above this one, if a slit lies between them; else −1.
int Grains::leaf_beyond_slit(int leaf, int axis) const {
  const MaterialTree::Leaf& own = tree_->leaves()[leaf];
  Vec3 point = tree_->centre_of(leaf);
  for (int k = 0; own.holds_centre && k < widest_slit * leaves_in_volume_; ++k) {
    point[axis] = tree_->position_of(own.box.upper, k + 0.5)[axis];
    const int other = tree_->leaf_at(point);
    if (other < 0 || !tree_->leaves()[other].holds_centre) continue;
    const int clear = own.clear_sides >> (2 * axis + 1) & tree_->leaves()[other].clear_sides >> 2 * axis;
    return other == leaf || (k == 0 && (clear & 1) != 0) ? -1 : other;
  }
  return -1;
}

/// The leaves at the surface are left to take their neighbours' labels.
void Grains::divide_at_slits(const config::Case& setup, int material) {
  std::optional<Skeleton> skeleton;
  for (int k = 0; k < std::ssize(labels_) * dimension_ && std::ssize(divided_) < most_divisions; ++k) {
    const int leaf = k / dimension_, grain = labels_[leaf], other = leaf_beyond_slit(leaf, k % dimension_);
    if (other < 0 || grain == no_label || labels_[other] != grain) continue;
    if (!skeleton) skeleton = find_skeleton();
    const auto is_of_grain = [&](int node) { return labels_[node] == grain; };
    if (!skeleton->lie_apart(leaf, other, is_of_grain) ||
        !may_meet_gently(setup, material, tree_->centre_of(leaf), tree_->centre_of(other)))
      continue;
    const std::vector<Part> parts = skeleton->divide(leaf, other, is_of_grain);
    if (std::ranges::count(parts, Part::joint) == 0)
      return;  // only a sheet joins them, which the lattice misses
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (labels_[i] == grain && !tree_->leaves()[i].holds_centre) labels_[i] = no_label;
      if (parts[i] == Part::second || parts[i] == Part::joint)
        labels_[i] = count() + (parts[i] == Part::joint ? 1 : 0);
    }
    divided_.push_back(grain);
    bounds_.resize(count() + 2);
  }
}

/// The leaves around a grain take its label, and specks that are far from all take the first.
void Grains::spread_labels() {
  constexpr int rings = 3;
  const std::vector<MaterialTree::Edge>& edges = tree_->edges();
  const auto spread = [&](auto& marks, auto is_marked) {
    for (int ring = 0; ring < rings; ++ring) {
      const auto before = marks;
      for (const MaterialTree::Edge& edge : edges) {
        if (!is_marked(marks[edge.first])) marks[edge.first] = before[edge.second];
        if (!is_marked(marks[edge.second])) marks[edge.second] = before[edge.first];
      }
    }
  };
  if (count() > 1) spread(labels_, [](int label) { return label != no_label; });
  std::ranges::replace(labels_, no_label, 0);
  is_near_other_.assign(labels_.size(), 0);
  if (count() == 1) return;
  for (const MaterialTree::Edge& edge : edges) {
    if (labels_[edge.first] != labels_[edge.second])
      is_near_other_[edge.first] = is_near_other_[edge.second] = 1;
  }
  spread(is_near_other_, [](char is_near) { return is_near != 0; });
}

void Grains::find_bounds() {
  constexpr double margin = 2;  // in spacings, as far as grain_at looks
  constexpr double far = config::Bounds::far;
  std::ranges::fill(bounds_, config::Bounds{{far, far, far}, {-far, -far, -far}});
  for (std::size_t i = 0; i < labels_.size(); ++i) {
    const MaterialTree::Box& box = tree_->leaves()[i].box;
    const Vec3 lower = tree_->position_of(box.lower, -margin), upper = tree_->position_of(box.upper, margin);
    config::Bounds& bounds = bounds_[labels_[i]];
    for (int d = 0; d < 3; ++d) {
      bounds.lower[d] = std::min(bounds.lower[d], lower[d]);
      bounds.upper[d] = std::max(bounds.upper[d], upper[d]);
    }
  }
}

/// Between two grains a point belongs to that whose leaf it can reach through material.
int Grains::grain_at(const Vec3& position) const {
  const int own = tree_->leaf_at(position);
  if (own < 0) return 0;
  const MaterialTree::Leaf& leaf = tree_->leaves()[own];
  for (int k = 0; !leaf.is_full && is_near_other_[own] != 0 && k < power(3, dimension_); ++k) {
    MaterialTree::Point point = leaf.box.lower;
    for (int d = 0, rest = k; d < dimension_; ++d, rest /= 3) point[d] += (rest + 1) % 3 - 1;
    const Vec3 centre = tree_->position_of(point, 0.5);
    const int other = tree_->leaf_at(centre);
    if (other >= 0 && tree_->leaves()[other].holds_centre && tree_->is_clear(position, centre))
      return labels_[other];
  }
  return labels_[own];
}

}  // namespace panta::initial

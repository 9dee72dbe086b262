#include "panta/initial/material_tree.hpp"

#include <bit>

#include "panta/config/formula_bounds.hpp"
#include "panta/core/vectors.hpp"

namespace panta::initial {
namespace {

/// Boxes are tried this many spacings within their faces, so that a surface on a face leaves them whole.
constexpr double inset = 1e-6;
/// They halve a way until about a thousandth of it is left. A narrower gap is round-off.
constexpr int trials_of_way = 20;

/// A box is cut across its longest axis, at a power of two.
struct Halves {
  explicit Halves(const MaterialTree::Box& box) : parts{box, box} {
    const auto extent = [&](int d) { return static_cast<std::uint64_t>(box.upper[d] - box.lower[d]); };
    for (int d = 1; d < 3; ++d) axis = extent(d) > extent(axis) ? d : axis;
    exist = extent(axis) > 1;
    parts[0].upper[axis] = parts[1].lower[axis] +=
        static_cast<std::int64_t>(std::bit_floor(extent(axis) - 1));
  }

  std::array<MaterialTree::Box, 2> parts;
  int axis = 0;
  bool exist;
};

}  // namespace

MaterialTree::MaterialTree(const config::Case& setup, std::span<const Kind> kinds, const Vec3& spacing)
    : domain_(setup.domain), kinds_(kinds.begin(), kinds.end()), spacing_(spacing), nodes_(1) {
  const auto first_held = std::ranges::find_if(kinds, [](Kind kind) { return kind != Kind::apart; });
  conditions_.resize(kinds.size());
  on_packs_.resize(kinds.size());
  for (int region = static_cast<int>(kinds.size()) - 1; region >= first_held - kinds.begin(); --region) {
    all_regions_.push_back(region);
    conditions_[region] = setup.initial[region].where;
    on_packs_[region] = conditions_[region].on_packs();
  }
  root_.upper.fill(1);
  for (int d = 0; d < domain_.dimension; ++d)
    root_.upper[d] = std::llround(std::ceil((domain_.upper[d] - domain_.lower[d]) / spacing[d] - inset));
  grow(0, root_, all_regions_);
  for (int d = 0; d < domain_.dimension; ++d) {
    if (setup.boundaries[2 * d].type == config::Boundary::Type::periodic) join(0, root_, 0, root_, d);
  }
}

Vec3 MaterialTree::position_of(const Point& point, double offset) const {
  Vec3 position{};
  for (int d = 0; d < domain_.dimension; ++d)
    position[d] = domain_.lower[d] + (static_cast<double>(point[d]) + offset) * spacing_[d];
  return domain_.nearest_to(position);
}

Vec3 MaterialTree::centre_of(const Box& box) const {
  return between(position_of(box.lower, inset), position_of(box.upper, inset), 0.5);
}

/// To the box between two corners.
MaterialTree::Candidates MaterialTree::narrow(std::span<const int> regions, const Vec3& first,
                                              const Vec3& second) const {
  std::array<config::Interval, 4> arguments{};
  for (int d = 0; d < 3; ++d) arguments[d] = {std::min(first[d], second[d]), std::max(first[d], second[d])};
  arguments[3] = {0, 0};
  Candidates found;
  std::size_t held = 0;
  for (const int region : regions) {
    const config::Interval truth = config::bounds_of(on_packs_[region], arguments);
    if (truth.is(0)) continue;
    found.regions.push_back(region);
    held += kinds_[region] != Kind::apart ? 1 : 0;
    found.is_full = truth.lower > 0 && held == found.regions.size();
    if (truth.lower > 0) break;  // it hides the earlier ones
  }
  found.is_empty = held == 0;
  return found;
}

bool MaterialTree::holds(std::span<const int> regions, const Vec3& position) const {
  const auto last = std::ranges::find_if(regions, [&](int k) { return conditions_[k](position, 0) > 0; });
  return last != regions.end() && kinds_[*last] != Kind::apart;
}

/// The way is not cut in its middle, where two regions may meet that both leave out their surface.
bool MaterialTree::is_clear(std::span<const int> regions, const Vec3& from, const Vec3& to,
                            int& trials) const {
  constexpr double share = 0.47;
  if (--trials < 0) return true;
  const Candidates along = narrow(regions, from, to);
  if (along.is_full || along.is_empty) return along.is_full;
  Vec3 middle{};
  for (int d = 0; d < 3; ++d) middle[d] = std::lerp(from[d], to[d], share);
  return holds(along.regions, middle) && is_clear(along.regions, from, middle, trials) &&
         is_clear(along.regions, middle, to, trials);
}

bool MaterialTree::is_clear(const Vec3& from, const Vec3& to) const {
  int trials = trials_of_way;
  return is_clear(all_regions_, from, to, trials);
}

MaterialTree::Leaf MaterialTree::describe(const Box& box, const Candidates& candidates) const {
  constexpr std::uint8_t all_sides = 0x3F;
  const bool has_own = std::ranges::any_of(candidates.regions, [&](int k) { return kinds_[k] == Kind::own; });
  if (candidates.is_full) return {box, true, true, has_own, all_sides};
  const Vec3 centre = centre_of(box);
  Leaf leaf{box, false, holds(candidates.regions, centre), has_own, 0};
  for (int side = 0; leaf.holds_centre && side < 2 * domain_.dimension; ++side) {
    Vec3 end = centre;
    end[side / 2] = position_of(box.lower, side % 2 == 0 ? inset : 1 - inset)[side / 2];
    int trials = trials_of_way;
    if (holds(candidates.regions, end) && is_clear(candidates.regions, centre, end, trials))
      leaf.clear_sides |= 1 << side;
  }
  return leaf;
}

void MaterialTree::grow(int node, const Box& box, std::span<const int> regions) {
  const Candidates candidates =
      narrow(regions, position_of(box.lower, inset), position_of(box.upper, -inset));
  if (candidates.is_empty) return;
  const Halves halves(box);
  if (candidates.is_full || !halves.exist) {
    nodes_[node].leaf = static_cast<int>(leaves_.size());
    leaves_.push_back(describe(box, candidates));
    return;
  }
  const int first = nodes_[node].first_half = static_cast<int>(nodes_.size());
  nodes_.resize(nodes_.size() + 2);
  for (const int k : {0, 1}) grow(first + k, halves.parts[k], candidates.regions);
  join(first, halves.parts[0], first + 1, halves.parts[1], halves.axis);
}

/// Lists the edges between the upper face of one node and the lower face of another.
void MaterialTree::join(int below, const Box& lower_box, int above, const Box& upper_box, int axis) {
  for (int d = 0; d < 3; ++d) {
    if (d != axis && (lower_box.upper[d] <= upper_box.lower[d] || upper_box.upper[d] <= lower_box.lower[d]))
      return;
  }
  const Node lower = nodes_[below], upper = nodes_[above];
  if ((lower.first_half == 0 && lower.leaf < 0) || (upper.first_half == 0 && upper.leaf < 0)) return;
  if (lower.first_half > 0) {
    const Halves halves(lower_box);
    for (int k = halves.axis == axis ? 1 : 0; k < 2; ++k)
      join(lower.first_half + k, halves.parts[k], above, upper_box, axis);
  } else if (upper.first_half > 0) {
    const Halves halves(upper_box);
    for (int k = 0; k < (halves.axis == axis ? 1 : 2); ++k)
      join(below, lower_box, upper.first_half + k, halves.parts[k], axis);
  } else {
    const int clear =
        leaves_[lower.leaf].clear_sides >> (2 * axis + 1) & leaves_[upper.leaf].clear_sides >> 2 * axis;
    edges_.push_back({lower.leaf, upper.leaf, (clear & 1) != 0});
  }
}

int MaterialTree::leaf_at(const Vec3& position) const {
  Box box = root_;
  int node = 0;
  while (nodes_[node].first_half > 0) {
    const Halves halves(box);
    const int d = halves.axis;
    const int k =
        position[d] - domain_.lower[d] >= static_cast<double>(halves.parts[1].lower[d]) * spacing_[d] ? 1 : 0;
    box = halves.parts[k];
    node = nodes_[node].first_half + k;
  }
  return nodes_[node].leaf;
}

}  // namespace panta::initial

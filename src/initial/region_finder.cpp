#include "panta/initial/region_finder.hpp"

#include <queue>

#include "panta/config/formula_bounds.hpp"

namespace panta::initial {
namespace {

/// A surface needs the regions on its two sides, so a box with no more is not worth halving.
constexpr std::size_t fewest_candidates = 2;
constexpr std::size_t halvings_per_region = 8;

bool lies_between(const Vec3& position, const Vec3& lower, const Vec3& upper) {
  const auto is_within = [&](int d) { return position[d] >= lower[d] && position[d] <= upper[d]; };
  return is_within(0) && is_within(1) && is_within(2);
}

}  // namespace

RegionFinder::RegionFinder(const config::Case& setup) : uncovered_(setup.has_void ? in_void : invalid) {
  for (const config::Region& region : setup.initial) {
    conditions_.push_back(region.where);
    on_packs_.push_back(region.where.on_packs());
  }
  all_space_.lower.fill(config::Interval{}.lower);
  all_space_.upper.fill(config::Interval{}.upper);
  for (int region = static_cast<int>(conditions_.size()) - 1; region >= 0; --region)
    all_space_.candidates.push_back(region);
  grow_tree(setup);
}

RegionFinder::Box RegionFinder::part_of(const Box& whole, const Vec3& lower, const Vec3& upper) const {
  const std::array<config::Interval, 4> arguments{
      {{lower[0], upper[0]}, {lower[1], upper[1]}, {lower[2], upper[2]}, {0, 0}}};
  Box part{lower, upper, {}};
  for (const int region : whole.candidates) {
    const config::Interval truth = config::bounds_of(on_packs_[region], arguments);
    if (!truth.is(0)) part.candidates.push_back(region);
    if (truth.lower > 0) break;  // it hides the earlier ones
  }
  return part;
}

std::array<RegionFinder::Box, 2> RegionFinder::halves_of(const Box& box, int axis) const {
  Vec3 end = box.upper, start = box.lower;
  start[axis] = end[axis] = (box.lower[axis] + box.upper[axis]) / 2;
  return {part_of(box, box.lower, end), part_of(box, start, box.upper)};
}

/// Across the axis that leaves the fewest candidates, or else the longest.
void RegionFinder::halve(int index, int dimension) {
  Box& box = boxes_[index];
  const auto cost = [&](const std::array<Box, 2>& halves, int axis) {
    return std::pair(halves[0].candidates.size() + halves[1].candidates.size(),
                     box.lower[axis] - box.upper[axis]);
  };
  std::array<Box, 2> best = halves_of(box, 0);
  for (int axis = 1; axis < dimension; ++axis) {
    std::array<Box, 2> halves = halves_of(box, axis);
    if (cost(halves, axis) >= cost(best, box.axis)) continue;
    best = std::move(halves);
    box.axis = axis;
  }
  box.candidates = std::vector<int>();
  box.first_half = static_cast<int>(boxes_.size());
  for (Box& half : best) boxes_.push_back(std::move(half));
}

/// Always halves the box that would take the most work: its share of the domain times its candidates.
void RegionFinder::grow_tree(const config::Case& setup) {
  std::priority_queue<std::tuple<double, double, int>> waiting;
  const auto offer = [&](int index, double share) {
    const std::size_t count = boxes_[index].candidates.size();
    if (count > fewest_candidates) waiting.emplace(share * static_cast<double>(count), share, index);
  };
  boxes_.push_back(part_of(all_space_, setup.domain.lower, setup.domain.upper));
  offer(0, 1);
  for (std::size_t k = 0; k < halvings_per_region * conditions_.size() && !waiting.empty(); ++k) {
    const auto [work, share, index] = waiting.top();
    waiting.pop();
    halve(index, setup.domain.dimension);
    offer(boxes_[index].first_half, share / 2);
    offer(boxes_[index].first_half + 1, share / 2);
  }
}

const RegionFinder::Box& RegionFinder::box_at(const Vec3& position) const {
  const Box& last = boxes_[last_leaf_];
  if (last.first_half == 0 && lies_between(position, last.lower, last.upper)) return last;
  if (!lies_between(position, boxes_[0].lower, boxes_[0].upper)) return all_space_;
  for (last_leaf_ = 0; boxes_[last_leaf_].first_half > 0;) {
    const Box& box = boxes_[last_leaf_];
    last_leaf_ = box.first_half + (position[box.axis] > boxes_[box.first_half].upper[box.axis] ? 1 : 0);
  }
  return boxes_[last_leaf_];
}

int RegionFinder::region_at(const Vec3& position) const {
  for (const int region : candidates_at(position)) {
    const double truth = conditions_[region](position, 0);
    if (truth != 0) return truth > 0 && truth == std::floor(truth) ? region : invalid;
  }
  return uncovered_;
}

Pack RegionFinder::regions_at(const model::Position& positions) const {
  const std::array arguments{positions[0], positions[1], positions[2], Pack(0.)};
  Pack regions(1. * uncovered_);
  Mask is_waiting(true);
  for (int l = 0; l < lane_count && any(is_waiting); ++l) {
    if (!is_waiting.get(l)) continue;
    const Box& box = box_at({lane(positions[0], l), lane(positions[1], l), lane(positions[2], l)});
    Mask is_open = is_waiting;
    for (int d = 0; d < 3 && &box != &all_space_; ++d)
      is_open = is_open && positions[d] >= Pack(box.lower[d]) && positions[d] <= Pack(box.upper[d]);
    is_waiting = is_waiting && !is_open;
    for (auto region = box.candidates.begin(); region != box.candidates.end() && any(is_open); ++region) {
      const Pack truth = on_packs_[*region](arguments);
      const Mask fails = truth == Pack(0.), holds = truth > Pack(0.) && truth == floor(truth);
      regions = select(is_open && !fails, select(holds, Pack(1. * *region), Pack(1. * invalid)), regions);
      is_open = is_open && fails;
    }
  }
  return regions;
}

void RegionFinder::find(std::span<const Vec3> positions, std::vector<int>& regions) const {
  const int count = static_cast<int>(positions.size());
  regions.resize(count);
  for (int first = 0; first < count; first += lane_count) {
    model::Position points;
    unroll<3>([&](int d) {
      points[d] = pack_of([&](int l) { return positions[std::min(first + l, count - 1)][d]; });
    });
    const Pack found = regions_at(points);
    for (int l = 0; l < lane_count && first + l < count; ++l)
      regions[first + l] = static_cast<int>(lane(found, l));
  }
}

}  // namespace panta::initial

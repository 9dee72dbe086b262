#include "panta/solver/region_finder.hpp"

namespace panta::solver {

RegionFinder::RegionFinder(const config::Case& setup) : uncovered_(setup.has_void ? in_void : invalid) {
  for (const config::Region& region : setup.initial) conditions_.push_back(region.where.on_packs());
}

Pack RegionFinder::regions_at(const model::Position& positions) const {
  const std::array arguments{positions[0], positions[1], positions[2], Pack(0.)};
  Pack regions(1. * uncovered_);
  Mask is_open(true);
  for (int region = static_cast<int>(conditions_.size()) - 1; region >= 0 && any(is_open); --region) {
    const Pack truth = conditions_[region](arguments);
    const Mask fails = truth == Pack(0.), holds = truth > Pack(0.) && truth == floor(truth);
    regions = select(is_open && !fails, select(holds, Pack(1. * region), Pack(1. * invalid)), regions);
    is_open = is_open && fails;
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

}  // namespace panta::solver

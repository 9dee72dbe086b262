// Which initial regions lie against each other.
#include "case/build.hpp"

namespace panta::config {
namespace {

int filled_region_at(const Case& result, const Vec3& position) {
  const int region = result.region_at(position);
  return region >= 0 && result.initial[region].state.alpha.is_zero() ? -1 : region;
}

/// By bisection of the way between two regions. It is not cut in its middle, where both may leave out their
/// surface.
bool has_nothing_between(const Case& result, Vec3 from, Vec3 to) {
  constexpr int halvings = 12;
  constexpr double share = 0.47;
  const int first = filled_region_at(result, from), second = filled_region_at(result, to);
  for (int k = 0; k < halvings; ++k) {
    const Vec3 middle = from + share * (to - from);
    const int region = filled_region_at(result, middle);
    if (region != first && region != second) return false;
    (region == first ? from : to) = middle;
  }
  return true;
}

}  // namespace

Meetings find_meetings(const Case& result, Nearness nearness) {
  const SearchLattice lattice(result.domain);
  Meetings meetings;
  std::vector<int> regions(lattice.size);
  for (int i = 0; i < std::ssize(regions); ++i) {
    regions[i] = filled_region_at(result, lattice.point(i));
    for (int d = 0, stride = 1; d < result.domain.dimension; ++d, stride *= lattice.across) {
      const int j = i - stride;
      if (i / stride % lattice.across == 0 || regions[i] == regions[j] ||
          meetings.contains({regions[i], regions[j]}))
        continue;
      if (nearness == Nearness::touching && !has_nothing_between(result, lattice.point(i), lattice.point(j)))
        continue;
      meetings.try_emplace({regions[i], regions[j]}, lattice.point(j));
      meetings.try_emplace({regions[j], regions[i]}, lattice.point(i));
    }
  }
  return meetings;
}

}  // namespace panta::config

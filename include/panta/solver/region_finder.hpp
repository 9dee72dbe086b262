// Case::region_at, for a pack of points at a time.
#pragma once

#include "panta/config/case.hpp"

namespace panta::solver {

class RegionFinder {
 public:
  static constexpr int in_void = -1;
  static constexpr int invalid = -2;  ///< where Case::region_at throws

  explicit RegionFinder(const config::Case& setup);

  Pack regions_at(const model::Position& positions) const;
  /// Sets the region of each position.
  void find(std::span<const Vec3> positions, std::vector<int>& regions) const;

 private:
  std::vector<PackFormula> conditions_;
  int uncovered_;
};

}  // namespace panta::solver

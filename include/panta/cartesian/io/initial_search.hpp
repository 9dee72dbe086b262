// Looks between a cell's nodes for what the initial data hold there, down to the size of the finest level.
#pragma once

#include "panta/cartesian/mesh/geometry.hpp"
#include "panta/cartesian/state/scheme.hpp"
#include "panta/initial/initial_data.hpp"
#include "panta/initial/region_finder.hpp"

namespace panta::cartesian {

class InitialSearch {
 public:
  /// For `cells` cells of this lattice, on all ranks together. `most` is as in initial::search_points.
  InitialSearch(const Scheme& scheme, const Geometry& geometry, const initial::RegionFinder& finder,
                std::int64_t cells, int most);

  /// Whether a cell whose nodes lie in `region` holds another one, or a smooth feature that only a finer
  /// level can resolve.
  bool finds_feature(const Index& cell, int region) const;

 private:
  bool finds_other_region(const Index& cell, int region) const;
  bool finds_narrow_peak(const Index& cell) const;
  Vec3 position(const Index& cell, const Index& point) const;

  const config::Case& setup_;
  const Geometry& geometry_;
  initial::InitialData data_;
  const initial::RegionFinder& finder_;
  basis::BoxRule gauss_rule_;
  int finest_across_;  ///< the cells of the finest level across one of these
  int points_;         ///< in each direction
  mutable std::vector<Vec3> positions_;
  mutable std::vector<int> regions_;
};

}  // namespace panta::cartesian

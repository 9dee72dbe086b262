// Case::region_at, in a time that hardly depends on the number of regions.
//
// A k-d tree divides the domain into boxes. Each lists the regions that the bounds of their conditions do not
// rule out there, and only these are tried.
#pragma once

#include "panta/config/case.hpp"

namespace panta::initial {

class RegionFinder {
 public:
  static constexpr int in_void = -1;
  static constexpr int invalid = -2;  ///< where Case::region_at throws

  explicit RegionFinder(const config::Case& setup);

  int region_at(const Vec3& position) const;
  Pack regions_at(const model::Position& positions) const;
  /// Sets the region of each position.
  void find(std::span<const Vec3> positions, std::vector<int>& regions) const;
  /// The regions that are tried at a position, the last one first.
  std::span<const int> candidates_at(const Vec3& position) const { return box_at(position).candidates; }

 private:
  struct Box {
    Vec3 lower, upper;
    std::vector<int> candidates;
    int axis = 0;        ///< across which it is halved
    int first_half = 0;  ///< among the boxes, with the second after it; 0 for a leaf
  };

  Box part_of(const Box& whole, const Vec3& lower, const Vec3& upper) const;
  std::array<Box, 2> halves_of(const Box& box, int axis) const;
  void halve(int index, int dimension);
  void grow_tree(const config::Case& setup);
  const Box& box_at(const Vec3& position) const;

  std::vector<config::Formula> conditions_;
  std::vector<PackFormula> on_packs_;
  int uncovered_;
  Box all_space_;
  std::vector<Box> boxes_;  ///< the first is the domain
  mutable int last_leaf_ = 0;
};

}  // namespace panta::initial

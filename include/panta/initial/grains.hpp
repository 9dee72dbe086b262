// The separate pieces of a solid in the initial state. Each is advanced as a body of its own, so that two of
// them can share a volume, and meet as `contact` says. So are the parts into which a slit divides a piece.
#pragma once

#include "panta/initial/division.hpp"
#include "panta/initial/material_tree.hpp"

namespace panta::initial {

class Grains {
 public:
  /// A material that must stay in one piece has one grain, and only its bounds are found.
  Grains(const config::Case& setup, int material);

  int count() const { return static_cast<int>(bounds_.size()); }
  /// For a point of the material.
  int grain_at(const Vec3& position) const;
  const config::Bounds& bounds(int grain) const { return bounds_[grain]; }

  /// In their order: the grains that have been divided. Each has given the next two.
  const std::vector<int>& divided() const { return divided_; }

 private:
  void label_pieces();
  Skeleton find_skeleton() const;
  int leaf_beyond_slit(int leaf, int axis) const;
  void divide_at_slits(const config::Case& setup, int material);
  void spread_labels();
  void find_bounds();

  int dimension_;
  std::optional<MaterialTree> tree_;
  int leaves_in_volume_ = 0;  ///< along an axis; 0 if the tree is too coarse to tell what is joined
  std::vector<int> labels_;   ///< by leaf
  std::vector<int> divided_;
  std::vector<char> is_near_other_;
  std::vector<config::Bounds> bounds_;
};

/// Whether its pieces act on each other through their surfaces.
bool may_have_grains(const config::Case& setup, int material);

}  // namespace panta::initial

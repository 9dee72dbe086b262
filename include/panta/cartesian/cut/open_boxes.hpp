// What the obstacles leave open of the subcells of a level, at one time. Each cell is cut when it is first
// asked for, and not again while they stay where they are.
#pragma once

#include <deque>
#include <unordered_map>

#include "panta/cartesian/mesh/grid.hpp"
#include "panta/geometry/obstacles.hpp"

namespace panta::cartesian {

class OpenBoxes {
 public:
  /// A cell has `parts` boxes in each direction.
  OpenBoxes(const geometry::Obstacles& shapes, const Grid& grid, int parts);

  bool has(geometry::Poses poses) const { return std::ranges::equal(poses, poses_); }
  void move_to(geometry::Poses poses);

  /// One for each box of the cell, with x running fastest. It is empty if no obstacle reaches the cell.
  std::span<const geometry::OpenBox* const> of_cell(int slot);
  const geometry::OpenBox& at(int slot, int box) {
    const auto boxes = of_cell(slot);
    return boxes.empty() ? *whole_ : *boxes[box];
  }
  bool is_whole(const geometry::OpenBox& box) const { return &box == whole_; }
  void find_shape(int slot, const Index& point, geometry::Polytope& shape) const;

 private:
  const geometry::Obstacles* shapes_;
  const Grid* grid_;
  int parts_;
  geometry::Lattice lattice_;
  std::vector<geometry::Pose> poses_;
  const geometry::OpenBox* whole_;
  std::vector<geometry::OpenBox> filled_;  ///< by obstacle
  std::deque<geometry::OpenBox> cut_;
  std::unordered_map<int, std::vector<const geometry::OpenBox*>> cells_;
};

}  // namespace panta::cartesian

#include "panta/cartesian/cut/open_boxes.hpp"

namespace panta::cartesian {

namespace {

const geometry::OpenBox whole_box = [] {
  geometry::OpenBox box{{1, {}}, {}};
  box.faces.fill({1, {}});
  box.joints.fill(~0U);
  return box;
}();

}  // namespace

OpenBoxes::OpenBoxes(const geometry::Obstacles& shapes, const Grid& grid, int parts)
    : shapes_(&shapes),
      grid_(&grid),
      parts_(parts),
      lattice_{grid.geometry().dimension, grid.geometry().lower, grid.geometry().refined(parts).spacing},
      poses_(shapes.count()),
      whole_(&whole_box),
      filled_(shapes.count()) {
  for (int k = 0; k < shapes.count(); ++k) filled_[k].obstacle = k;
}

void OpenBoxes::move_to(geometry::Poses poses) {
  if (has(poses)) return;
  poses_.assign(poses.begin(), poses.end());
  cut_.clear();
  cells_.clear();
}

std::span<const geometry::OpenBox* const> OpenBoxes::of_cell(int slot) {
  if (poses_.empty()) return {};
  const auto [entry, is_new] = cells_.try_emplace(slot);
  std::vector<const geometry::OpenBox*>& boxes = entry->second;
  const Geometry& geometry = grid_->geometry();
  const Index& cell = grid_->index(slot);
  if (!is_new ||
      !shapes_->may_reach(poses_, geometry.position(cell, {0, 0, 0}), geometry.position(cell, {1, 1, 1})))
    return boxes;
  for_each_index({}, uniform_index(geometry.dimension, parts_ - 1), [&](const Index& point) {
    const geometry::OpenBox box = shapes_->cut(poses_, lattice_, child_of(cell, point, parts_));
    const double share = box.volume.measure;
    boxes.push_back(share == 1   ? whole_
                    : share == 0 ? &filled_[std::max(box.obstacle, 0)]
                                 : &cut_.emplace_back(box));
  });
  if (std::ranges::count(boxes, whole_) == std::ssize(boxes)) boxes.clear();
  return boxes;
}

void OpenBoxes::find_shape(int slot, const Index& point, geometry::Polytope& shape) const {
  shapes_->cut(poses_, lattice_, child_of(grid_->index(slot), point, parts_), &shape);
}

}  // namespace panta::cartesian

// The forces and torques on the obstacles, and the forces between the materials.
#pragma once

#include "panta/solver/solver.hpp"

namespace panta::solver {

/// A list has the force on each obstacle, the torque on each, and then the force within each of the output's
/// pairs.
struct LoadList {
  explicit LoadList(const config::Case& setup)
      : obstacles(static_cast<int>(setup.bodies.size()) - setup.material_count()),
        size(2 * obstacles + static_cast<int>(setup.output.pairs.size())) {}

  static int force(int obstacle) { return obstacle; }
  int torque(int obstacle) const { return obstacles + obstacle; }
  int pair(int index) const { return 2 * obstacles + index; }

  int obstacles, size;
};

/// Their means over the last step.
class SurfaceLoads {
 public:
  explicit SurfaceLoads(const config::Case& setup) : setup_(setup), list_(setup), loads_(list_.size) {}

  /// `impulses` may be empty if there are none.
  void take(std::span<const Vec3> impulses, double dt);
  void enter_in(Totals& totals) const;

  /// Both are collective. What a checkpoint lacks is 0.
  void save(const parallel::Communicator& ranks, io::CheckpointWriter& checkpoint) const;
  void load(const io::CheckpointReader& checkpoint);

 private:
  std::string table_of(int entry) const;

  const config::Case& setup_;
  LoadList list_;
  std::vector<Vec3> loads_;
};

}  // namespace panta::solver

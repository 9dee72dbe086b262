// The obstacles of a run with cut cells, and where they are.
#pragma once

#include "panta/geometry/obstacles.hpp"
#include "panta/io/checkpoint.hpp"
#include "panta/parallel/communicator.hpp"

namespace panta::loads {

class ObstacleMotion {
 public:
  explicit ObstacleMotion(const config::Case& setup);

  const geometry::Obstacles& shapes() const { return shapes_; }

  /// Finds the poses after each of the equal parts of a step.
  void plan(double time, double dt, int parts);
  void accept();
  void reject() { poses_.resize(1); }
  /// At the present time, or at the end of one of those parts.
  geometry::Poses now() const { return poses_.front(); }
  geometry::Poses at(double time) const;

  /// A bound on each component of the velocity of an obstacle's surface. It counts among the bodies.
  Vec3 greatest_velocity(int body, double time) const;

  /// Both are collective. If the checkpoint has no poses, `load` finds them from the start.
  void save(const parallel::Communicator& ranks, io::CheckpointWriter& checkpoint) const;
  void load(const io::CheckpointReader& checkpoint, double time);

 private:
  double find_radius(int obstacle) const;

  const config::Case& setup_;
  geometry::Obstacles shapes_;
  std::vector<std::vector<geometry::Pose>> poses_;
  std::vector<double> radii_;  ///< of those that turn, from their centres
  double time_ = 0, part_ = 0;
};

}  // namespace panta::loads

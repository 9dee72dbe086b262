#include "panta/loads/obstacle_motion.hpp"

#include "panta/core/current_step.hpp"

namespace panta::loads {

namespace {

constexpr const char* pose_table = "obstacles/poses";
using PoseRow = std::array<double, sizeof(geometry::Pose) / sizeof(double)>;

}  // namespace

ObstacleMotion::ObstacleMotion(const config::Case& setup)
    : setup_(setup), shapes_(setup), poses_{std::vector<geometry::Pose>(shapes_.count())} {
  for (int k = 0; k < shapes_.count(); ++k)
    radii_.push_back(setup.bodies[setup.material_count() + k].turns() ? find_radius(k) : 0);
}

/// From a lattice over all that the obstacle can turn into the domain.
double ObstacleMotion::find_radius(int obstacle) const {
  const config::Domain& domain = setup_.domain;
  const config::Body& body = setup_.bodies[setup_.material_count() + obstacle];
  const int dimension = domain.dimension, boxes = dimension == 3 ? 32 : 128;
  double reach = 0, radius = 0;
  for (int d = 0; d < dimension; ++d)
    reach += square(max(abs(domain.lower[d] - body.centre[d]), abs(domain.upper[d] - body.centre[d])));
  reach = sqrt(reach);
  for (int box = 0; box < power(boxes, dimension); ++box) {
    const auto corner = [&](int which) {
      Vec3 position{};
      for (int d = 0; d < dimension; ++d)
        position[d] =
            body.centre[d] + reach * (2. * (box / power(boxes, d) % boxes + (which >> d & 1)) / boxes - 1);
      return position;
    };
    if (!shapes_.may_reach(now(), corner(0), corner(7))) continue;
    bool is_filled = true;
    double farthest = 0;
    for (int which = 0; which < 1 << dimension; ++which) {
      const Vec3 x = corner(which);
      is_filled = is_filled && shapes_.at(now(), x) >= 0;
      farthest = max(farthest, std::hypot(x[0] - body.centre[0], x[1] - body.centre[1],
                                          dimension == 3 ? x[2] - body.centre[2] : 0));
    }
    if (!is_filled) radius = max(radius, farthest);
  }
  return radius > 0 ? min(radius, reach) : reach;
}

void ObstacleMotion::plan(double time, double dt, int parts) {
  if (!shapes_.any_moves()) return;
  time_ = time;
  part_ = dt / parts;
  poses_.resize(parts + 1, poses_.front());
  for (int k = 0; k < parts; ++k) {
    const CurrentStep current(time + k * part_, part_);
    for (int i = 0; i < shapes_.count(); ++i)
      poses_[k + 1][i] = geometry::advanced(setup_.bodies[setup_.material_count() + i], poses_[k][i],
                                            time + k * part_, part_);
  }
}

void ObstacleMotion::accept() {
  poses_.front().swap(poses_.back());
  poses_.resize(1);
}

geometry::Poses ObstacleMotion::at(double time) const {
  return poses_.size() == 1 ? now() : poses_.at(std::lround((time - time_) / part_));
}

Vec3 ObstacleMotion::greatest_velocity(int body, double time) const {
  Vec3 velocity = setup_.bodies[body].velocity_at(time);
  const double radius = radii_.empty() ? 0 : radii_[body - setup_.material_count()];
  const Vec3 turning = radius > 0 ? setup_.bodies[body].angular_velocity_at(time) : Vec3{};
  for (int d = 0; d < 3; ++d)
    velocity[d] = abs(velocity[d]) + radius * std::hypot(turning[(d + 1) % 3], turning[(d + 2) % 3]);
  return velocity;
}

void ObstacleMotion::save(const parallel::Communicator& ranks, io::CheckpointWriter& checkpoint) const {
  if (shapes_.count() == 0) return;
  std::vector<double> rows;
  for (const geometry::Pose& pose : ranks.is_root() ? now() : geometry::Poses{})
    std::ranges::copy(std::bit_cast<PoseRow>(pose), std::back_inserter(rows));
  checkpoint.write_rows<double>(pose_table, rows, std::tuple_size_v<PoseRow>);
}

void ObstacleMotion::load(const io::CheckpointReader& checkpoint, double time) {
  if (shapes_.count() == 0) return;
  if (!checkpoint.has(pose_table)) {
    constexpr int parts = 10000;
    if (time > 0) plan(0, time, parts);
    return accept();
  }
  const std::vector<double> rows =
      checkpoint.read_rows<double>(pose_table, 0, shapes_.count(), std::tuple_size_v<PoseRow>);
  for (int k = 0; k < shapes_.count(); ++k) {
    PoseRow row;
    std::copy_n(&rows[k * row.size()], row.size(), row.begin());
    poses_.front()[k] = std::bit_cast<geometry::Pose>(row);
  }
}

}  // namespace panta::loads

#include "panta/geometry/pose.hpp"

#include <cmath>

#include "panta/core/vectors.hpp"
#include "periods.hpp"

namespace panta::geometry {
namespace {

/// By Gauss's rule with three points.
template <class Rate>
Vec3 integral_of(Rate rate, double time, double dt) {
  const double middle = time + dt / 2, reach = std::sqrt(0.15) * dt;
  const Vec3 central = rate(middle);
  return dt * (central + 5. / 18 * (rate(middle - reach) + rate(middle + reach) - 2 * central));
}

/// Each column is turned by Rodrigues's formula.
Mat3 turned(Mat3 rotation, const Vec3& angles) {
  const Vec3 axis = direction_of(angles);
  const double angle = length_of(angles), sine = std::sin(angle), versine = 2 * square(std::sin(angle / 2));
  for (int j = 0; j < 3; ++j) {
    const Vec3 sideways = cross(axis, {rotation[0][j], rotation[1][j], rotation[2][j]});
    const Vec3 change = sine * sideways + versine * cross(axis, sideways);
    for (int i = 0; i < 3; ++i) rotation[i][j] += change[i];
  }
  return rotation;
}

}  // namespace

Pose advanced(const config::Body& obstacle, const Pose& pose, double time, double dt) {
  const Vec3 shift = integral_of([&](double t) { return obstacle.velocity_at(t); }, time, dt);
  const Vec3 angles = integral_of([&](double t) { return obstacle.angular_velocity_at(t); }, time, dt);
  return {pose.shift + shift, turned(pose.rotation, angles)};
}

Vec3 from_centre(const config::Case& setup, const config::Body& obstacle, const Pose& pose,
                 const Vec3& position) {
  Vec3 arm = position - pose.shift - obstacle.centre;
  for (int d = 0; d < setup.domain.dimension; ++d) {
    if (const double period = period_of(setup, d); period > 0) arm[d] = std::remainder(arm[d], period);
  }
  return arm;
}

Vec3 velocity_at(const config::Case& setup, const config::Body& obstacle, const Pose& pose,
                 const Vec3& position, double time) {
  if (!obstacle.turns()) return obstacle.velocity_at(time);
  return obstacle.velocity_at(time) +
         cross(obstacle.angular_velocity_at(time), from_centre(setup, obstacle, pose, position));
}

}  // namespace panta::geometry

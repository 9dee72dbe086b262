// Where an obstacle is, and how it moves.
#pragma once

#include "panta/config/case.hpp"

namespace panta::geometry {

/// The point that was at x at the start is at centre + shift + rotation (x − centre).
struct Pose {
  Vec3 shift{};
  Mat3 rotation{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

  bool operator==(const Pose&) const = default;
};

/// The pose after a step.
Pose advanced(const config::Body& obstacle, const Pose& pose, double time, double dt);

/// The way from the obstacle's centre to a position. In a periodic direction its nearest image counts.
Vec3 from_centre(const config::Case& setup, const config::Body& obstacle, const Pose& pose,
                 const Vec3& position);

/// The velocity of the obstacle's point that is at a position.
Vec3 velocity_at(const config::Case& setup, const config::Body& obstacle, const Pose& pose,
                 const Vec3& position, double time);

}  // namespace panta::geometry

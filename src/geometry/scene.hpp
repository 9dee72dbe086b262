// The obstacles' conditions, and how they are evaluated in their poses.
#pragma once

#include "panta/config/condition.hpp"
#include "panta/geometry/obstacles.hpp"

namespace panta::geometry {

using Points = std::array<Pack, 3>;

inline Points in_all_lanes(const Vec3& point) { return {Pack(point[0]), Pack(point[1]), Pack(point[2])}; }

/// One of the alternatives of an obstacle's `where`.
struct Part {
  config::Condition condition;
  int obstacle;
  bool turns;
  Vec3 centre;
  Vec3 window;  ///< where the period begins into which positions are wrapped
};

struct Scene {
  explicit Scene(const config::Case& setup);

  config::Domain domain;
  Vec3 periods{};    ///< 0 if a direction is not periodic
  Vec3 extents{};    ///< the largest coordinates
  Vec3 round_off{};  ///< what is this near to an obstacle lies within it
  std::vector<Part> parts;
  int count = 0;
  bool any_moves = false;
};

class PlacedPart {
 public:
  PlacedPart(const Scene& scene, const Part& part, Poses poses)
      : scene_(scene), part_(part), pose_(poses[part.obstacle]) {}

  /// Negative within the part; see config::Condition.
  Pack level_at(const Points& points) const;
  /// The same for the part grown by round-off, which holds its surface whether the formula has < or <=.
  Pack grown_level_at(const Points& points) const;
  /// Of the truth that the grown part holds a point between two corners.
  config::Interval bounds(const Vec3& lower, const Vec3& upper) const;
  Vec3 facet_normal(const Vec3& point, double reach) const;
  bool has_shapes() const { return part_.condition.has_shapes(); }

 private:
  Pack off_the_sides(const Pack& coordinate, int direction) const;
  Points at_start(Points points) const;
  /// The corners are shifted back already, and wrapped before this direction.
  config::Interval wrapped_bounds(Vec3 lower, Vec3 upper, int direction) const;

  const Scene& scene_;
  const Part& part_;
  const Pose& pose_;
};

}  // namespace panta::geometry

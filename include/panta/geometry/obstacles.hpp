// What the obstacles leave open of the boxes of a lattice, from their exact shapes.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "panta/config/case.hpp"
#include "panta/geometry/cell.hpp"
#include "panta/geometry/pose.hpp"

namespace panta::geometry {

/// One for each obstacle, in their order.
using Poses = std::span<const Pose>;

/// Equal boxes that begin at a corner.
struct Lattice {
  int dimension;
  Vec3 lower;
  Vec3 spacing;  ///< 0 beyond the dimension
};

/// Measures are shares of the box and of its faces, and exactly 0 or 1 where no wall cuts them. Centroids are
/// lengths from the box's centre.
struct OpenBox {
  Moments volume;
  std::array<Moments, 6> faces;
  /// For each face, a bit for each of some fixed points on it that the open part holds. Two boxes are joined
  /// only if they share a bit.
  std::array<std::uint32_t, 6> joints{};
  bool is_divided = false;  ///< whether a wall parts it from other open pieces, which count as filled
  int obstacle = -1;        ///< the one that has most of the wall, or fills the box
};

struct Scene;

/// Cheap to copy, and not thread-safe.
class Obstacles {
 public:
  explicit Obstacles(const config::Case& setup);

  int count() const;
  bool any_moves() const;
  /// The one that holds a point, or −1.
  int at(Poses poses, const Vec3& position) const;
  /// A quick test, which is true if any of them reaches between two corners, and may be true if none does.
  bool may_reach(Poses poses, const Vec3& lower, const Vec3& upper) const;
  /// `shape`, if given, becomes the open part of a box that a wall cuts.
  OpenBox cut(Poses poses, const Lattice& lattice, const std::array<int, 3>& index,
              Polytope* shape = nullptr) const;

 private:
  std::shared_ptr<const Scene> scene_;
};

}  // namespace panta::geometry

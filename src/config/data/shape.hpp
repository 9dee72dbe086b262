// The inside of closed surfaces of triangles.
//
// A point is inside a shell if the shell winds around it: the crossings of a ray from it, each counted with
// the sign of the side that it meets, do not cancel. The shape is the union of its shells, but one that lies
// wholly within another of the same solid is a cavity.
#pragma once

#include <optional>
#include <span>

#include "data/shells.hpp"

namespace panta::config {

class Shape {
 public:
  explicit Shape(std::vector<Triangle> triangles);

  const Box& box() const { return box_; }
  /// A point on the edge of a hole or an inner wall, if there is one. Cracks do not count.
  const std::optional<Vec3>& hole() const { return shells_.hole; }

  /// Not thread-safe.
  bool contains(const Vec3& point) const;
  /// The normal of a triangle that touches a box, if one does.
  std::optional<Vec3> normal_within(const Box& box) const;
  /// What `contains` says throughout a box, if that is surely the same.
  std::optional<bool> contains_all(const Box& box) const;

 private:
  static constexpr int kept_lines = 1024;

  struct Hit {
    int shell;
    int sign;         ///< opposite for the ways into and out of an oriented shell
    double position;  ///< along the line
  };
  /// A line along an axis, and where it meets the triangles.
  struct Line {
    int axis = -1;
    std::array<double, 2> across{};
    std::vector<Hit> hits;  ///< shell by shell
  };
  /// A shell around another.
  struct Host {
    int shell;
    bool is_flush;  ///< the two share a part of their surfaces
  };

  void turn_oblique();
  void find_cavities();
  std::vector<Host> hosts_of(std::span<const int> members) const;
  std::vector<Vec3> telling_points(int triangle, std::span<const Host> hosts) const;

  const Columns& columns_along(int axis) const;
  std::span<const Hit> hits_along(const Vec3& point, int axis) const;
  /// Sets around_ to the shells around a point. Returns false if the line slips through a crack.
  bool cast(const Vec3& point, int axis) const;
  /// Valid until the next call.
  std::span<const int> shells_around(const Vec3& point) const;
  bool encloses(const Vec3& point) const;
  Vec3 moved_by_a_hair(const Vec3& point) const;

  std::vector<Triangle> triangles_;  ///< turned if the shells have cracks, unlike the box
  Box box_;
  mutable Voxels voxels_;
  mutable std::array<std::optional<Columns>, 3> columns_;  ///< built when first needed
  Shells shells_;
  std::vector<int> signs_;  ///< by shell: 1, or −1 for a cavity
  mutable std::vector<Line> last_lines_ = std::vector<Line>(kept_lines);  ///< by their hash
  mutable std::vector<int> around_;
  mutable std::vector<int> last_compared_;  ///< by triangle, which lies in many columns
};

}  // namespace panta::config

// The inside of a closed surface of triangles.
//
// A point is inside a shell if a ray from it crosses the shell an odd number of times, whichever way the
// triangles face. The shape is the union of its shells, but one that lies within another of the same solid is
// a cavity.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "data/stl.hpp"

namespace panta::config {

struct Box {
  Vec3 lower, upper;
};

/// The triangles that each of a lattice of columns along one axis may meet.
class Columns {
 public:
  Columns(const std::vector<Triangle>& triangles, const Box& box, int axis);

  /// Calls visit(triangle) for those of the columns within `reach` of a point.
  template <class Visit>
  void visit_near(const Vec3& point, double reach, Visit visit) const {
    for_each_column(point, point, reach, [&](int column) {
      for (int entry = firsts_[column]; entry < firsts_[column + 1]; ++entry) visit(entries_[entry]);
    });
  }

 private:
  int index_of(double coordinate, int k) const;

  template <class Visit>
  void for_each_column(const Vec3& lower, const Vec3& upper, double reach, Visit visit) const {
    const int first = index_of(lower[across_[0]] - reach, 0), last = index_of(upper[across_[0]] + reach, 0);
    for (int j = index_of(lower[across_[1]] - reach, 1), end = index_of(upper[across_[1]] + reach, 1);
         j <= end; ++j) {
      for (int i = first; i <= last; ++i) visit(j * count_ + i);
    }
  }

  Box box_;
  std::array<int, 2> across_;
  std::array<double, 2> per_length_{};
  int count_;  ///< in each direction
  std::vector<int> firsts_, entries_;
};

/// A lattice over the shape's box. In a voxel that no triangle touches, the centre answers for all points.
class Voxels {
 public:
  enum class Content : std::uint8_t { unknown, inside, outside, surface };

  Voxels(const std::vector<Triangle>& triangles, const Box& box);

  /// For points of the box.
  Content& at(const Vec3& point) { return contents_[flattened(index_of(point))]; }
  Vec3 centre_near(const Vec3& point) const;

 private:
  std::array<int, 3> index_of(const Vec3& point) const;
  int flattened(const std::array<int, 3>& index) const {
    return (index[2] * (count_ + 1) + index[1]) * (count_ + 1) + index[0];
  }

  int count_;  ///< in each direction, with one more in store
  Vec3 lower_, per_length_{};
  std::vector<Content> contents_;
};

class Shape {
 public:
  explicit Shape(std::vector<Triangle> triangles);

  const Box& box() const { return box_; }
  /// A point on the edge of a hole, if there is one. Cracks do not count.
  const std::optional<Vec3>& hole() const { return hole_; }

  /// Not thread-safe.
  bool contains(const Vec3& point) const;

 private:
  /// What a line through a point crosses of one shell.
  struct Crossings {
    int shell, ahead, behind;
  };

  static constexpr int kept_lines = 1024;

  struct Hit {
    int shell;
    double position;  ///< along the line
  };
  /// A line along an axis, and where it meets the triangles.
  struct Line {
    int axis = -1;
    std::array<double, 2> across{};
    std::vector<Hit> hits;
  };

  void find_shells();
  void turn_oblique();
  void find_cavities();
  std::span<const Hit> hits_along(const Vec3& point, int axis) const;
  /// Sets crossings_. Returns false if the line slips through a crack.
  bool cast(const Vec3& point, int axis) const;
  void cast_reliably(const Vec3& point) const;
  bool encloses(const Vec3& point) const;
  Vec3 moved_by_a_hair(const Vec3& point) const;

  std::vector<Triangle> triangles_;
  bool has_cracks_ = false;  ///< the triangles are then turned, but not the box
  Box box_;
  mutable Voxels voxels_;
  mutable std::array<std::optional<Columns>, 3> columns_;  ///< built when first needed
  std::vector<int> shells_;  ///< for each triangle, one that stands for its shell
  std::vector<int> signs_;   ///< at that one: 1, or −1 for a cavity
  std::optional<Vec3> hole_;
  mutable std::vector<Line> last_lines_ = std::vector<Line>(kept_lines);  ///< by their hash
  mutable std::vector<Crossings> crossings_;
};

}  // namespace panta::config

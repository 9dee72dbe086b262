// Lattices that tell which triangles of a shape lie near a line or a point.
#pragma once

#include <cstdint>
#include <span>

#include "data/stl.hpp"
#include "panta/core/vectors.hpp"

namespace panta::config {

struct Box {
  Vec3 lower, upper;

  double diagonal() const { return length_of(upper - lower); }
  bool is_near(const Box& other, double reach) const;
  bool touches(const Triangle& triangle) const;
  void include(const Triangle& triangle);
};

Box box_around(std::span<const Triangle> triangles);

/// The triangles that each of a lattice of columns along one axis may meet.
class Columns {
 public:
  Columns(const std::vector<Triangle>& triangles, const Box& box, int axis);

  /// Calls visit(triangle) for those of the columns within `reach` of a box, once for each column.
  template <class Visit>
  void visit_near(const Box& box, double reach, Visit visit) const {
    for_each_column(box.lower, box.upper, reach, [&](int column) {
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

}  // namespace panta::config

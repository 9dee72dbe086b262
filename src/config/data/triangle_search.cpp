#include "data/triangle_search.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace panta::config {
namespace {

constexpr int most_voxels_across = 128;

}  // namespace

bool Box::is_near(const Box& other, double reach) const {
  for (int d = 0; d < 3; ++d) {
    if (lower[d] > other.upper[d] + reach || other.lower[d] > upper[d] + reach) return false;
  }
  return true;
}

// By the theorem of the separating axis.
bool Box::touches(const Triangle& triangle) const {
  if (!is_near(box_around({&triangle, 1}), 0)) return false;
  const Vec3 half = 0.5 * (upper - lower), centre = lower + half;
  const Vec3 a = triangle.corners[0] - centre, b = triangle.corners[1] - centre,
             c = triangle.corners[2] - centre;
  const auto separates = [&](const Vec3& axis) {
    const auto [least, most] = std::minmax({dot(a, axis), dot(b, axis), dot(c, axis)});
    return std::max(least, -most) > dot(half, absolute(axis));
  };
  const auto separates_across = [&](const Vec3& edge) {
    return separates(cross(edge, {1, 0, 0})) || separates(cross(edge, {0, 1, 0})) ||
           separates(cross(edge, {0, 0, 1}));
  };
  return !(separates(cross(b - a, c - a)) || separates_across(b - a) || separates_across(c - b) ||
           separates_across(a - c));
}

void Box::include(const Triangle& triangle) {
  for (const Vec3& corner : triangle.corners) {
    for (int d = 0; d < 3; ++d) {
      lower[d] = std::min(lower[d], corner[d]);
      upper[d] = std::max(upper[d], corner[d]);
    }
  }
}

Box box_around(std::span<const Triangle> triangles) {
  Box box{triangles[0].corners[0], triangles[0].corners[0]};
  for (const Triangle& triangle : triangles) box.include(triangle);
  return box;
}

int Columns::index_of(double coordinate, int k) const {
  const int d = across_[k];
  return static_cast<int>(
      std::clamp((coordinate - box_.lower[d]) * per_length_[k] * count_, 0., count_ - 1.));
}

// Long triangles lie in many columns, so with those the lattice is coarser.
Columns::Columns(const std::vector<Triangle>& triangles, const Box& box, int axis)
    : box_(box),
      across_{(axis + 1) % 3, (axis + 2) % 3},
      count_(2 * static_cast<int>(std::sqrt(triangles.size())) + 2) {
  for (int k = 0; k < 2; ++k) per_length_[k] = 1 / (box.upper[across_[k]] - box.lower[across_[k]] + 1e-100);
  const double most_entries = 16. * static_cast<double>(triangles.size()) + 1e6;
  const auto entries = [&] {
    double sum = 0;
    for (const Triangle& triangle : triangles) {
      const Box own = box_around({&triangle, 1});
      const auto width = [&](int k) {
        return index_of(own.upper[across_[k]], k) - index_of(own.lower[across_[k]], k) + 1.;
      };
      sum += width(0) * width(1);
    }
    return sum;
  };
  while (entries() > most_entries) count_ = (count_ + 1) / 2;

  const auto for_each_entry = [&](auto visit) {
    for (int t = 0; t < std::ssize(triangles); ++t) {
      const Box own = box_around({&triangles[t], 1});
      for_each_column(own.lower, own.upper, 0, [&](int column) { visit(column, t); });
    }
  };
  firsts_.resize(count_ * count_ + 1);
  for_each_entry([&](int column, int /*triangle*/) { ++firsts_[column]; });
  std::partial_sum(firsts_.begin(), firsts_.end(), firsts_.begin());
  entries_.resize(firsts_.back());
  for_each_entry([&](int column, int triangle) { entries_[--firsts_[column]] = triangle; });
}

// Summed along all axes, ±1 at the corners of each triangle's box count the boxes over a voxel.
Voxels::Voxels(const std::vector<Triangle>& triangles, const Box& box)
    : count_(std::min(most_voxels_across, 4 + static_cast<int>(std::sqrt(triangles.size())))),
      lower_(box.lower) {
  for (int d = 0; d < 3; ++d) per_length_[d] = count_ / (box.upper[d] - box.lower[d] + 1e-300);
  std::vector<int> boxes(power(count_ + 1, 3));
  for (const Triangle& triangle : triangles) {
    const Box own = box_around({&triangle, 1});
    const std::array<int, 3> first = index_of(own.lower), last = index_of(own.upper);
    for (unsigned corner = 0; corner < 8; ++corner) {
      const auto end = [&](unsigned d) { return (corner >> d & 1U) == 0 ? first[d] : last[d] + 1; };
      boxes[flattened({end(0), end(1), end(2)})] += std::popcount(corner) % 2 == 0 ? 1 : -1;
    }
  }
  // A whole row, or plane, sums to 0, so each sum may run on into the next.
  for (int d = 0, stride = 1; d < 3; ++d, stride *= count_ + 1) {
    for (std::size_t i = stride; i < boxes.size(); ++i) boxes[i] += boxes[i - stride];
  }
  contents_.reserve(boxes.size());
  for (const int count : boxes) contents_.push_back(count > 0 ? Content::surface : Content::unknown);
}

std::array<int, 3> Voxels::index_of(const Vec3& point) const {
  const auto along = [&](int d) {
    return std::min(static_cast<int>((point[d] - lower_[d]) * per_length_[d]), count_ - 1);
  };
  return {along(0), along(1), along(2)};
}

Vec3 Voxels::centre_near(const Vec3& point) const {
  const std::array<int, 3> index = index_of(point);
  const auto along = [&](int d) { return lower_[d] + (index[d] + 0.5) / per_length_[d]; };
  return {along(0), along(1), along(2)};
}

}  // namespace panta::config

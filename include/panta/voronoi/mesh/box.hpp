// The domain in mesh units: its lower corner is 0, and the mean cell has the area 1.
#pragma once

#include <cstdint>

#include "panta/config/case.hpp"
#include "panta/voronoi/mesh/plane.hpp"

namespace panta::voronoi {

class Box {
 public:
  explicit Box(const config::Case& setup);

  std::array<int, 2> lattice;  ///< the columns and rows of the first mesh
  double unit;                 ///< the user's length of one mesh unit
  Vec2 size;
  std::array<bool, 2> is_periodic;

  std::int64_t cell_count() const { return std::int64_t{lattice[0]} * lattice[1]; }

  /// From one point to the nearest periodic image of another.
  Vec2 separation(const Vec2& from, const Vec2& to) const {
    Vec2 way = to - from;
    for (int d = 0; d < 2; ++d) {
      if (is_periodic[d] && 2 * abs(way[d]) > size[d]) way[d] -= std::copysign(size[d], way[d]);
    }
    return way;
  }
  /// Generators and their moves are multiples of the round-off of `size`. Their sums and differences are then
  /// exact, so all cells see the same polygons, across a periodic side too.
  Vec2 rounded(const Vec2& vector) const {
    return {std::nearbyint(vector.x / quantum_.x) * quantum_.x,
            std::nearbyint(vector.y / quantum_.y) * quantum_.y};
  }
  /// point + move, within the box if that is periodic.
  Vec2 moved(const Vec2& point, const Vec2& move) const;

  /// To and from the user's coordinates.
  Vec3 position(const Vec2& generator, const Vec2& offset) const;
  Vec2 point(const Vec3& position) const;

 private:
  Vec3 lower_;
  Vec2 quantum_;
};

}  // namespace panta::voronoi

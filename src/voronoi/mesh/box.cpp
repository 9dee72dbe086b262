#include "panta/voronoi/mesh/box.hpp"

namespace panta::voronoi {

Box::Box(const config::Case& setup) : lattice(setup.mesh.lattice), lower_(setup.domain.lower) {
  const Vec2 extent{setup.domain.upper[0] - lower_[0], setup.domain.upper[1] - lower_[1]};
  unit = std::sqrt(extent.x / lattice[0]) * std::sqrt(extent.y / lattice[1]);
  for (int d = 0; d < 2; ++d) {
    size[d] = extent[d] / unit;
    is_periodic[d] = setup.boundaries[2 * d].type == config::Boundary::Type::periodic;
    quantum_[d] = std::nextafter(size[d], 2 * size[d]) - size[d];
  }
}

Vec2 Box::moved(const Vec2& point, const Vec2& move) const {
  Vec2 sum = point + move;
  for (int d = 0; d < 2; ++d) {
    if (is_periodic[d] && sum[d] >= size[d]) {
      sum[d] = (point[d] - size[d]) + move[d];
    } else if (is_periodic[d] && sum[d] < 0) {
      sum[d] += size[d];
    }
  }
  return sum;
}

Vec3 Box::position(const Vec2& generator, const Vec2& offset) const {
  const Vec2 inside = moved(generator, offset);
  return {lower_[0] + unit * inside.x, lower_[1] + unit * inside.y, 0};
}

Vec2 Box::point(const Vec3& position) const {
  return {(position[0] - lower_[0]) / unit, (position[1] - lower_[1]) / unit};
}

}  // namespace panta::voronoi

#include "panta/cartesian/geometry.hpp"

#include <algorithm>
#include <bit>

#include <fmt/format.h>

#include "panta/core/error.hpp"

namespace panta::cartesian {

namespace {

/// Keys leave three bits free for a side.
constexpr int key_bits = 60;

int bits_per_axis(int dimension) { return std::min(key_bits / dimension, 26); }

/// Bit b moves to bit b × dimension.
Key spread(int value, int dimension) {
  auto x = static_cast<std::uint64_t>(value);
  if (dimension == 2) {
    x = (x | x << 16) & 0x0000FFFF0000FFFF;
    x = (x | x << 8) & 0x00FF00FF00FF00FF;
    x = (x | x << 4) & 0x0F0F0F0F0F0F0F0F;
    x = (x | x << 2) & 0x3333333333333333;
    x = (x | x << 1) & 0x5555555555555555;
  } else if (dimension == 3) {
    x = (x | x << 32) & 0x001F00000000FFFF;
    x = (x | x << 16) & 0x001F0000FF0000FF;
    x = (x | x << 8) & 0x100F00F00F00F00F;
    x = (x | x << 4) & 0x10C30C30C30C30C3;
    x = (x | x << 2) & 0x1249249249249249;
  }
  return static_cast<Key>(x);
}

}  // namespace

Geometry::Geometry(const config::Case& setup)
    : dimension(setup.domain.dimension), cells(setup.mesh.cells), lower(setup.domain.lower) {
  for (int d = 0; d < dimension; ++d) {
    spacing[d] = (setup.domain.upper[d] - lower[d]) / cells[d];
    periodic[d] = setup.boundaries[2 * d].type == config::Boundary::Type::periodic;
    if (cells[d] > 1 << bits_per_axis(dimension)) {
      throw input_error(fmt::format("mesh.cells: a {}D mesh has at most {} cells in each direction",
                                    dimension, 1 << bits_per_axis(dimension)));
    }
  }
}

double Geometry::cell_volume() const {
  double volume = 1;
  for (int d = 0; d < dimension; ++d) volume *= spacing[d];
  return volume;
}

Vec3 Geometry::inverse_spacing() const {
  Vec3 inverse{};
  for (int d = 0; d < dimension; ++d) inverse[d] = 1 / spacing[d];
  return inverse;
}

Vec3 Geometry::position(const Index& cell, const Vec3& offset) const {
  Vec3 point{};
  for (int d = 0; d < dimension; ++d) point[d] = lower[d] + (cell[d] + offset[d]) * spacing[d];
  return point;
}

Index Geometry::locate(const Vec3& point, Vec3& offset) const {
  Index cell{};
  offset = {};
  for (int d = 0; d < dimension; ++d) {
    // A point on a face belongs to the upper cell, whichever way the division rounds.
    const double x = (point[d] - lower[d]) / spacing[d];
    cell[d] = std::clamp(static_cast<int>(x + 1e-10), 0, cells[d] - 1);
    offset[d] = std::clamp(x - cell[d], 0., 1.);
  }
  return cell;
}

bool Geometry::step(Index& cell, int side) const {
  const int d = side / 2, moved = cell[d] + (side % 2 == 0 ? -1 : 1);
  if (!periodic[d] && (moved < 0 || moved == cells[d])) return false;
  cell[d] = moved < 0 ? cells[d] - 1 : moved == cells[d] ? 0 : moved;
  return true;
}

Geometry Geometry::refined(int factor) const {
  Geometry fine = *this;
  for (int d = 0; d < dimension; ++d) {
    fine.cells[d] *= factor;
    fine.spacing[d] /= factor;
  }
  return fine;
}

Key Geometry::key(const Index& cell) const {
  Key bits = 0;
  for (int d = 0; d < dimension; ++d) bits |= spread(cell[d], dimension) << d;
  return bits;
}

Index Geometry::index(Key key) const {
  Index cell{};
  for (int bit = 0; key != 0; ++bit) {
    for (int d = 0; d < dimension; ++d, key >>= 1) cell[d] |= static_cast<int>(key & 1) << bit;
  }
  return cell;
}

// Halves the box bit by bit, and counts the lattice's cells in the half that comes first.
Key Geometry::key_at(std::int64_t position) const {
  Index corner{}, size = cells;
  const auto longest = static_cast<unsigned>(*std::max_element(cells.begin(), cells.end()));
  for (int half = static_cast<int>(std::bit_floor(longest)); half > 0; half /= 2) {
    for (int d = dimension - 1; d >= 0; --d) {
      if (size[d] <= half) continue;
      const std::int64_t before = std::int64_t{half} * size[(d + 1) % 3] * size[(d + 2) % 3];
      if (position < before) {
        size[d] = half;
      } else {
        position -= before;
        corner[d] += half;
        size[d] -= half;
      }
    }
  }
  return key(corner);
}

}  // namespace panta::cartesian

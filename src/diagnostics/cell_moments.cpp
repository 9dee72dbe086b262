#include "panta/diagnostics/cell_moments.hpp"

#include "panta/core/vectors.hpp"

namespace panta::diagnostics {

Vec3 corner_of(const io::Piece& grid, std::int64_t corner) {
  const double* point = &grid.points[3 * grid.connectivity[corner]];
  return {point[0], point[1], point[2]};
}

geometry::Moments moments_of(const io::Piece& grid, std::int64_t cell, const model::Symmetry& symmetry) {
  const std::int64_t first = grid.offsets[cell], count = grid.offsets[cell + 1] - first;
  const Vec3 origin = corner_of(grid, first);
  if (grid.shape == io::CellShape::polygon) {  // as a fan of triangles
    geometry::Moments sum;
    for (std::int64_t k = 2; k < count; ++k) {
      const Vec3 a = corner_of(grid, first + k - 1) - origin, b = corner_of(grid, first + k) - origin;
      const double area = cross(a, b)[2] / 2;
      sum = {sum.measure + area, sum.centroid + area / 3 * (a + b)};
    }
    return {sum.measure, origin + 1 / sum.measure * sum.centroid};
  }
  // In VTK's order the corner across a box is the last of a line, and else the last but one.
  const Vec3 across = corner_of(grid, first + std::max<std::int64_t>(count - 2, 1));
  double volume = symmetry.full_angle();
  for (int d = 0; 1 << d < count; ++d)
    volume *= (across[d] - origin[d]) * (d == symmetry.radial ? symmetry.mean_area(origin[d], across[d]) : 1);
  return {volume, between(origin, across, 0.5)};
}

}  // namespace panta::diagnostics

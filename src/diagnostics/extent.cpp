#include "panta/diagnostics/extent.hpp"

#include <algorithm>
#include <cmath>

namespace panta::diagnostics {
namespace {

solver::Extent own_extent(std::span<const io::Piece> grids, std::span<const io::Piece> fields) {
  solver::Extent extent;
  for (std::size_t level = 0; level < grids.size(); ++level) {
    const io::Piece& grid = grids[level];
    const std::vector<double>& fractions = fields[level].fields.front().values;
    for (std::size_t cell = 0; cell < fractions.size(); ++cell) {
      for (int d = 0; fractions[cell] >= 0.5 && d < 3; ++d) {
        double low = solver::Extent::far, high = -solver::Extent::far;
        for (std::int64_t corner = grid.offsets[cell]; corner < grid.offsets[cell + 1]; ++corner) {
          low = std::min(low, grid.points[3 * grid.connectivity[corner] + d]);
          high = std::max(high, grid.points[3 * grid.connectivity[corner] + d]);
        }
        extent.lower[d] = std::min(extent.lower[d], std::lerp(high, low, fractions[cell]));
        extent.upper[d] = std::max(extent.upper[d], std::lerp(low, high, fractions[cell]));
      }
    }
  }
  return extent;
}

}  // namespace

solver::Extent over_all_ranks(solver::Extent own, int dimension, const parallel::Communicator& ranks) {
  for (double& bound : own.lower) bound = -bound;
  ranks.max(own.lower);
  ranks.max(own.upper);
  for (double& bound : own.lower) bound = -bound;
  for (int d = dimension; d < 3; ++d) own.lower[d] = own.upper[d] = 0;
  return own;
}

std::vector<solver::Extent> extents_of_cells(const solver::Solver& solver, const config::Case& setup,
                                             const parallel::Communicator& ranks) {
  if (!setup.material.surface.exists()) return {{setup.domain.lower, setup.domain.upper}};
  const std::vector<io::Piece> grids = solver.snapshot({});
  std::vector<solver::Extent> extents;
  for (int k = 0; k < setup.material_count(); ++k) {
    const model::FieldGroup fraction{"fraction", model::field_count + k, 1};
    extents.push_back(
        over_all_ranks(own_extent(grids, solver.snapshot({&fraction, 1})), setup.domain.dimension, ranks));
  }
  return extents;
}

}  // namespace panta::diagnostics

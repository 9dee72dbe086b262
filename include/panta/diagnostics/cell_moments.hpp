// The size and the place of a snapshot's cells.
#pragma once

#include "panta/geometry/cell.hpp"
#include "panta/io/piece.hpp"
#include "panta/model/symmetry.hpp"

namespace panta::diagnostics {

Vec3 corner_of(const io::Piece& grid, std::int64_t corner);

/// The volume around any revolution, and the centroid in the mesh's own coordinates.
geometry::Moments moments_of(const io::Piece& grid, std::int64_t cell, const model::Symmetry& symmetry);

}  // namespace panta::diagnostics

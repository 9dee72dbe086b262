// The mesh as a picture.
#pragma once

#include "panta/io/piece.hpp"
#include "panta/voronoi/ader/body.hpp"

namespace panta::voronoi {

/// A polygon for each cell, in the order of the ids. Collective.
io::Piece draw_grid(const Mesh& mesh, const Bodies& bodies);
/// The same for the fields, given a row of them for each own cell.
io::Piece draw_fields(const Mesh& mesh, std::span<const model::FieldGroup> groups, const Rows& values);

}  // namespace panta::voronoi

// The mesh as a picture.
#pragma once

#include "panta/io/piece.hpp"
#include "panta/voronoi/io/diagnostics.hpp"

namespace panta::voronoi {

/// A polygon for each cell, or the fields of its mean, in the order of the ids. Collective.
io::Piece draw(const Scheme& scheme, const Mesh& mesh, const Solution& solution,
               std::span<const Polygon> polygons, std::span<const model::FieldGroup> groups,
               std::span<const Diagnostics::Slopes> slopes);

}  // namespace panta::voronoi

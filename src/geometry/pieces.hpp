// Which side of a thin wall a box belongs to. It has one state, so it cannot serve both.
#pragma once

#include "net.hpp"

namespace panta::geometry {

/// The nodes of the box's largest piece, or none if another is more than half as large. Pieces that are
/// joined within the boxes around it, as at a corner, count as one.
Nodes kept_nodes(const Scene& scene, Poses poses, const Lattice& lattice, const std::array<int, 3>& index,
                 const Survey& survey);

}  // namespace panta::geometry

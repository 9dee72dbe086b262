// A level as linear cells for VTK.
#pragma once

#include "panta/cartesian/level.hpp"

namespace panta::cartesian {

/// Draws a polynomial as its averages over degree + 1 equal parts in each direction, and a troubled cell as
/// its subcells.
io::Piece draw(const Level& level, std::span<const model::FieldGroup> groups, int rank);

}  // namespace panta::cartesian

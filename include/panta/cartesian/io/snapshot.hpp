// The leaves as linear cells for VTK.
#pragma once

#include "panta/cartesian/step/level.hpp"

namespace panta::cartesian {

/// Draws a polynomial as its averages over degree + 1 equal parts in each direction, and a troubled cell as
/// its subcells. This gives the grid and its labels.
io::Piece draw_grid(const Level& level, int depth, int rank);

/// The same for the fields: those of the largest body, or of the `only` one. Collective.
io::Piece draw_fields(Level& level, double time, std::span<const model::FieldGroup> groups,
                      std::optional<int> only);

}  // namespace panta::cartesian

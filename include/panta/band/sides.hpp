// What the sides of the domain and the bulk give the band's outer faces.
#pragma once

#include "panta/band/materials.hpp"
#include "panta/solver/boundary_values.hpp"

namespace panta::band {

/// Sets a lane to the fullest body in a volume that several share.
using FindOccupant = FunctionRef<void(int volume, solver::Occupant& occupant, int lane)>;

/// For a step from `time`. Each outer face that is neither a seam nor an obstacle lies on the side to which
/// its normal points.
void describe_sides(const solver::SchemeBase& scheme, solver::BoundaryValues& values,
                    const Materials& materials, double time, double dt, FindOccupant find_occupant,
                    Graph& graph);

/// For the state of the bulk at a seam. The polynomial of a troubled cell may oscillate, so it counts only as
/// far as it is close to the `mean` of the subcell there. Nor does one count that is not sound.
void lean_on_mean(const solver::SchemeBase& scheme, const Mask& is_troubled, const Mask& is_sound,
                  const Pack* mean, Pack* state);

}  // namespace panta::band

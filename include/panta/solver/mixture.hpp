// The fields that users see where there may be several bodies.
#pragma once

#include "panta/config/case.hpp"
#include "panta/model/physics.hpp"
#include "panta/solver/solver.hpp"

namespace panta::solver {

using Fields = std::array<Pack, most_fields>;

/// Adds the state of the case's own body to the fields at a point. Body 0 begins them; a later one that is
/// not there may be left out. They become those of the largest body, but `alpha` is of all together.
void add_fields(const config::Case& setup, const model::Physics& physics, const Pack* state, Fields& fields);

/// The same for an obstacle that has no state. It must follow all materials and the obstacles before it.
void add_obstacle(const config::Case& setup, int body, const Pack& fraction, Fields& fields);

}  // namespace panta::solver

// Which members of a level should have children.
#pragma once

#include "panta/cartesian/step/body.hpp"

namespace panta::cartesian {

struct Flags {
  std::vector<Key> features;  ///< to be refined with a buffer around them
  std::vector<Key> others;    ///< to be refined, or to stay so, without one
};

/// Covered cells are judged like leaves, by their own level's data, so that a cell is not refined by one
/// measure and coarsened by another. Collective.
Flags flag_cells(Body& body, int depth, const parallel::Communicator& ranks, double time);

}  // namespace panta::cartesian

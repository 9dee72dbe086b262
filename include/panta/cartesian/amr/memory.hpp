// Estimates of the bytes that a mesh needs on all ranks together.
#pragma once

#include "panta/cartesian/state/scheme.hpp"

namespace panta::cartesian {

struct CellCounts {
  double cells;   ///< of all levels, covered ones too
  double filled;  ///< those that the body is in
  double troubled = 0;
};

/// With refinement this is the peak while the tree is rebuilt.
double memory_for(const Scheme& scheme, const CellCounts& counts);
/// The cells of the base level, and those that `refinement.where` asks for at the start.
CellCounts cells_at_start(const config::Case& setup);

}  // namespace panta::cartesian

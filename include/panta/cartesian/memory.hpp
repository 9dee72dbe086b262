// Estimates of the bytes that a mesh needs on all ranks together.
#pragma once

#include "panta/cartesian/scheme.hpp"

namespace panta::cartesian {

/// `cells` are those of all levels, covered ones too. With refinement this is the peak while the tree is
/// rebuilt.
double memory_for(const Scheme& scheme, double cells, double troubled);

/// The cells of the base level, and those that `refinement.where` asks for at the start.
double cells_at_start(const config::Case& setup);

}  // namespace panta::cartesian

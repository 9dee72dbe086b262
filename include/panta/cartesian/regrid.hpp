// Builds the tree anew: refines, coarsens, and gives each rank an equal share of each level's work.
#pragma once

#include "panta/cartesian/tree.hpp"

namespace panta::cartesian {

/// The steps of the base level between two calls of regrid().
int regrid_interval(const Scheme& scheme);

/// Collective. New cells take their state from their parents, or at the `start` from the initial data.
void regrid(Tree& tree, double time, bool start);

/// The modelled work of the busiest rank over the mean. Collective.
double imbalance(const Tree& tree);

}  // namespace panta::cartesian

// Builds the tree anew: refines, coarsens, and gives each rank an equal share of each level's work.
#pragma once

#include "panta/cartesian/tree.hpp"
#include "panta/solver/initial_data.hpp"

namespace panta::cartesian {

/// The steps of the base level between two calls of regrid().
int regrid_interval(const Scheme& scheme);

/// Collective. New cells take their state from their parents or, if the tally of the `start` is given, from
/// the initial data. Returns the bytes that a refined tree now needs; if they exceed `memory_limit`, the old
/// one stays.
double regrid(Tree& tree, double time, solver::RegionTally* start, double memory_limit);

/// The modelled work of the busiest rank over the mean. Collective.
double imbalance(const Tree& tree);

}  // namespace panta::cartesian

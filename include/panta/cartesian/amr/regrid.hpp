// Builds the tree anew: refines, coarsens, and gives each rank an equal share of each level's work.
#pragma once

#include "panta/cartesian/amr/divided_body.hpp"

namespace panta::cartesian {

/// The steps of the base level between two calls of regrid().
int regrid_interval(const Scheme& scheme);

/// Sets the state of some members of a level from the initial data.
using InitialState = std::function<void(Level& level, std::span<const int> slots)>;

/// Collective. New cells take their state from their parents or, if it is given, from `start`. Returns the
/// bytes that a refined tree now needs; if they exceed `memory_limit`, the old one stays. The joints of a
/// body that is to be `divided` get the finest level.
double regrid(Tree& tree, double time, const InitialState& start, double memory_limit,
              const DividedBody* divided = nullptr);

/// Builds the levels anew for `schemes`, of which the last two are the further parts of a body. Collective.
void divide(Tree& tree, double time, int body, const DividedBody& divided, std::span<const Scheme> schemes);

/// The modelled work of the busiest rank over the mean. Collective.
double imbalance(const Tree& tree);

}  // namespace panta::cartesian

// Obstacles without a state, in the initial data and in the outputs.
#pragma once

#include "panta/cartesian/step/level.hpp"
#include "panta/diagnostics/extent.hpp"
#include "panta/diagnostics/mixture.hpp"

namespace panta::cartesian {

/// What α means in the subcells that an obstacle cuts.
enum class StoredFraction { of_open_part, of_subcell };

/// Gives the materials in these members the room that the obstacles leave, and keeps their density, velocity
/// and pressure. An open subcell without material takes the initial data, if they have any. The members must
/// then be summarised.
void fit_to_obstacles(Level& level, std::span<const int> slots, StoredFraction stored);

/// Widens each obstacle's extent by its parts in this rank's leaves.
void widen_by_obstacles(const Level& level, std::span<solver::Extent> extents);

/// Adds the obstacles to fields that hold the materials.
class ObstacleFields {
 public:
  /// For cells of `parts` boxes in each direction.
  ObstacleFields(const Level& level, int parts);

  /// `box_of(l)` is the box of each lane's cell, with x running fastest.
  void add(const Slots& cells, FunctionRef<int(int l)> box_of, diagnostics::Fields& fields);

 private:
  const Body& body_;
  std::optional<OpenBoxes> boxes_;
};

}  // namespace panta::cartesian

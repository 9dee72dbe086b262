// Fills the covered cells of a level from their children.
#pragma once

#include "panta/cartesian/amr/child_maps.hpp"
#include "panta/cartesian/amr/import.hpp"

namespace panta::cartesian {

/// By L2 projection. If a child is troubled, or the projection is inadmissible, the parent becomes troubled
/// and takes the averages of its children's subcells.
class Restriction {
 public:
  /// Collective.
  Restriction(Body& coarse, const Body& fine, const parallel::Communicator& ranks);

  /// Collective. Sets the summaries too.
  void run();

 private:
  Slots children_of(const Selection& parents, int child) const;
  void average_subcells(const Selection& parents);

  const Scheme& scheme_;
  Body& coarse_;
  std::vector<Index> places_;
  Import import_;
  ChildMap to_parent_;
  ChildMap to_parent_subcells_;
  std::vector<int> rough_;
  std::vector<Pack> child_, subcells_, stored_subcells_;
};

}  // namespace panta::cartesian

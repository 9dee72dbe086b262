// The faces between two levels. The finer side computes their flux in each of its steps, and the coarser
// leaves take the mean of those in place of a Riemann problem, so nothing needs correcting afterwards.
#pragma once

#include "panta/cartesian/amr/child_maps.hpp"
#include "panta/cartesian/step/body.hpp"

namespace panta::cartesian {

class FluxRegister {
 public:
  /// Collective.
  FluxRegister(Body& coarse, Body& fine, const parallel::Communicator& ranks);

  /// Adds the fine level's last step, one of `steps` that make a coarse one.
  void record(double time, double dt, int step, int steps);
  /// Collective. Sets the coarse level's imposed fluxes.
  void deliver();

 private:
  Body& coarse_;
  Body& fine_;
  int width_;
  /// For each side: the fine leaves with a virtual neighbour there, and the sum of its fluxes.
  std::array<std::vector<int>, 6> fine_edges_;
  std::array<CellField, 6> sums_;
  /// For each side: the coarse leaves with a covered neighbour there, and for each part of it the flux.
  std::array<std::vector<int>, 6> coarse_edges_;
  std::vector<Index> parts_;
  std::array<CellField, 6> received_;
  parallel::Exchange exchange_;
  ChildMap to_nodes_;
  ChildMap to_subcells_;
  std::vector<Pack> flux_;
};

}  // namespace panta::cartesian

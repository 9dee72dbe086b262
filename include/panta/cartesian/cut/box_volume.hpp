// A box of a lattice as a volume of the band.
#pragma once

#include "panta/band/graph.hpp"
#include "panta/cartesian/cut/open_boxes.hpp"

namespace panta::cartesian {

/// One that no obstacle reaches, with a link for each side.
struct WholeBox {
  explicit WholeBox(const Geometry& lattice);
  WholeBox(const WholeBox&) = delete;
  WholeBox& operator=(const WholeBox&) = delete;

  band::Quad centre_of(const Index& index) const {
    return lower + (band::Quad{index[0] + 0.5, index[1] + 0.5, index[2] + 0.5, 0}) * (2 * volume.reach);
  }
  /// Sets what a graph of such boxes has in common.
  void describe(const Geometry& lattice, band::Graph& graph) const;

  band::Quad lower;
  geometry::Box shape;
  band::Volume volume;
  std::array<band::Link, 6> links;
};

/// Sets what the obstacles leave of a volume and its links, at the start of the step or after it. `beside`
/// gives the box beyond a side, or null at a side of the domain.
void cut_box(const OpenBoxes& boxes, const geometry::OpenBox& own,
             FunctionRef<const geometry::OpenBox*(int side)> beside, bool is_after, band::Volume& volume,
             band::Link* links);

}  // namespace panta::cartesian

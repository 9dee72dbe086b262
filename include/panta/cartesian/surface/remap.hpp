// Takes the material from where the Lagrangian step left it back to the subcells.
//
// Each face has swept a slab out of its donor. A plane through the donor says how much of it is material, and
// limited slopes say in which state. No subcell gives more material, or more void, than it has.
#pragma once

#include "panta/cartesian/surface/band_state.hpp"

namespace panta::cartesian {

class Remap {
 public:
  using BySide = std::array<Pack, 6>;

  /// The volumes of material that leave a node, and how they lie in it.
  struct Outflow {
    BySide thicknesses;  ///< of the slabs, as shares of the node; below 0 where it takes in
    BySide shares;       ///< of material in them
    BySide volumes;      ///< below 0 where material enters the domain
    BandVector shift;    ///< of the whole node
    Pack slope_scale;
  };

  Remap(const Scheme& scheme, BandNodes& nodes);

  /// As the body alone would have it.
  Outflow find_outflow(int batch) const;
  /// Finds the amounts that leave with these volumes. Collective.
  void run(FunctionRef<Outflow(int batch)> outflow_of);
  /// The new conserved states of these nodes of the band; all 0 for node 0.
  void take_results(const Slots& nodes, Pack* states) const { results_.gather(nodes, states); }
  /// What leaves through a side less what enters, for a unit area and spacing. A is times the mass.
  void find_net_outflow(int batch, int side, Pack* outflow) const;

 private:
  using Slopes = std::array<BandState, 3>;

  void find_slopes(int batch, const Pack& scale, Slopes& half_slopes) const;
  void follow_polynomial(int batch, int side, const Outflow& out, const BandState& half_slopes,
                         Pack* state) const;
  std::ptrdiff_t place_of(int batch) const { return std::ptrdiff_t{nodes_.places[batch]} * width_; }
  Mask is_out_of_range(const BandNode& node, const Pack* state) const;
  void carry(int batch, const Outflow& out);
  bool faces_band(int batch) const;
  void find_result(int batch, Pack* state) const;
  void keep_heat(const BandNode& node, Slopes& half_slopes) const;

  const Scheme& scheme_;
  BandNodes& nodes_;
  int width_;
  LargeVector<Pack> outflows_;  ///< by batch and side
  /// By record and side: whether those are all 0. The void's are then read, which are in the cache.
  std::vector<std::array<bool, 6>> is_still_;
  CellField results_;
};

}  // namespace panta::cartesian

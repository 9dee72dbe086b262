// The faces between the band and the bulk.
//
// The bulk gives the state that its predictor has on them. The band solves the Riemann problem against its
// own, as at a side with a given state, and the bulk takes that flux.
#pragma once

#include "panta/cartesian/ader/corrector.hpp"
#include "panta/cartesian/cut/band_graph.hpp"
#include "panta/cartesian/cut/coverage.hpp"
#include "panta/cartesian/mesh/face_map.hpp"

namespace panta::cartesian {

class Seam {
 public:
  /// Gives the traces of some leaves on a side, as Traces holds them.
  using Predict = FunctionRef<void(const Slots& cells, int side, Pack* traces)>;

  Seam(const Scheme& scheme, const Grid& grid, const SubcellMaps& maps, const Coverage& coverage,
       BandGraph& band);

  /// Sets the states of the band's outer faces. Both are collective.
  void take_states(const Solution& old, std::span<const int> band_cells, Predict predict);
  void impose_fluxes(double dt, ImposedFluxes& imposed);

 private:
  void find_states(const Solution& old, const Selection& cells, int side, Predict predict);
  void lean_on_subcells(const Solution& old, const Slots& cells, int side, Pack* states);
  void find_flux(const band::Outer& outer, double dt, std::span<double> flux) const;
  int face_of(const band::Outer& outer) const {
    return grid_.face(band_.place_of(outer.volume).slot, outer.link);
  }
  void share(SparseField& by_face) const;

  const Scheme& scheme_;
  const Grid& grid_;
  const SubcellMaps& maps_;
  const Coverage& coverage_;
  BandGraph& band_;
  FaceMap to_subcells_, to_nodes_;
  std::array<std::vector<int>, 6> bulk_cells_;  ///< by their side toward the band
  SparseField states_;                          ///< on the subcells, by the bulk's face
  SparseField fluxes_;                          ///< the same, by the band's face
  std::vector<Pack> traces_, nodal_, subcells_, polynomial_;
  std::vector<double> row_;
};

}  // namespace panta::cartesian

// The faces between the band and the bulk.
//
// The bulk gives the state that its predictor has on them. The band solves the Riemann problem against its
// own, as at a side with a given state, and the bulk takes that flux.
#pragma once

#include "panta/voronoi/cut/band_graph.hpp"

namespace panta::voronoi {

class Seam {
 public:
  Seam(const Scheme& scheme, const Mesh& mesh, const Solution& solution, const Reconstruction& reconstruction,
       const SpaceTimeMesh& sweep, BandGraph& band)
      : scheme_(scheme),
        mesh_(mesh),
        solution_(solution),
        reconstruction_(reconstruction),
        sweep_(sweep),
        band_(band) {}

  /// Sets the states of the band's outer faces.
  void take_states(std::span<const Method> methods, const Rows& predictions);
  /// After the band's step. `supplied` gains what the `ambient` pressure gives the bulk, in mesh units.
  /// Collective.
  void find_fluxes(double dt, double ambient, std::span<parallel::ExactSum> supplied);
  /// What leaves an own cell of the bulk through a strip of an edge toward the band, as ImposedFlux has it.
  const double* flux(int slot, int edge, int part) const;

 private:
  using Flux = std::array<double, model::max_variables + 3>;

  int bulk_of(const band::Outer& outer) const;
  const double* mean_beyond(const band::Outer& outer) const;
  void predict(const double* prediction, band::Outer& outer) const;
  Flux flux_through(const band::Outer& outer, double dt) const;

  const Scheme& scheme_;
  const Mesh& mesh_;
  const Solution& solution_;
  const Reconstruction& reconstruction_;
  const SpaceTimeMesh& sweep_;
  BandGraph& band_;
  std::vector<int> seams_;    ///< among the outers
  std::vector<Flux> fluxes_;  ///< by link
};

}  // namespace panta::voronoi

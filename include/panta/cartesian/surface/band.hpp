// The step of the cells at a sharp free surface: a Lagrangian step on their subcells, and a remap.
//
// It reads the subcell averages of the bulk around it, and the bulk takes its fluxes on the faces that they
// share. docs/free-surfaces.md has the equations and their energy estimate.
#pragma once

#include "panta/cartesian/ader/corrector.hpp"
#include "panta/cartesian/limiter/repairs.hpp"
#include "panta/cartesian/surface/apertures.hpp"
#include "panta/cartesian/surface/lagrangian_step.hpp"
#include "panta/cartesian/surface/remap.hpp"

namespace panta::cartesian {

class Band {
 public:
  Band(const Scheme& scheme, const Grid& grid, const SubcellMaps& maps, const Coverage& coverage,
       Boundaries& boundaries);

  /// Advances the `cells`, which include ghosts, and adds their fluxes toward the bulk. Collective.
  void run(const Step& step, std::span<const int> cells, ImposedFluxes& imposed);
  /// Makes the result the cells' next state.
  void store(Solution& next, RepairLog& log);

 private:
  void load_node(int batch, const Pack* state);
  void load_cells(const BandMesh::Group& group, const Solution& old);
  void load_given(const BandMesh::Given& given, double time);
  void find_bulk_flux(int batch, int side, double dt, Pack* flux);
  void impose_fluxes(const BandMesh::Group& skirt, double dt, ImposedFluxes& imposed);

  const Scheme& scheme_;
  const Grid& grid_;
  Geometry lattice_;  ///< of the subcells
  const SubcellMaps& maps_;
  const Coverage& coverage_;
  Boundaries& boundaries_;
  BandMesh mesh_;
  BandNodes nodes_;
  Apertures apertures_;
  LagrangianStep lagrangian_step_;
  Remap remap_;
  basis::TensorMap to_face_nodes_;
  std::vector<Pack> polynomial_, subcells_, stored_subcells_;
};

}  // namespace panta::cartesian

// The step of the cells at a sharp free surface: a Lagrangian step on their volumes, and a remap.
//
// It reads the averages of the bulk around it, and the bulk takes its fluxes on the faces that they share.
// docs/free-surfaces.md has the equations and their energy estimate.
#pragma once

#include "panta/voronoi/limiter/limiter.hpp"
#include "panta/voronoi/surface/flip_remap.hpp"
#include "panta/voronoi/surface/lagrangian_step.hpp"
#include "panta/voronoi/surface/surface_loads.hpp"

namespace panta::voronoi {

class Band {
 public:
  Band(const Scheme& scheme, Mesh& mesh, const Solution& solution, const Reconstruction& reconstruction,
       const SpaceTimeMesh& sweep, Limiter& limiter);

  /// Puts all cells of a flip in the band if one of them is, and advances its cells into `next`. Collective.
  void run(std::vector<Method>& methods, double time, double dt, Solution& next);

  /// What leaves an own cell of the bulk through a strip of an edge toward the band, as ImposedFlux has it.
  const double* imposed_flux(int slot, int edge, int part) const;
  /// This rank's, in mesh units.
  struct Account {
    std::array<parallel::ExactSum, solver::Resets::size> added, supplied;
    std::int64_t flattened = 0;
  };
  const Account& account() const { return account_; }
  /// The own cells that have ended inadmissible, each with such a state.
  std::span<const std::pair<int, const double*>> faults() const { return faults_; }
  void report_bad_formula() { boundary_values_.report_bad_formula(); }

 private:
  void take_in_flips(std::vector<Method>& methods);
  const double* state_of(int node) const;
  void close_link(const Volumes& volumes, int face, Link& link);
  void add_link(Volumes& volumes, int face);
  void load_given(Volumes& volumes);
  int link_count(const Batch& nodes) const;
  void add_batch(const Batch& nodes);
  void load();
  void apply_sources(double time, double dt, int half);
  void add_turning_load(int node, int face, double* flux);
  void impose_flux(const Volumes& volumes, int face, int index);
  void impose_fluxes(std::span<const Method> methods);
  void store(Solution& next);
  void finish_volumes(const Batch& batch);
  void add_up_supplies(std::span<const Method> methods);

  /// A volume of the new mesh, which holds amounts until it is finished.
  struct Result {
    int slot;
    double area;
    double* state;
  };

  const Scheme& scheme_;
  Mesh& cells_;
  const Solution& solution_;
  const SpaceTimeMesh& sweep_;
  Limiter& limiter_;
  solver::BoundaryValues boundary_values_;
  BandMesh mesh_;
  BandState state_;
  Apertures apertures_;
  SurfaceLoads surface_loads_;
  LagrangianStep lagrangian_step_;
  Remap remap_;
  FlipRemap flip_remap_;
  SubcellMaps maps_;
  Rows fractions_{1};
  Rows imposed_;
  std::vector<int> imposed_rows_;  ///< for each face of each own node
  std::vector<int> filled_;
  std::vector<Result> results_;
  Account account_;
  std::vector<std::pair<int, const double*>> faults_;
  double half_time_ = 0;
  double span_ = 0;  ///< Δt over the mesh unit
};

}  // namespace panta::voronoi

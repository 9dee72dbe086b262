// One body in the band: its stages, its state before and after the step, and the repairs of that.
#pragma once

#include <optional>

#include "panta/band/lagrangian_step.hpp"
#include "panta/band/remap.hpp"
#include "panta/band/sides.hpp"
#include "panta/band/surface_tension.hpp"
#include "panta/diagnostics/mixture.hpp"
#include "panta/geometry/obstacles.hpp"

namespace panta::band {

class Body {
 public:
  /// What a step has done to a volume beside transport.
  struct Repair {
    Amounts added;  ///< over the planar size of the volume
    double flattened;
  };

  Body(const solver::SchemeBase& scheme, Graph& graph, solver::BoundaryValues& values);

  // For the mesh.

  /// It sets those of the filled volumes. They are conserved, with α = 1.
  Materials& materials() { return start_; }
  const Materials& materials() const { return start_; }
  /// The conserved state at a position from the centre of one of this rank's volumes, unless that lies in the
  /// void. A point on a surface has the state of the body.
  std::optional<State> state_at(int volume, Quad position) const;
  /// Sets a lane to the gradients of that state.
  void read_gradients(int volume, Quad position, diagnostics::Gradients& gradients, int l) const;
  /// The conserved states of this rank's volumes after a step.
  const Materials& results() const { return results_; }
  const Repair& repair(int volume) const { return repairs_[volume]; }
  const Amounts& supplied(int volume) const { return data.supplies[volume]; }
  const Facet& facet(int volume) const { return data.geometry.facets[volume]; }

  // For the band, in the order of a step.

  void describe_sides(double time, double dt, FindOccupant find_occupant);
  void find_profiles();
  void describe_step(double time, double dt, geometry::Poses poses);
  void begin();
  /// Once for a step, after it has begun.
  void add_surface_tension();
  void run_remap();
  void find_results();
  /// In place of the remap, if the material has not moved.
  void keep_in_place();
  double& fraction_after(int volume) { return results_.at(volume, scheme_.set.alpha()); }
  /// Chooses first order in and around the volumes that have failed, and returns whether that is new for any.
  bool flatten_failures();
  void tidy();
  /// More of the same material, as a reset.
  void scale_result(int volume, double factor);
  /// Makes it void, as a reset, and returns the fraction that it had.
  double drop_result(int volume);
  /// That of all bodies after the step.
  void set_total_fraction(int volume, double total) { totals_[volume] = total; }
  void fracture(FunctionRef<bool(int volume)> may_open);

  StepData data;
  LagrangianStep lagrangian_step{data};
  Profiles profiles{data};
  Remap remap{data, profiles};
  SurfaceTension surface_tension{data};

 private:
  std::optional<int> holder_of(int volume, Quad& position) const;
  void describe_wall(const Closure& closure, geometry::Poses poses);
  void apply_sources(int half);
  void note_changes();
  void drop_traces_of_gas();
  Pack room_after(const Batch& batch) const;

  const solver::SchemeBase& scheme_;
  Graph& graph_;
  solver::BoundaryValues& values_;
  Materials start_, results_;
  std::vector<double> failures_, totals_;
  std::vector<int> failed_;
  std::vector<Repair> repairs_;
};

}  // namespace panta::band

// The step of the volumes near free surfaces and walls, on their true geometry: a Lagrangian step and a
// remap. docs/cut-cells.md has the equations and their energy estimate.
#pragma once

#include <optional>

#include "panta/band/lagrangian_step.hpp"
#include "panta/band/remap.hpp"
#include "panta/geometry/obstacles.hpp"
#include "panta/parallel/communicator.hpp"

namespace panta::band {

/// All calls that change it are collective.
class Band {
 public:
  /// What the case and the mesh say of a step.
  struct Setting {
    double time, dt;
    geometry::Poses poses;  ///< at its start
    FunctionRef<double(const Vec3& position, double time)> surface_pressure;
  };
  /// What a step has done to a volume beside transport.
  struct Repair {
    Amounts added;  ///< over the planar size of the volume
    double flattened;
  };

  Band(const solver::SchemeBase& scheme, const parallel::Communicator& ranks, Graph& graph);

  /// After the graph or its fractions have changed.
  void find_geometry();
  /// The mesh sets those of the filled volumes before each of the next two calls. They are conserved, with
  /// α = 1.
  Materials& materials() { return start_; }

  /// Finds the linear functions for state_at.
  void find_profiles();
  /// The conserved state at a position from the centre of one of this rank's volumes, unless that lies in the
  /// void. A point on a surface has the state of the body.
  std::optional<State> state_at(int volume, Quad position) const;

  /// Also sets the flows through the outer faces. Void opens in a full volume only if it `may_open`.
  void step(const Setting& setting, FunctionRef<bool(int volume)> may_open);
  /// The conserved states of this rank's volumes after that.
  const Materials& results() const { return results_; }
  const Repair& repair(int volume) const { return repairs_[volume]; }
  const Amounts& supplied(int volume) const { return data_.supplies[volume]; }
  const Facet& facet(int volume) const { return data_.geometry.facets[volume]; }
  /// The pressure that acts on faces as if they did not turn.
  double ambient_pressure() const { return ambient_; }
  /// Calls visit(obstacle, force) for each wall.
  void for_each_force(FunctionRef<void(int, const Vec3&)> visit) const;

 private:
  std::optional<int> holder_of(int volume, Quad& position) const;
  void describe_closures(const Setting& setting);
  void apply_sources(int half);
  void note_changes();
  void advance();
  bool find_results();
  void tidy(const Batch& batch, FunctionRef<bool(int)> may_open);

  const solver::SchemeBase& scheme_;
  const parallel::Communicator& ranks_;
  Graph& graph_;
  StepData data_;
  LagrangianStep lagrangian_step_;
  Profiles profiles_;
  Remap remap_;
  Materials start_, results_;
  std::vector<double> loads_;  ///< by closure
  double ambient_ = 0;         ///< the same in the middle of the domain
  std::vector<double> failures_;
  std::vector<int> failed_;
  std::vector<Repair> repairs_;
};

}  // namespace panta::band

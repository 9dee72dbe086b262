// The step of the volumes near surfaces, walls and interfaces, on their true geometry: a Lagrangian step and
// a remap. docs/methods/cut-cells.md has the equations and their energy estimate.
#pragma once

#include <deque>
#include <memory>

#include "panta/band/body.hpp"
#include "panta/band/joint_remap.hpp"
#include "panta/band/slits.hpp"
#include "panta/parallel/communicator.hpp"
#include "panta/solver/solver.hpp"

namespace panta::band {

class ImplicitStep;

/// A step with implicit acoustics takes two passes, since its second kick needs the geometry of its end.
enum class Pass { kick_and_drift, kick };

/// All calls that change it are collective.
class Band {
 public:
  explicit Band(const parallel::Communicator& ranks);
  ~Band();
  Band(const Band&) = delete;
  Band& operator=(const Band&) = delete;

  /// In the order of the case's materials.
  Body& add(const solver::SchemeBase& scheme, Graph& graph, solver::BoundaryValues& values);

  /// For a step from `time`, once the mesh has built the graphs and set the bodies' materials. `is_new` says
  /// whether a graph or its fractions have changed.
  void prepare(double time, double dt, bool is_new);

  /// Finds the linear functions for Body::state_at.
  void find_profiles();

  /// Also sets the flows through the outer faces. `poses` are those of the start. Void opens in a full volume
  /// only if it `may_open`.
  void step(double time, double dt, geometry::Poses poses, FunctionRef<bool(int body, int volume)> may_open);
  /// Once all bodies are added. The graph has all volumes of the mesh, whose numbers are the keys in the
  /// bodies' graphs.
  void make_acoustics_implicit(const Graph& whole);
  /// In place of `step`. The time is that of the state. One that fails has no results.
  std::optional<solver::Failure> step_implicitly(Pass pass, double time, double dt);
  const StepData& data_of(int body) const { return *data_[body]; }
  std::span<const Slit> slits_of(int body) const { return slit_finder_.find(*data_[body]); }
  /// The greatest of any slit in the last step, over all ranks.
  double closing_rate() const;
  /// After find_profiles, over all ranks.
  double surface_energy() const;
  /// Adds those of the last step, over all ranks, to a solver::LoadList. `poses` are those of its start.
  void add_impulses(geometry::Poses poses, std::vector<Vec3>& impulses) const;
  /// After find_profiles. Not collective.
  void visit_surfaces(FunctionRef<void(const diagnostics::SurfacePiece&)> visit) const;

 private:
  bool has_interfaces() const { return bodies_.size() > 1; }
  void find_occupant(const Body& body, int volume, solver::Occupant& occupant, int l) const;
  void run_lagrangian_step();
  void remap();
  bool can_retry(int retry);
  void compress(Members members);
  void drop_hot_films(Members members);
  void refill(Members members);
  void tidy(FunctionRef<bool(int body, int volume)> may_open);

  const parallel::Communicator& ranks_;
  std::deque<Body> bodies_;
  std::vector<StepData*> data_;
  std::vector<Remap*> remaps_;
  Partition partition_;
  Interfaces interfaces_{partition_};
  JointRemap joint_remap_{partition_, interfaces_};
  std::unique_ptr<ImplicitStep> implicit_step_;
  std::vector<Share> shares_;
  std::vector<char> was_full_;      ///< by shared volume
  mutable SlitFinder slit_finder_;  ///< it keeps only its memory
};

}  // namespace panta::band

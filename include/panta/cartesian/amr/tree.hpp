// The levels of the space-tree, and how they advance together.
//
// A level's step lets the finer ones go first, in steps of their own, and then takes their flux on the
// faces between them. Meanwhile the finer level's virtual cells continue the coarse solution in time, by the
// predictor alone.
#pragma once

#include <memory>

#include <list>
#include "panta/cartesian/amr/flux_register.hpp"
#include "panta/cartesian/amr/prolongation.hpp"
#include "panta/cartesian/amr/restriction.hpp"
#include "panta/cartesian/implicit/implicit_stepper.hpp"

namespace panta::cartesian {

/// All calls that are not const are collective.
class Tree {
 public:
  explicit Tree(const Context& context);

  int depth() const { return static_cast<int>(levels_.size()); }
  const Level& level(int index) const { return *levels_[index]; }
  Level& level(int index) { return *levels_[index]; }
  Geometry geometry(int index) const;
  const Context& context() const { return context_; }

  /// Takes the levels out, to rebuild the tree by append().
  std::vector<std::unique_ptr<Level>> release();
  /// Between the two, for other bodies.
  void use(std::span<const Scheme> schemes) { context_.schemes = schemes; }
  /// Adds a finer level whose members have their state and summaries, at the given time.
  void append(std::unique_ptr<Level> level, double time);
  /// Makes every covered cell the restriction of its children.
  void restrict_all(double time);

  /// How many steps a level takes in one of the next coarser level's.
  int substeps() const;
  /// The largest Σ_d λ_d / Δx_d of any level, per step of the base level.
  double signal_rate() const { return signal_rate_of(fastest_level()); }
  /// The level that has it.
  int fastest_level() const;
  /// A step of the base level. If it fails, the state is as it was.
  std::optional<solver::Failure> step(double time, double dt, Interventions& interventions);

  /// Where the last step has found it on its way.
  std::optional<double> surface_energy() const { return surface_energy_; }

 private:
  /// What passes between a body's parts on a level and on the next coarser one.
  struct Link {
    Link(Body& coarse, Body& fine, const parallel::Communicator& ranks);
    Prolongation virtual_cells;
    Restriction covered_cells;
    FluxRegister fluxes;
  };

  std::optional<solver::Failure> advance(int index, double time, double dt, Interventions& interventions);
  std::optional<solver::Failure> step_implicitly(double time, double dt, Interventions& interventions);
  double signal_rate_of(int index) const;
  void fill_virtual_cells(int first_level);

  Context context_;
  std::vector<std::unique_ptr<Level>> levels_;
  std::unique_ptr<ImplicitStepper> implicit_stepper_;  ///< with implicit acoustics
  std::optional<double> surface_energy_;
  std::vector<std::list<Link>> links_;  ///< links_[l] joins levels l and l + 1, body by body
};

}  // namespace panta::cartesian

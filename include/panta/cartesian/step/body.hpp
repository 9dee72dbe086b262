// One body on one level: a material with its own variables and kernels, and its state. With a sharp surface
// the state takes memory, and the kernels time, only in the batches of cells that the body is in.
#pragma once

#include "panta/cartesian/step/stepper.hpp"

namespace panta::cartesian {

/// Unless marked otherwise, the calls that change the state are collective.
class Body {
 public:
  Body(const Scheme& scheme, const Grid& grid, const parallel::Communicator& ranks,
       solver::PhaseClock& clock);
  Body(const Body&) = delete;
  Body& operator=(const Body&) = delete;

  const Scheme& scheme() const { return scheme_; }
  const Grid& grid() const { return grid_; }
  const SubcellMaps& maps() const { return maps_; }
  /// Whether a leaf was so in the last step.
  bool is_still(int slot) const { return stepper_.ader_pass().still_cells().is_still(slot); }
  const Coverage& coverage() const { return coverage_; }
  const Status& status() const { return status_; }
  const Solution& solution() const { return now_; }
  /// After changing states, subcells or methods, call summarise() for those cells and then share().
  Solution& solution() { return now_; }
  /// Finite volumes keep a virtual cell's polynomial beside its mean.
  Pack* virtual_polynomials(int batch) {
    return virtual_polynomials_.batch(batch - grid_.virtual_slots().front() / lane_count);
  }
  /// For the next step: the mean fluxes toward covered neighbours.
  ImposedFluxes& imposed() { return imposed_; }
  /// Of some members: as stored for DG, reconstructed for finite volumes.
  void polynomials(const Slots& cells, Pack* values) const {
    stepper_.ader_pass().polynomials(now_, time_, cells, values);
  }

  /// The slots must begin a batch and follow each other. Not collective.
  void summarise(std::span<const int> slots);
  /// Summarises all members. Fails if a leaf is inadmissible.
  std::optional<solver::Failure> summarise_members();
  /// Lets `change` read and set the state of each node, mean or subcell of the leaves.
  void change_states(FunctionRef<void(std::span<double>)> change);
  /// Brings the ghosts up to date, and sets the time.
  void share(double time);
  /// The time of the state, at which a reconstruction evaluates the boundaries.
  void set_time(double time) { time_ = time; }
  /// Not collective.
  void classify() { coverage_.update(now_); }

  void add_to_band(std::span<const int> leaves) { coverage_.join(leaves); }

  void reserve_traces() { stepper_.ader_pass().reserve_traces(); }

  Stepper& stepper() { return stepper_; }
  /// A step changes the state only once it is accepted.
  Step step_from(double time, double dt) {
    time_ = time;
    return {now_, next_, time, dt};
  }
  /// The step's last stage.
  std::optional<solver::Failure> limit(const Step& step);
  void accept_step(Interventions& interventions);
  /// Of the step just accepted: see Stepper::outer_flux.
  void outer_flux(const Slots& cells, int side, double time, double dt, Pack* flux) {
    stepper_.outer_flux(cells, side, now_, time, dt, flux);
  }

  /// For a level that must take back its steps because a coarser one has failed. Not collective.
  void back_up();
  void restore();

  /// Where the waves are fastest.
  solver::Failure describe_fastest() { return describe_fastest(now_, status_.signal_rate); }

 private:
  solver::Failure describe_fastest(const Solution& solution, double rate);
  solver::Failure describe(const Solution& solution, const std::function<bool(int)>& is_at_fault);

  const Scheme& scheme_;
  const Grid& grid_;
  const parallel::Communicator& ranks_;
  SubcellMaps maps_;
  Solution now_, next_;
  std::optional<Solution> backup_;
  Status status_, backup_status_;
  double time_ = 0;
  CellField virtual_polynomials_;
  ImposedFluxes imposed_;
  Coverage coverage_;
  Boundaries boundaries_;
  Ledger ledger_;
  Stepper stepper_;
  std::vector<Pack> subcells_;
};

}  // namespace panta::cartesian

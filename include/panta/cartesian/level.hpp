// One level of the space-tree: its cells, their state, and the ADER step that advances them.
#pragma once

#include <optional>

#include "panta/cartesian/limiter.hpp"
#include "panta/cartesian/predictor.hpp"
#include "panta/cartesian/weno.hpp"
#include "panta/solver/phases.hpp"
#include "panta/solver/solver.hpp"

namespace panta::cartesian {

/// What all levels of a run share.
struct Context {
  const Scheme& scheme;
  const parallel::Communicator& ranks;
  solver::PhaseClock& clock;
};

/// What steps did to keep the state admissible, over all ranks.
struct Interventions {
  std::int64_t flattened = 0;
  std::array<double, 5> added{};  ///< mass, momentum and energy, as the state orders them
};

class Level {
 public:
  /// Collective, like all calls that change the state.
  Level(const Context& context, const Geometry& geometry, std::vector<Member> members);

  const Scheme& scheme() const { return scheme_; }
  const Grid& grid() const { return grid_; }
  const SubcellMaps& maps() const { return maps_; }
  const Solution& solution() const { return now_; }
  /// After changing states, subcells or methods, call summarise() for those cells and then share().
  Solution& solution() { return now_; }
  /// With DG a virtual cell's polynomial is its state; finite volumes keep it beside their mean.
  Pack* virtual_polynomials(int batch) {
    return scheme_.is_dg ? now_.state.batch(batch)
                         : virtual_polynomials_.batch(batch - grid_.virtual_slots().front() / lane_count);
  }
  /// For the next step: the mean fluxes toward covered neighbours.
  ImposedFluxes& imposed() { return imposed_; }
  const Coverage& coverage() const { return coverage_; }

  /// The slots must begin a batch and follow each other. Not collective.
  void summarise(std::span<const int> slots);
  /// Summarises all members. Fails if a leaf is inadmissible.
  std::optional<solver::Failure> summarise_members();
  /// Brings the ghosts up to date, and sets the time.
  void share(double time);
  /// The time of the state, at which a reconstruction evaluates the boundaries.
  void set_time(double time) { time_ = time; }
  /// Not collective.
  void classify() { coverage_.update(now_); }
  void reserve_traces() { traces_.reserve(grid_); }

  /// A step that fails leaves the state as it was.
  std::optional<solver::Failure> step(double time, double dt, Interventions& interventions);
  /// Of the step just taken: the flux that the virtual neighbours of these leaves felt on the subcell faces.
  void outer_flux(const Slots& cells, int side, double time, double dt, Pack* flux);

  /// Over all ranks: the largest Σ_d λ_d / Δx_d, and the number of leaves that are troubled, at first
  /// order and at the tensile limit.
  struct Status {
    double signal_rate = 0;
    std::int64_t troubled = 0;
    std::int64_t first_order = 0;
    std::int64_t at_tensile_limit = 0;
  };
  const Status& status() const { return status_; }
  void restore(const Solution& solution, const Status& status);
  std::int64_t leaf_count() const { return leaf_count_; }
  /// Where the waves are fastest.
  solver::Failure describe_fastest();

  /// Room for a copy of the members' states, until the next step.
  std::span<double> scratch() const;

  /// The polynomials of some members: as stored for DG, reconstructed for finite volumes. Not collective.
  void polynomials(const Slots& cells, Pack* values) const;

 private:
  /// What every rank must know before it goes on.
  struct Verdict {
    double signal_rate;
    bool needs_limiter;
    bool has_failed;
    bool has_tensile_limit;
  };

  void predict_and_correct(const Step& step);
  void expect_after(int batch);
  void predict(int batch, double dt);
  void predict_finite_volumes(int batch, double dt);
  void predict_virtual(const Selection& cells, double dt);
  void recall_traces(int slot, double dt);
  void correct(int batch, const Step& step);
  void correct_bulk(int batch, const Step& step);
  void fill_void(int batch);
  Verdict agree(const Solution& solution) const;
  void count_methods(Interventions& interventions);
  std::int64_t count_at_tensile_limit() const;
  solver::Failure describe(const Solution& solution, const std::function<bool(int)>& is_at_fault);

  const Scheme& scheme_;
  const parallel::Communicator& ranks_;
  solver::PhaseClock& clock_;
  Grid grid_;
  Solution now_;
  mutable Solution next_;
  CellField virtual_polynomials_;
  Traces traces_;
  CellField jumps_;
  std::vector<Mask> flat_;  ///< by batch: the finite volumes that had no admissible reconstruction
  ImposedFluxes imposed_;
  Coverage coverage_;
  ShockSensor shocks_;
  Boundaries boundaries_;
  SubcellMaps maps_;
  Predictor predictor_;
  Corrector corrector_;
  Limiter limiter_;
  mutable std::optional<Weno> weno_;
  basis::TensorMap to_mean_;
  basis::TensorMap to_subcell_faces_;
  std::vector<Pack> polynomial_;
  std::vector<Pack> evolved_;
  double time_ = 0;
  std::int64_t leaf_count_;
  std::int64_t flattened_ = 0;
  Status status_;
};

}  // namespace panta::cartesian

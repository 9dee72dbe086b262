// One level of the space-tree: its cells, their state, and the ADER step that advances them.
#pragma once

#include <optional>

#include "panta/cartesian/limiter.hpp"
#include "panta/cartesian/predictor.hpp"
#include "panta/cartesian/weno.hpp"
#include "panta/solver/phases.hpp"
#include "panta/solver/solver.hpp"

namespace panta::cartesian {

/// Calls that change the state are collective.
class Level {
 public:
  Level(const Scheme& scheme, const Geometry& geometry, const parallel::Communicator& ranks,
        solver::PhaseClock& clock);

  const Scheme& scheme() const { return scheme_; }
  const Grid& grid() const { return grid_; }
  const SubcellMaps& maps() const { return maps_; }
  const Solution& solution() const { return now_; }
  /// For setting states, subcells and methods; call refresh() afterwards.
  Solution& solution() { return now_; }
  /// Derives all else from them. Fails if a cell is inadmissible.
  std::optional<solver::Failure> refresh(double time);

  /// A step that fails leaves the state as it was.
  std::optional<solver::Failure> step(double time, double dt);

  double time() const { return time_; }
  /// Over all ranks: the largest Σ_d λ_d / Δx_d.
  double signal_rate() const { return signal_rate_; }
  const solver::Census& census() const { return census_; }
  /// The polynomials of some cells: as stored for DG, reconstructed for finite volumes.
  void polynomials(const Slots& cells, Pack* values) const;

 private:
  /// What every rank must know before it goes on.
  struct Verdict {
    double signal_rate;
    bool needs_limiter;
    bool has_failed;
  };

  void predict(const std::vector<int>& batches, double dt);
  void correct(int batch, const Step& step);
  Verdict agree(const Solution& solution) const;
  solver::Failure describe_failure(const Solution& solution);
  void accept(double signal_rate, bool count_troubled);

  const Scheme& scheme_;
  const parallel::Communicator& ranks_;
  solver::PhaseClock& clock_;
  Grid grid_;
  Solution now_;
  Solution next_;
  CellField traces_;
  CellField jumps_;
  Boundaries boundaries_;
  SubcellMaps maps_;
  Predictor predictor_;
  Corrector corrector_;
  Limiter limiter_;
  mutable std::optional<Weno> weno_;
  basis::TensorMap to_mean_;
  std::vector<Pack> polynomial_;
  std::vector<Pack> evolved_;
  double time_ = 0;
  double signal_rate_ = 0;
  std::int64_t flattened_ = 0;
  solver::Census census_;
};

}  // namespace panta::cartesian

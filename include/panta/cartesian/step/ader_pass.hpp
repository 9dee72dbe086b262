// The high-order part of a body's step: reconstruction, predictor, corrector and the limiter's check, batch
// by batch. It passes over the batches that the body is not in, and does little where no wave has come.
#pragma once

#include <optional>

#include "panta/cartesian/ader/corrector.hpp"
#include "panta/cartesian/ader/predictor.hpp"
#include "panta/cartesian/ader/weno.hpp"
#include "panta/cartesian/cut/coverage.hpp"
#include "panta/cartesian/limiter/detector.hpp"
#include "panta/cartesian/state/ledger.hpp"
#include "panta/cartesian/step/still_cells.hpp"
#include "panta/solver/phases.hpp"

namespace panta::cartesian {

/// What the parts of a body's step share.
struct BodyParts {
  const Scheme& scheme;
  const Grid& grid;
  const SubcellMaps& maps;
  const Coverage& coverage;
  ImposedFluxes& imposed;
  Boundaries& boundaries;
  CellField& virtual_polynomials;  ///< of finite volumes, from the first virtual slot on
  solver::PhaseClock& clock;
  Ledger& ledger;
};

class AderPass {
 public:
  explicit AderPass(const BodyParts& parts);

  /// For a body that fills the domain. Another takes them as it needs them.
  void reserve_traces() {
    if (!scheme_.surface().is_sharp()) traces_.reserve(grid_);
  }
  /// Before anything writes to the next solution.
  void find_still_cells(const Step& step) { still_.find(step); }
  /// The `limited` cells are the band's. Collective.
  void begin(const Step& step, std::span<const int> limited);
  /// Predicts some leaves of the bulk ahead of the others, and gives their traces on a side.
  void predict_traces(const Slots& cells, int side, const Step& step, Pack* traces);
  /// Advances the bulk and the virtual cells. Returns the leaves whose result the check rejects. Collective.
  std::span<const int> run(const Step& step);

  /// Predicts a cell's traces again, if they are gone.
  void recall_traces(int slot, const Step& step);
  /// Of some members: as stored for DG, reconstructed for finite volumes.
  void polynomials(const Solution& solution, double time, const Slots& cells, Pack* values) const;

  Corrector& corrector() { return corrector_; }
  const StillCells& still_cells() const { return still_; }
  const ShockSensor& shocks() const { return shocks_; }
  /// For each leaf, the largest jump of each watched variable on its faces.
  const BodyField& jumps() const { return jumps_; }
  /// This rank's finite volumes that had no admissible reconstruction.
  std::int64_t flattened() const { return flattened_; }

 private:
  void expect_after(int batch, const Step& step);
  void predict(int batch, const Step& step);
  Mask evolve(int batch, const Step& step, Pack* result);
  Mask predict_into(int batch, const Step& step, Pack* result);
  void predict_virtual(const Selection& cells, const Step& step);
  void correct(std::span<const int> batches, const Step& step);
  Mask correct_bulk(int batch, const Step& step);
  void send_traces();
  void receive_traces();
  void enter_supplies(int batch, const Step& step);
  std::size_t choose_batches(Solution& next);
  void fill_void(int batch, Solution& next);

  BodyParts parts_;
  const Scheme& scheme_;
  const Grid& grid_;
  Traces traces_;
  BodyField jumps_;
  std::vector<Mask> flat_;            ///< by batch: the finite volumes that had no admissible reconstruction
  std::vector<Amounts> from_source_;  ///< by batch, for the ledger
  std::vector<Amounts> nodal_gains_;
  bool has_gains_ = false;  ///< whether a source reaches the batch that was last predicted
  ShockSensor shocks_;
  mutable std::optional<Weno> weno_;
  StillCells still_;
  Predictor predictor_;
  Corrector corrector_;
  Detector detector_;
  CellMean to_mean_;
  std::vector<Pack> polynomial_, evolved_;
  std::vector<int> chosen_, rejected_;
  std::size_t on_border_ = 0;  ///< of the chosen
  std::int64_t flattened_ = 0;
};

}  // namespace panta::cartesian

// The limiter's third stage: troubled cells repeat the step on their subcells.
#pragma once

#include "panta/cartesian/ader/corrector.hpp"
#include "panta/cartesian/limiter/repairs.hpp"
#include "panta/cartesian/limiter/subcell_scheme.hpp"
#include "panta/cartesian/mesh/marks.hpp"

namespace panta::cartesian {

/// The numerical fluxes that troubled leaves leave to their untroubled and virtual neighbours.
struct OfferedFluxes {
  SparseField on_subcells;  ///< by the troubled cell's face
  Marks fresh;              ///< the faces toward untroubled leaves that this round has computed, on any rank
};

class SubcellStep {
 public:
  struct Input {
    const SparseField& old_averages;
    const ImposedFluxes& imposed;
    const ShockSensor& shocks;
  };

  SubcellStep(const Scheme& scheme, const Grid& grid, const SubcellMaps& maps, Boundaries& boundaries,
              RepairLog& repairs, Ledger& ledger);

  int reach() const { return subcell_scheme_.reach(); }
  void begin_step() { offered_.on_subcells.clear(); }
  /// Sets the cells' new states. Returns the faces that have become fresh, in order. Collective.
  std::span<const int> run(std::span<const int> cells, const Input& input, const Step& step);
  const OfferedFluxes& offered() const { return offered_; }

 private:
  Surroundings find_surroundings(const Selection& cells, const Input& input, const Solution& next);
  void advance(const Selection& cells, const Input& input, const Step& step);
  void enter_supplies(const Selection& cells, double dt);
  void offer_fluxes(const Selection& cells, const Step& step);

  const Scheme& scheme_;
  const Grid& grid_;
  const SubcellMaps& maps_;
  SubcellScheme subcell_scheme_;
  OfferedFluxes offered_;
  RepairLog& repairs_;
  Ledger& ledger_;
  std::array<std::vector<Pack>, 6> imposed_;
};

}  // namespace panta::cartesian

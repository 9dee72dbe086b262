// One step of one body on one level: the high-order pass, and then the a posteriori limiter (Busto et al.
// 2020, section 2.8), which repeats the step on the subcells of the cells whose result was rejected.
//
// The limiter works in rounds. An untroubled neighbour takes the subcell flux on the face that it shares, and
// is checked again; a troubled cell that is still inadmissible falls to first order. All ranks go through the
// rounds together, so the outcome does not depend on the partition.
#pragma once

#include "panta/cartesian/cut/band_parts.hpp"
#include "panta/cartesian/limiter/neighbour_correction.hpp"
#include "panta/cartesian/limiter/subcell_averages.hpp"
#include "panta/cartesian/limiter/troubled_cells.hpp"
#include "panta/cartesian/mesh/face_map.hpp"
#include "panta/cartesian/step/ader_pass.hpp"
#include "panta/cartesian/step/status.hpp"

namespace panta::cartesian {

class Stepper {
 public:
  Stepper(const BodyParts& parts, const parallel::Communicator& ranks);

  AderPass& ader_pass() { return ader_; }
  const AderPass& ader_pass() const { return ader_; }

  BandParts parts_for_band();

  /// The stages, in their order. The band goes after the first, since the bulk takes its fluxes; and is
  /// stored after the second, which writes whole batches. All are collective. Returns the band's cells, which
  /// count as troubled.
  std::span<const int> begin(const Step& step);
  void run_high_order(const Step& step);
  /// Sets the next solution. Returns false if some cell has no method left.
  bool run_limiter(const Step& step);
  /// Of the solution that it gave, over all ranks.
  double signal_rate() const { return verdict_.signal_rate; }
  /// Of the solution that it gave. Collective.
  Status take_status(const Solution& solution, Interventions& interventions) const;
  /// The numerical flux that the virtual neighbours of these leaves had in that step, on the subcell faces.
  void outer_flux(const Slots& cells, int side, const Solution& solution, double time, double dt, Pack* flux);

 private:
  /// What every rank must know before it goes on.
  struct Verdict {
    double signal_rate = 0;
    bool needs_limiter = false;
    bool has_failed = false;
    bool has_tensile_limit = false;
  };

  Verdict agree(const Solution& next) const;
  /// By the step that gave it. Collective.
  solver::Resets supplied(const Solution& solution) const;
  void run_round(const Step& step);

  BodyParts parts_;
  const parallel::Communicator& ranks_;
  AderPass ader_;
  TroubledCells troubled_;
  RepairLog repairs_;
  SubcellStep subcells_;
  SubcellAverages averages_;
  NeighbourCorrection neighbours_;
  FaceMap to_subcell_faces_;
  std::vector<Pack> offered_;
  Verdict verdict_;
  bool was_limited_ = false;
};

}  // namespace panta::cartesian

// A batch of cells at the time nodes of a step, and the operations on it that the predictor is made of.
//
// To stay in the first-level cache, one slice for each time node holds first the states and then, in their
// place, the changes; and the work goes by layers of nodes.
#pragma once

#include "panta/basis/contraction.hpp"
#include "panta/cartesian/ader/extrapolator.hpp"
#include "panta/cartesian/ader/time_stages.hpp"
#include "panta/cartesian/mesh/rings.hpp"
#include "panta/cartesian/state/agreement.hpp"
#include "panta/cartesian/state/ledger.hpp"
#include "panta/core/prefetcher.hpp"

namespace panta::cartesian {

/// A batch of cells over one step.
struct SpaceTimeSlab {
  FunctionRef<model::Position(int node)> position;
  Rings rings;
  double time;
  double dt;
  /// Unless empty, it is set to the source's integral over the step at each node.
  std::span<Amounts> source_gains{};
  Mask is_forced = Mask(true);  ///< where a source other than gravity may act
};

class SpaceTimeCell {
 public:
  SpaceTimeCell(const Scheme& scheme, const Geometry& geometry);
  SpaceTimeCell(const SpaceTimeCell&) = delete;
  SpaceTimeCell& operator=(const SpaceTimeCell&) = delete;

  bool has_relaxation() const { return relaxation_.is_active(); }
  Prefetcher& prefetcher() { return prefetcher_; }

  /// Makes the polynomial u the state at all times. It and the slab must last until the next call.
  void begin(const Pack* polynomial, const SpaceTimeSlab& slab);
  /// Turns the states at a time node, the share τ of the step, into their change Δt (S − Σ_d M_d ∂_d Φ_d).
  void evaluate(int time_node, double tau) { evaluate(time_node, tau, nullptr); }
  /// Turns the changes into the states u + W (changes + relaxation) at the times of the next evaluation.
  /// Adds the relaxation's integral over the step to `relaxed`.
  void integrate(const PicardStage& stage, model::SourceIntegral relaxed);
  /// After the first evaluation: those of the lanes whose change is everywhere below a share of their state.
  Mask changes_little(Mask lanes, double share) const;
  /// Ends this prediction with the midpoint rule in time. It records the source in these lanes only.
  void take_midpoint(const Mask& lanes);
  /// After the last integration, for a material that carries a plastic strain.
  void yield();

  /// Both end a prediction. They set `traces` to the time averages of state and flux on each side.
  /// This one sets `evolved` to `start` plus the integral of the change; `start` may be `evolved`.
  void finish(const Pack* start, Pack* evolved, Pack* traces);
  /// This one adds that integral's mean over the cell to `change`.
  void finish_mean(Pack* change, Pack* traces);

 private:
  /// Of the last evaluation, which gives the integrals over the step.
  struct TimeRule : basis::Quadrature {
    explicit TimeRule(const basis::Quadrature& rule) : Quadrature(rule), mean{1, size(), weights} {}
    int size() const { return static_cast<int>(weights.size()); }

    basis::Matrix mean;
  };

  Pack* slice(std::vector<Pack>& buffer, int index) const { return buffer.data() + index * stride_; }
  Pack* terms_along(int direction) {
    return direction < scheme_.dimension ? slice(terms_, direction) : nullptr;
  }
  const Pack* states_at(int time_node) const { return states_ + time_node * stride_; }
  void add_source(double tau, double dt, int first, int count, const Pack* states, Pack* changes) const;
  void find_hoop_scales();
  void add_hoop_change(const Pack* states, bool is_last, Pack* changes);
  void evaluate(int time_node, double tau, Pack* traces);
  void differentiate(int direction, int layer, Pack* terms, const Extrapolator::Share& share);
  void record_source() const;
  const Pack* trace_states(Pack* traces);
  void add_mean_source(const Pack* mean_in_time, Pack* change) const;

  const Scheme& scheme_;
  model::ImplicitRelaxation relaxation_;
  Vec3 inverse_spacing_;
  int points_;
  int layer_points_;
  std::ptrdiff_t stride_;  ///< between slices
  int most_nodes_;
  bool has_source_ = false, is_forced_ = false;  ///< in this batch
  basis::Derivative derivative_;
  Extrapolator extrapolator_;
  basis::TensorMap to_mean_;
  Agreement agree_;
  TimeRule gauss_, midpoint_;
  const TimeRule* last_ = &gauss_;
  Mask recorded_;
  std::array<basis::Lines, 3> all_lines_;
  /// Those of one layer of nodes: a plane of constant z for x and y, and one of constant y for z.
  std::array<basis::Lines, 3> layer_lines_;
  std::array<basis::Lines, 3> fluxless_lines_;  ///< of the variables that have no flux in that direction

  std::vector<model::Position> positions_;  ///< of the nodes, if it is forced
  std::vector<Pack> slices_;
  std::vector<Pack> terms_;
  std::vector<Pack> coefficients_;
  std::vector<Pack> decay_rates_;
  std::vector<Pack> memory_;
  std::vector<Pack> hoop_scales_;  ///< Δt hoops/r at each node; empty in planar geometry
  std::vector<Pack> hoop_changes_;
  basis::Matrix to_inner_end_;
  const Pack* polynomial_ = nullptr;
  const Pack* states_ = nullptr;  ///< the polynomial, or the slices
  const SpaceTimeSlab* slab_ = nullptr;
  Prefetcher prefetcher_;
};

}  // namespace panta::cartesian

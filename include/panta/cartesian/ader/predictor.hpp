// The ADER space-time predictor (Busto et al. 2020, sections 2.5 and 2.6): a batch of cells evolves over one
// step as if each had no neighbours. From its polynomial u, the Picard iteration
//   q⁰ = u,   qᵏ = u + W [Δt (S − ∇·F − B·∇q)(qᵏ⁻¹) + Δt R(qᵏ)]
// gains one order in time with each k. W integrates in time, and the stiff relaxation R is implicit.
//
// In a weak wave the change L is nearly linear. Its mean over the step is then that of one state, which the
// Cauchy-Kovalevskaya series gives with one evaluation for each order:
//   q̄ = u + ½ L(u + ⅓ L(u + … L(u)/(N + 1))).
#pragma once

#include "panta/cartesian/ader/space_time_cell.hpp"

namespace panta::cartesian {

class Predictor {
 public:
  Predictor(const Scheme& scheme, const Geometry& geometry);

  /// `evolved` becomes the polynomial after the step, without the jumps at the faces; the two must not
  /// overlap. `traces` becomes the time averages of state and flux on each side.
  void run(const Pack* polynomial, const SpaceTimeSlab& slab, Pack* evolved, Pack* traces);
  /// The same for a finite volume, which needs only the mean of the change.
  void find_mean_change(const Pack* polynomial, const SpaceTimeSlab& slab, Pack* change, Pack* traces);

  /// What it expects is fetched during the next prediction.
  Prefetcher& prefetcher() { return cell_.prefetcher(); }

 private:
  void begin(const Pack* polynomial, const SpaceTimeSlab& slab);
  void iterate(std::span<const PicardStage> stages, model::SourceIntegral relaxed);
  void sum_series(const Pack* polynomial, const Mask& lanes, Pack* evolved, Pack* traces);

  const Scheme& scheme_;
  SpaceTimeCell cell_;
  std::vector<PicardStage> stages_;
  std::vector<PicardStage> series_;  ///< empty if it cannot serve, or would save too little
  std::vector<Pack> evolved_;        ///< of a finite volume in curved geometry
  std::vector<Pack> weak_evolved_, weak_traces_;
};

}  // namespace panta::cartesian

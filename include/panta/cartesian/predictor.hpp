// The ADER space-time predictor: a batch of cells evolves over one step as if each had no neighbours.
// Each Picard iteration gains one order in time. The corrector needs only integrals over the step, so the
// PDE is evaluated at no more than half of degree + 1 Gauss nodes in time, and at fewer in the first
// iterations. Relaxation is solved at the same times, and in the last iteration on m nodes, where the
// Galerkin method's order 2m − 1 is the scheme's.
#pragma once

#include <vector>

#include "panta/basis/contraction.hpp"
#include "panta/cartesian/extrapolator.hpp"
#include "panta/cartesian/geometry.hpp"
#include "panta/model/implicit_relaxation.hpp"

namespace panta::cartesian {

class Predictor {
 public:
  Predictor(const Scheme& scheme, const Geometry& geometry);
  Predictor(const Predictor&) = delete;
  Predictor& operator=(const Predictor&) = delete;

  /// `evolved` becomes the polynomial after `dt`, without the jumps at the faces; the two must not overlap.
  /// `traces` becomes the time averages of state and flux on each side.
  void run(const Pack* polynomial, double dt, Pack* evolved, Pack* traces);

  /// The same for a finite volume, which needs only the mean of the change.
  void find_mean_change(const Pack* polynomial, double dt, Pack* change, Pack* traces);

  /// Has the next prediction bring other data into the cache meanwhile.
  void expect(std::initializer_list<std::span<const Pack>> data) { ahead_ = data; }

 private:
  /// One iteration, by its matrices in time. Without relaxation, from_changes leads to the next times.
  struct Stage {
    int kept = 0;                 ///< the changes that the next iteration uses again
    basis::Matrix from_changes;   ///< integrates them up to each node
    basis::Matrix to_next_times;  ///< from the nodes to the times of the next evaluation
    model::TimeStage relaxation;
  };

  std::vector<double> known_times(int k) const;
  Stage make_stage(int k) const;
  void fetch_ahead();
  Pack* slice(std::vector<Pack>& buffer, int index) const { return buffer.data() + index * stride_; }
  Pack* terms_along(int direction) {
    return direction < scheme_.dimension ? slice(terms_, direction) : nullptr;
  }
  void evaluate(const Pack* states, int time_node, double dt, Pack* traces);
  void differentiate(int direction, int layer, double dt, Pack* terms, const Extrapolator::Share& share);
  void iterate(const Stage& stage, const Pack* polynomial, double dt, model::SourceIntegral integral);
  const Pack* predict(const Pack* polynomial, double dt, model::SourceIntegral integral);
  const Pack* trace_states(const Pack* states, Pack* traces);

  const Scheme& scheme_;
  model::ImplicitRelaxation relaxation_;
  Vec3 inverse_spacing_;
  int points_;
  int layer_points_;
  std::ptrdiff_t stride_;  ///< between slices: the values of a cell at one time

  int most_nodes_;
  basis::Derivative derivative_;
  Extrapolator extrapolator_;
  basis::TensorMap to_mean_;
  basis::Matrix last_weights_;
  std::vector<Stage> stages_;

  std::array<basis::Lines, 3> all_lines_;
  /// Those of one layer of nodes: a plane of constant z for x and y, and one of constant y for z.
  std::array<basis::Lines, 3> layer_lines_;
  std::array<basis::Lines, 3> fluxless_lines_;  ///< of the variables that have no flux in that direction

  std::vector<Pack> slices_;  ///< the states at the time nodes, and in turn their changes
  std::vector<Pack> terms_;
  std::vector<Pack> carriers_;
  std::vector<Pack> decay_rates_;
  std::vector<Pack> memory_;
  Vec3 kick_{};

  std::vector<std::span<const Pack>> ahead_;
};

}  // namespace panta::cartesian

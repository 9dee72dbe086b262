// The space-time predictor: each cell's polynomial evolves by itself, in the frame of its generator
// (Busto et al. 2020, section 2.5). The Picard iteration is qᵏ = u + W [Δt (S − ∇·F − B·∇q + w·∇q)(qᵏ⁻¹) + Δt
// R(qᵏ)], with the generator's velocity w, the integration in time W, and the stiff relaxation R.
#pragma once

#include "panta/model/implicit_relaxation.hpp"
#include "panta/voronoi/ader/disc.hpp"
#include "panta/voronoi/state/scheme.hpp"

namespace panta::voronoi {

/// A prediction holds, for each time node and each mode, the state, its flux along x, and its flux along y.
inline int prediction_width(const Scheme& scheme) {
  return static_cast<int>(scheme.time_rule.nodes.size()) * 3 * scheme.polynomial_width();
}

class Predictor {
 public:
  explicit Predictor(const Scheme& scheme);

  /// A batch of cells over one step.
  struct Input {
    PerLane<const Polygon*> polygons;
    PerLane<Vec2> generators;
    Vector<Pack> move;  ///< of the generators
    double time;
    double dt;
  };

  /// Turns `polynomial` into that at the end of the step.
  void run(const Input& input, Pack* polynomial, Pack* prediction);

  /// A sliver has no initial state, and is fed through the two faces by which it grows: its prediction is
  /// the blend of its sources', in the frame of the first. The second's generator lies at `offset` from the
  /// first's, and moves by `drift` against it.
  void feed_sliver(const double* first, const double* second, double first_share, const Vec2& offset,
                   const Vec2& drift, double* prediction) const;

 private:
  struct Stage {
    std::vector<double> times;   ///< at which it needs the change
    basis::Matrix from_changes;  ///< integrates them up to each node
    model::TimeStage relaxation;
  };

  void evaluate(const Input& input, const Pack* states, int time_node, double tau);
  void iterate(const Stage& stage, bool is_last, double dt);
  void record(const Pack* states, Pack* prediction) const;

  const Scheme& scheme_;
  model::ImplicitRelaxation relaxation_;
  Disc disc_;
  int width_;  ///< of the values at all nodes of the disc
  std::vector<Stage> stages_;
  basis::Matrix time_weights_;
  std::array<std::vector<Pack>, 3> derivatives_;  ///< Δt ∂x, Δt ∂y, and move · ∇
  std::array<std::vector<Pack>, 2> terms_, differences_;
  std::vector<Pack> start_, end_, states_, changes_, coefficients_, decay_rates_, memory_;
};

}  // namespace panta::voronoi

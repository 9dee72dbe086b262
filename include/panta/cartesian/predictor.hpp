// The ADER space-time predictor: a batch of cells evolves over one step as if each had no neighbours.
// Each Picard iteration gains one order in time. It begins with one Gauss node in time and adds one with each
// iteration, up to the m for which the Galerkin method's order 2m − 1 is the scheme's: the corrector needs
// only integrals over the step. For the same reason the last evaluation takes half of degree + 1 nodes.
#pragma once

#include <vector>

#include "panta/cartesian/geometry.hpp"
#include "panta/cartesian/scheme.hpp"
#include "panta/model/implicit_relaxation.hpp"

namespace panta::cartesian {

class Predictor {
 public:
  /// A variable's place at a point, and its place in a trace.
  struct Move {
    int from;
    int to;
  };

  Predictor(const Scheme& scheme, const Geometry& geometry);

  /// `evolved` becomes the polynomial after `dt`, without the jumps at the faces; it must not overlap
  /// `polynomial`. `traces` becomes the time averages of state and flux on each side, in that side's frame.
  void run(const Pack* polynomial, double dt, Pack* evolved, Pack* traces);

 private:
  struct Stage {
    basis::Matrix integration;
    basis::Matrix interpolation;
    basis::Matrix integrated_interpolation;
    std::vector<double> weights;
  };

  Pack* slice(std::vector<Pack>& buffer, int index) const { return buffer.data() + index * stride_; }
  void evaluate(const Pack* states, int time_node, double dt, Pack* terms);
  void iterate(const Stage& stage, bool is_last, const Pack* polynomial, double dt, Pack* evolved);
  void find_traces(const Pack* states, Pack* traces);

  const Scheme& scheme_;
  model::ImplicitRelaxation relaxation_;
  Vec3 inverse_spacing_;
  int points_;
  std::ptrdiff_t stride_;  ///< between slices: the values of a cell at one time

  basis::Matrix derivative_;
  basis::Matrix ends_;
  basis::Matrix face_weights_;
  std::vector<Stage> stages_;
  basis::Matrix last_weights_;
  basis::Matrix to_last_nodes_;
  basis::Matrix changes_to_last_nodes_;

  std::array<std::vector<Move>, 3> state_moves_;
  std::array<std::vector<Move>, 3> flux_moves_;

  std::vector<Pack> states_;
  std::vector<Pack> changes_;
  std::vector<Pack> terms_;
  std::vector<Pack> differences_;
  std::vector<Pack> carriers_;
  std::vector<Pack> decay_rates_;
  std::vector<Pack> memory_;
};

}  // namespace panta::cartesian

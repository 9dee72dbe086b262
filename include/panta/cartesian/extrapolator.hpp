// From a polynomial's nodes to its traces: at each node of a side for DG, and averaged over the side for
// finite volumes. A trace holds the state and then the flux, in the frame of its side.
#pragma once

#include <vector>

#include "panta/basis/contraction.hpp"
#include "panta/cartesian/scheme.hpp"

namespace panta::cartesian {

class Extrapolator {
 public:
  /// A variable's place at a point, and its place in a trace.
  struct Move {
    int from;
    int to;
  };

  explicit Extrapolator(const Scheme& scheme);

  /// Adds the share `weight` of one time node to both sides of a direction. The first sets them.
  void add_state(int direction, const Pack* states, double weight, bool is_first, Pack* traces) const {
    add(direction, states, state_moves_[direction], weight, is_first, traces);
  }
  void add_flux(int direction, const Pack* terms, double weight, bool is_first, Pack* traces) const {
    add(direction, terms, flux_moves_[direction], weight, is_first, traces);
  }
  /// For finite volumes: change −= scale (upper flux − lower flux).
  void subtract_outflow(int direction, const Pack* traces, double scale, Pack* change) const;

 private:
  void add(int direction, const Pack* values, std::span<const Move> moves, double weight, bool is_first,
           Pack* traces) const;

  const Scheme& scheme_;
  int width_;  ///< of a side's trace
  basis::Matrix ends_;
  std::vector<double> face_weights_;
  std::array<basis::Lines, 3> lines_;
  std::array<std::vector<Move>, 3> state_moves_;
  std::array<std::vector<Move>, 3> flux_moves_;
};

}  // namespace panta::cartesian

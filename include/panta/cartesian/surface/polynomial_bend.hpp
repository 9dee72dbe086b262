// What a straight line through the last two subcells misses of a polynomial, in the slab that leaves its
// cell.
//
// With a flux v ℓ in place of v u, where u is the trace, a cell's energy changes by v u (u/2 − ℓ). From
// degree 4 that line has at most half the trace of the highest mode, so a fast outflow would feed it.
#pragma once

#include "panta/cartesian/surface/band_state.hpp"

namespace panta::cartesian {

class PolynomialBend {
 public:
  /// `gather(depth, state)` copies the conserved averages of the subcells at that depth behind the face.
  using Gather = FunctionRef<void(int depth, Pack* state)>;

  explicit PolynomialBend(const Scheme& scheme);

  static bool matters(const Scheme& scheme) { return scheme.stored > 4; }

  /// Sets face.bends. They are 0 where the polynomial is not admissible.
  void find(Gather gather, SkirtFace& face) const;
  /// The parabola through those two, and through 0 for a whole subcell, over 1 − `thickness`.
  static Pack in_slab(const SkirtFace& face, int variable, const Pack& thickness) {
    return (1. - 2. * thickness) * face.bends[0][variable] + 4. * thickness * face.bends[1][variable];
  }

 private:
  const Scheme& scheme_;
  std::array<std::vector<double>, 2> weights_;  ///< of the subcells by depth, for each bend
};

}  // namespace panta::cartesian

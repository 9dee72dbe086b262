// The high-order update of a cell: its evolved polynomial, corrected by what its faces received.
#pragma once

#include "panta/voronoi/ader/disc.hpp"
#include "panta/voronoi/state/summary.hpp"

namespace panta::voronoi {

class Corrector {
 public:
  struct Input {
    PerLane<const Polygon*> before, after;
    const Pack* old_mean;
    const Pack* received;     ///< the sum of the faces' results
    const Pack* from_sliver;  ///< for the mean alone
  };

  explicit Corrector(const Scheme& scheme) : scheme_(scheme), disc_(scheme.degree) {}

  /// Turns the evolved polynomial into the new stored state.
  Summary<Pack> run(const Input& input, double dt, Pack* state);

 private:
  void correct_modes(const Pack* moments, const Pack* received, const Pack& inverse_area,
                     const Pack* mean_change, Pack* state) const;
  void apply_split_parts(const Input& input, const Pack* moments, double dt, Pack* state);

  const Scheme& scheme_;
  Disc disc_;
};

}  // namespace panta::voronoi

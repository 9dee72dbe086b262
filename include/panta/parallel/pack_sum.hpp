// A fast way from packs of terms to an exact sum.
#pragma once

#include "panta/core/pack.hpp"
#include "panta/parallel/exact_sum.hpp"

namespace panta::parallel {

/// Adds whole packs to an exact sum. Knuth's two-sum hands each rounding error on to the next partial sum,
/// and only what the last cannot hold takes the slow way.
class PackSum {
 public:
  void add(const Mask& chosen, const Pack& terms, ExactSum& sum) {
    const Mask is_tiny = abs(terms) < Pack(1e-280);  // its errors might be flushed to zero
    Pack rest = select(chosen && !is_tiny, terms, Pack(0.));
    for (Pack& partial : partials_) {
      const Pack total = partial + rest, taken = total - partial;
      rest = (partial - (total - taken)) + (rest - taken);
      partial = total;
    }
    add_lanes(select(chosen && is_tiny, terms, rest), sum);
  }
  void finish(ExactSum& sum) const {
    for (const Pack& partial : partials_) add_lanes(partial, sum);
  }

 private:
  static void add_lanes(const Pack& terms, ExactSum& sum) {
    for (int l = 0; any(terms != Pack(0.)) && l < lane_count; ++l) sum.add(lane(terms, l));
  }

  std::array<Pack, 3> partials_{};
};

}  // namespace panta::parallel

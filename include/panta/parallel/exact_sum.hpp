// A sum of doubles without rounding, so that totals do not depend on the order or the partition.
#pragma once

#include <array>
#include <cstdint>

namespace panta::parallel {

/// A fixed-point number that spans the whole range of a double. Adding limb by limb adds two sums.
class ExactSum {
 public:
  void add(double term);
  /// NaN if a term was not finite.
  double value() const;

 private:
  friend class Communicator;
  std::array<std::int64_t, 70> limbs_{};
};

}  // namespace panta::parallel

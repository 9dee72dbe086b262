// A sum of doubles without rounding, so that totals do not depend on the order or the partition.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

namespace panta::parallel {

/// A fixed-point number that spans the whole range of a double. Adding limb by limb adds two sums.
class ExactSum {
 public:
  void add(double term);
  void add(ExactSum other);
  /// The nearest double. NaN if a term was not finite.
  double value() const;

 private:
  friend class Communicator;

  // Limb i counts units of 2^(32 i − 1074). The last two limbs are counters, and no digits.
  static constexpr int digit_bits = 32;
  static constexpr std::int64_t digit_mask = 0xffffffff;
  static constexpr int digits = 68;
  static constexpr int non_finite_terms = 68;
  static constexpr int terms_since_carry = 69;
  /// A term adds less than 2⁵² to a limb, so this many cannot overflow it.
  static constexpr std::int64_t carry_interval = 1024;

  /// Brings every digit into [0, 2³²), but for the highest, which takes the sign.
  void carry();

  std::array<std::int64_t, 70> limbs_{};
};

inline void ExactSum::add(double term) {
  const auto bits = std::bit_cast<std::int64_t>(term);
  const std::int64_t exponent = (bits >> 52) & 0x7ff;
  if (exponent == 0x7ff) [[unlikely]] {
    ++limbs_[non_finite_terms];
    return;
  }
  // |term| = mantissa × 2^(position − 1074); a subnormal number has no leading one.
  const std::int64_t normal = exponent != 0 ? 1 : 0;
  const std::int64_t mantissa = (bits & 0xfffffffffffff) | (normal << 52);
  const std::int64_t position = exponent - normal;
  const std::int64_t shift = position & (digit_bits - 1);
  const std::int64_t sign = (bits >> 63) | 1;
  limbs_[position / digit_bits] += sign * ((mantissa << shift) & digit_mask);
  limbs_[position / digit_bits + 1] += sign * (mantissa >> (digit_bits - shift));
  if (++limbs_[terms_since_carry] == carry_interval) carry();
}

}  // namespace panta::parallel

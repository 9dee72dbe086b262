#include "panta/parallel/exact_sum.hpp"

#include <cmath>
#include <limits>

namespace panta::parallel {

void ExactSum::carry() {
  for (int i = 0; i + 1 < digits; ++i) {
    limbs_[i + 1] += limbs_[i] >> digit_bits;
    limbs_[i] &= digit_mask;
  }
  limbs_[terms_since_carry] = 0;
}

void ExactSum::add(ExactSum other) {
  other.carry();
  for (std::size_t i = 0; i < limbs_.size(); ++i) limbs_[i] += other.limbs_[i];
  carry();
}

double ExactSum::value() const {
  if (limbs_[non_finite_terms] != 0) return std::numeric_limits<double>::quiet_NaN();
  ExactSum magnitude = *this;
  auto& digit = magnitude.limbs_;
  magnitude.carry();
  const bool negative = digit[digits - 1] < 0;
  if (negative) {
    for (int i = 0; i < digits; ++i) digit[i] = -digit[i];
    magnitude.carry();
  }

  int top = digits - 1;
  while (top > 2 && digit[top] == 0) --top;
  // The leading 64 bits. Their last tells whether anything follows, so that one conversion rounds correctly.
  auto leading = static_cast<std::uint64_t>(digit[top]) << digit_bits | digit[top - 1];
  const int room = leading >> digit_bits == 0 ? digit_bits : std::countl_zero(leading);
  leading = leading << room | digit[top - 2] >> (digit_bits - room);
  bool inexact = ((digit[top - 2] << room) & digit_mask) != 0;
  for (int i = 0; i < top - 2; ++i) inexact = inexact || digit[i] != 0;
  if (inexact) leading |= 1;

  const double result = std::ldexp(static_cast<double>(leading), digit_bits * (top - 1) - room - 1074);
  return negative ? -result : result;
}

}  // namespace panta::parallel

// The SIMD number type. Each lane holds one cell, and no lane's arithmetic depends on another's.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <span>

#include <xsimd/xsimd.hpp>

#include <utility>
#include "panta/core/scalar.hpp"

/// For loops over packs: inlines every point function that the loop calls.
#define PANTA_KERNEL [[gnu::flatten]]

namespace panta {

using Pack = xsimd::batch<double>;
using Mask = xsimd::batch_bool<double>;
constexpr int lane_count = static_cast<int>(Pack::size);

/// With AVX-512, xsimd 8 computes this as an inclusive or. The declaration makes its use an error.
Mask operator^(const Mask&, const Mask&) = delete;

template <class T>
using PerLane = std::array<T, lane_count>;

constexpr int batches_for(int cells) { return (cells + lane_count - 1) / lane_count; }

inline double& lane(Pack& pack, int index) { return reinterpret_cast<double*>(&pack)[index]; }
inline double lane(const Pack& pack, int index) { return reinterpret_cast<const double*>(&pack)[index]; }

/// The pack of value(l), put together in registers: a load that follows the stores of single lanes stalls.
template <class Value>
PANTA_INLINE Pack pack_of(Value value) {
  const auto join = [&]<int... L>(std::integer_sequence<int, L...> /*unused*/) {
    return Pack(Pack::register_type{static_cast<double>(value(L))...});
  };
  return join(std::make_integer_sequence<int, lane_count>{});
}

/// The same for integers.
template <class Value>
PANTA_INLINE PerLane<int> integers_of(Value value) {
  using Integers [[gnu::vector_size(sizeof(PerLane<int>))]] = int;
  const auto join = [&]<int... L>(std::integer_sequence<int, L...> /*unused*/) {
    return Integers{value(L)...};
  };
  return std::bit_cast<PerLane<int>>(join(std::make_integer_sequence<int, lane_count>{}));
}

/// The lanes l for which condition(l) holds.
template <class Condition>
Mask lanes_where(Condition condition) {
  return pack_of([&](int l) { return condition(l) ? 1 : 0; }) > Pack(0.);
}

/// Copies `count` packs, in the chosen lanes only.
inline void copy_where(const Mask& chosen, const Pack* source, int count, Pack* target) {
  for (int i = 0; i < count; ++i) target[i] = select(chosen, source[i], target[i]);
}

using PackBits = xsimd::batch<std::uint64_t>;

// Not xsimd::bitwise_cast, whose template argument differs between versions.
PANTA_INLINE PackBits bits_of(const Pack& x) { return std::bit_cast<PackBits>(x); }
PANTA_INLINE Pack from_bits(const PackBits& bits) { return std::bit_cast<Pack>(bits); }

/// x^(−1/3) for x > 0, to round-off, at a tenth of the cost of pow.
PANTA_INLINE Pack inverse_cbrt(const Pack& x) {
  // The bits of a double are nearly its logarithm: a third of them gives a guess within 4%.
  PackBits third = bits_of(x) >> 2;
  third += third >> 2;
  third += third >> 4;
  third += third >> 8;
  Pack y = from_bits(PackBits(0x553EE9A6A0000000) - third);
  for (int iteration = 0; iteration < 2; ++iteration) {
    const Pack e = 1. - (x * y) * (y * y);  // y (1 − e)^(−1/3) is exact
    y += (y * e) * (1. / 3 + e * (2. / 9 + e * (14. / 81)));
  }
  return y;
}

/// A power of two within a factor of two of 1/x, for a normal x > 0.
PANTA_INLINE Pack rough_inverse(const Pack& x) {
  return from_bits(PackBits(0x7FE0000000000000) - (bits_of(x) & PackBits(0x7FF0000000000000)));
}

/// std::copy_n would call memmove, whose narrower stores stall the loads that follow.
inline void copy_packs(const Pack* source, int count, Pack* target) {
#pragma GCC unroll 4
  for (int i = 0; i < count; ++i) target[i] = source[i];
}

inline void copy_lane(const Pack* source, int from, int count, Pack* target, int to) {
  for (int i = 0; i < count; ++i) lane(target[i], to) = lane(source[i], from);
}
inline void read_lane(const Pack* packs, int index, std::span<double> values) {
  for (double& value : values) value = lane(*packs++, index);
}
inline void write_lane(std::span<const double> values, Pack* packs, int index) {
  for (const double value : values) lane(*packs++, index) = value;
}

}  // namespace panta

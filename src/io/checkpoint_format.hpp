// What the writer and the reader of checkpoints agree on.
#pragma once

#include <bit>
#include <cstdint>
#include <span>

namespace panta::io::checkpoint_format {

constexpr const char* version_attribute = "panta_checkpoint_version";
constexpr const char* checksum_attribute = "checksum";

/// The sum modulo 2⁶⁴ of a hash of each value and its index in the table; `first` is that of values[0].
/// Sums of parts add up to that of the whole, however the table is cut. The hash, the finaliser of
/// SplitMix64, is one-to-one, so no change to a single value goes unseen.
template <class T>
std::uint64_t checksum(std::span<const T> values, std::int64_t first) {
  auto index = static_cast<std::uint64_t>(first);
  std::uint64_t sum = 0;
  for (const T value : values) {
    std::uint64_t hash = ++index * 0x9e3779b97f4a7c15;
    if constexpr (sizeof(T) == 1) {
      hash += static_cast<unsigned char>(value);
    } else {
      hash += std::bit_cast<std::uint64_t>(value);
    }
    hash = (hash ^ (hash >> 30)) * 0xbf58476d1ce4e5b9;
    hash = (hash ^ (hash >> 27)) * 0x94d049bb133111eb;
    sum += hash ^ (hash >> 31);
  }
  return sum;
}

}  // namespace panta::io::checkpoint_format

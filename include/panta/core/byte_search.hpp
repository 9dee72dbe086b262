// Finds the few marked entries of a long array of bytes.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <span>

namespace panta {

/// Calls visit(index), in ascending order, for each byte that has any of these bits. It looks at eight at
/// once.
template <class Bytes, class Visit>
void for_each_with_bits(const Bytes& bytes, std::uint8_t bits, Visit visit) {
  static_assert(sizeof bytes[0] == 1 && std::endian::native == std::endian::little);
  const std::uint64_t pattern = bits * std::uint64_t{0x0101010101010101};
  const int size = static_cast<int>(bytes.size());
  for (int first = 0; first < size; first += 8) {
    std::uint64_t word = 0;
    first + 8 <= size ? std::memcpy(&word, &bytes[first], 8)
                      : std::memcpy(&word, &bytes[first], size - first);
    for (word &= pattern; word != 0;) {
      const int place = std::countr_zero(word) / 8;
      word &= ~(std::uint64_t{0xFF} << 8 * place);
      visit(first + place);
    }
  }
}

}  // namespace panta

#include "panta/voronoi/mesh/rows.hpp"

#include <bit>

#include "panta/core/tensor.hpp"

namespace panta::voronoi {

namespace {

using Doubles [[gnu::vector_size(sizeof(Pack))]] = double;

/// The first or the second halves of a and b, interleaved.
template <int Half, int... L>
PANTA_INLINE Pack interleave(const Pack& a, const Pack& b, std::integer_sequence<int, L...> /*lanes*/) {
  return std::bit_cast<Pack>(
      __builtin_shufflevector(std::bit_cast<Doubles>(a), std::bit_cast<Doubles>(b),
                              (Half * lane_count / 2 + L / 2 + L % 2 * lane_count)...));
}

/// log₂(lanes) perfect shuffles.
PANTA_INLINE void transpose(PerLane<Pack>& block) {
  constexpr auto lanes = std::make_integer_sequence<int, lane_count>{};
  unroll<std::countr_zero(Pack::size)>([&](int /*round*/) {
    PerLane<Pack> mixed;
    unroll<lane_count / 2>([&](int i) {
      mixed[2 * i] = interleave<0>(block[i], block[i + lane_count / 2], lanes);
      mixed[2 * i + 1] = interleave<1>(block[i], block[i + lane_count / 2], lanes);
    });
    unroll<lane_count>([&](int i) { block[i] = mixed[i]; });
  });
}

}  // namespace

// The last block overlaps the one before it, so that nothing is read or written beyond a row.
PANTA_KERNEL void gather(const PerLane<const double*>& rows, int count, Pack* packs) {
  for (int i = 0; count < lane_count && i < count; ++i) packs[i] = pack_of([&](int l) { return rows[l][i]; });
  for (int next = 0; count >= lane_count && next < count; next += lane_count) {
    const int first = std::min(next, count - lane_count);
    PerLane<Pack> block;
    unroll<lane_count>([&](int l) { block[l] = Pack::load_unaligned(rows[l] + first); });
    transpose(block);
    unroll<lane_count>([&](int i) { packs[first + i] = block[i]; });
  }
}

PANTA_KERNEL void scatter(const Pack* packs, int count, const PerLane<double*>& rows) {
  for (int i = 0; count < lane_count && i < count; ++i)
    unroll<lane_count>([&](int l) { rows[l][i] = lane(packs[i], l); });
  for (int next = 0; count >= lane_count && next < count; next += lane_count) {
    const int first = std::min(next, count - lane_count);
    PerLane<Pack> block;
    unroll<lane_count>([&](int i) { block[i] = packs[first + i]; });
    transpose(block);
    unroll<lane_count>([&](int l) { block[l].store_unaligned(rows[l] + first); });
  }
}

}  // namespace panta::voronoi

// Assembles packs from the lanes of other packs, as a cell's neighbours lie in other batches.
#pragma once

#include "panta/core/pack.hpp"
#include "panta/core/tensor.hpp"

namespace panta {

/// One cell's place in an array of packs.
struct LaneRef {
  const Pack* packs = nullptr;
  int lane = 0;
};

/// Loads each lane by itself, which is fastest for up to four.
class LoadingGather {
 public:
  /// source(l) gives the LaneRef of lane l.
  template <class Source>
  PANTA_INLINE explicit LoadingGather(Source source) {
    unroll<lane_count>([&](int l) {
      const LaneRef ref = source(l);
      firsts_[l] = reinterpret_cast<const double*>(ref.packs) + ref.lane;
    });
  }
  /// For cells that are numbered through the batches; packs_of(b) gives those of batch b.
  template <class PacksOf>
  PANTA_INLINE LoadingGather(const PerLane<int>& cells, PacksOf packs_of)
      : LoadingGather([&](int l) {
          return LaneRef{packs_of(cells[l] >> std::countr_zero(Pack::size)), cells[l] & (lane_count - 1)};
        }) {}

  /// Lane l of target[i] becomes packs[offset + i] at the lane of source(l), for i < count.
  PANTA_INLINE void copy(int offset, int count, Pack* target) const {
    PerLane<const double*> from;
    unroll<lane_count>([&](int l) { from[l] = firsts_[l] + offset * lane_count; });
    const auto load = [&]<int... L>(std::ptrdiff_t at, std::integer_sequence<int, L...> /*unused*/) {
      return Pack(Pack::register_type{from[L][at]...});
    };
#pragma GCC unroll 2
    for (std::ptrdiff_t i = 0; i < count; ++i)
      target[i] = load(i * lane_count, std::make_integer_sequence<int, lane_count>{});
  }
  /// The first `count` of those packs: where they lie, if they are a batch's own, or else copied to `room`.
  PANTA_INLINE const Pack* view(int count, Pack* room) const {
    bool is_whole = reinterpret_cast<std::uintptr_t>(firsts_[0]) % sizeof(Pack) == 0;
    unroll<lane_count>([&](int l) { is_whole &= firsts_[l] == firsts_[0] + l; });
    if (is_whole) return reinterpret_cast<const Pack*>(firsts_[0]);
    copy(0, count, room);
    return room;
  }

 private:
  PerLane<const double*> firsts_;
};

/// The same for eight lanes. Neighbours along the curve come from few batches, so this is a permutation for
/// each of those, which is far cheaper than a gather instruction.
class PermutingGather {
 public:
  template <class Source>
  PANTA_INLINE explicit PermutingGather(Source source) {
    for (int l = 0, which = 0; l < lane_count; ++l) {
      const LaneRef ref = source(l);
      if (l == 0 || ref.packs != arrays_[which]) {
        arrays_[count_] = ref.packs;
        for (which = 0; arrays_[which] != ref.packs;) ++which;
        count_ += which == count_ ? 1 : 0;
      }
      choice_[l] = which * lane_count + ref.lane;
    }
  }
  template <class PacksOf>
  PANTA_INLINE PermutingGather(const PerLane<int>& cells, PacksOf packs_of) {
    static_assert(std::endian::native == std::endian::little && lane_count <= 8);
    using Flags [[gnu::vector_size(lane_count)]] = std::int8_t;
    const Numbers numbers = std::bit_cast<Numbers>(cells), batches = numbers >> std::countr_zero(Pack::size);
    Numbers choice = numbers & (lane_count - 1), is_left = batches != batches[0];
    arrays_[0] = packs_of(batches[0]);
    for (int count = 1;; ++count) {
      const Flags flags = __builtin_convertvector(is_left, Flags);
      std::uint64_t bytes = 0;
      std::memcpy(&bytes, &flags, sizeof flags);
      count_ = count;
      if (bytes == 0) break;
      const int batch = cells[std::countr_zero(bytes) / 8] >> std::countr_zero(Pack::size);
      arrays_[count] = packs_of(batch);
      choice += is_left & lane_count;
      is_left &= batches != batch;
    }
    choice_ = choice;
  }
  void copy(int offset, int count, Pack* target) const;
  PANTA_INLINE const Pack* view(int count, Pack* room) const {
    bool is_whole = true;
    unroll<lane_count>([&](int l) { is_whole &= choice_[l] == l; });
    if (is_whole) return arrays_[0];
    copy(0, count, room);
    return room;
  }

 private:
  using Numbers [[gnu::vector_size(lane_count * sizeof(int))]] = int;

  PerLane<const Pack*> arrays_;
  Numbers choice_;  ///< a lane of the arrays, counted through all of them
  int count_ = 0;
};

using LaneGather = std::conditional_t<lane_count <= 4, LoadingGather, PermutingGather>;

}  // namespace panta

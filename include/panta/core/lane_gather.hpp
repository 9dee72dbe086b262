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
  /// What can be prepared for cells that are gathered often.
  using Plan = PerLane<int>;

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

  /// Lane l is packs[offset] at the lane of source(l).
  PANTA_INLINE Pack at(std::ptrdiff_t offset) const {
    return pack_of([&](int l) { return firsts_[l][offset * lane_count]; });
  }
  PANTA_INLINE void copy(int offset, int count, Pack* target) const {
    const LoadingGather local = *this;  // which no store can change
#pragma GCC unroll 2
    for (std::ptrdiff_t i = 0; i < count; ++i) target[i] = local.at(offset + i);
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
  using Numbers [[gnu::vector_size(lane_count * sizeof(int))]] = int;
  using Indices [[gnu::vector_size(sizeof(Pack))]] = std::int64_t;

 public:
  struct Plan {
    Plan() = default;
    explicit Plan(const PerLane<int>& cells) {
      batches.fill(cells[0] / lane_count);
      choice = find_batches(cells, [&](int k, int batch) { batches[k] = batch, count = k + 1; });
    }
    Numbers choice{};
    PerLane<int> batches{};
    int count = 1;
  };

  template <class Source>
  PANTA_INLINE explicit PermutingGather(Source source) {
    arrays_.fill(source(0).packs);
    Numbers choice{};
    for (int l = 0, which = 0; l < lane_count; ++l) {
      const LaneRef ref = source(l);
      if (ref.packs != arrays_[which]) {
        arrays_[count_] = ref.packs;
        for (which = 0; arrays_[which] != ref.packs;) ++which;
        count_ += which == count_ ? 1 : 0;
      }
      choice[l] = which * lane_count + ref.lane;
    }
    choice_ = __builtin_convertvector(choice, Indices);
  }
  template <class PacksOf>
  PANTA_INLINE PermutingGather(const PerLane<int>& cells, PacksOf packs_of) {
    const Numbers choice = find_batches(cells, [&](int k, int batch) {
      k == 0 ? arrays_.fill(packs_of(batch)) : void(arrays_[k] = packs_of(batch));
      count_ = k + 1;
    });
    choice_ = __builtin_convertvector(choice, Indices);
  }
  template <class PacksOf>
  PANTA_INLINE PermutingGather(const Plan& plan, PacksOf packs_of)
      : choice_(__builtin_convertvector(plan.choice, Indices)), count_(plan.count) {
    unroll<half>([&](int k) { arrays_[k] = packs_of(plan.batches[k]); });
    if (count_ > half || half == 1)
      unroll<half>([&](int k) { arrays_[half + k] = packs_of(plan.batches[half + k]); });
  }

  /// The first half of the arrays is read even if fewer differ, since a branch would often be mispredicted.
  PANTA_INLINE Pack at(std::ptrdiff_t offset) const {
    return count_ > half ? from_pairs<half>(offset) : from_pairs<(half + 1) / 2>(offset);
  }
  void copy(int offset, int count, Pack* target) const;
  PANTA_INLINE const Pack* view(int count, Pack* room) const {
    bool is_whole = count_ == 1;
    unroll<lane_count>([&](int l) { is_whole &= choice_[l] == l; });
    if (is_whole) return arrays_[0];
    copy(0, count, room);
    return room;
  }

 private:
  static constexpr int half = lane_count / 2;

  /// Calls visit(k, batch) for the k-th of the different batches. Returns the lanes, counted through those.
  template <class Visit>
  PANTA_INLINE static Numbers find_batches(const PerLane<int>& cells, Visit visit) {
    static_assert(std::endian::native == std::endian::little && lane_count <= 8);
    using Flags [[gnu::vector_size(lane_count)]] = std::int8_t;
    const Numbers numbers = std::bit_cast<Numbers>(cells), batches = numbers >> std::countr_zero(Pack::size);
    Numbers choice = numbers & (lane_count - 1), is_left = batches != batches[0];
    visit(0, batches[0]);
    for (int k = 1;; ++k) {
      const Flags flags = __builtin_convertvector(is_left, Flags);
      std::uint64_t bytes = 0;
      std::memcpy(&bytes, &flags, sizeof flags);
      if (bytes == 0) return choice;
      const int batch = cells[std::countr_zero(bytes) / 8] >> std::countr_zero(Pack::size);
      visit(k, batch);
      choice += is_left & lane_count;
      is_left &= batches != batch;
    }
  }
  /// xsimd 8 has no permutation with indices known only at run time.
  PANTA_INLINE Pack permuted(const Pack& first, const Pack& second) const {
#ifdef __AVX512F__
    return _mm512_permutex2var_pd(first, std::bit_cast<__m512i>(choice_), second);
#else
    return pack_of([&](int l) {
      return lane((choice_[l] & lane_count) == 0 ? first : second, static_cast<int>(choice_[l] % lane_count));
    });
#endif
  }
  template <int Pairs>
  PANTA_INLINE Pack from_pairs(std::ptrdiff_t offset) const {
    using Doubles [[gnu::vector_size(sizeof(Pack))]] = double;
    Doubles value{};
    unroll<Pairs>([&](int p) {
      const auto taken = std::bit_cast<Doubles>(permuted(arrays_[2 * p][offset], arrays_[2 * p + 1][offset]));
      value = p == 0 ? taken : choice_ >= std::int64_t{2} * p * lane_count ? taken : value;
    });
    return std::bit_cast<Pack>(value);
  }

  PerLane<const Pack*> arrays_;
  Indices choice_;  ///< a lane of the arrays, counted through all of them
  int count_ = 1;
};

using LaneGather = std::conditional_t<lane_count <= 4, LoadingGather, PermutingGather>;

}  // namespace panta

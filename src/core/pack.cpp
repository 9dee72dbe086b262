#include "panta/core/pack.hpp"

#include <cstring>

namespace panta {

LaneGather::LaneGather(const PerLane<LaneRef>& sources) {
  PerLane<const Pack*> distinct{};
  int found = 0;
  for (int l = 0; l < lane_count; ++l) {
    int which = found - 1;
    while (which >= 0 && distinct[which] != sources[l].packs) --which;
    if (which < 0) {
      which = found++;
      Pair& pair = pairs_[which / 2];
      distinct[which] = pair.packs[1] = sources[l].packs;
      if (which % 2 == 0) {
        pair.packs[0] = sources[l].packs;
        pair.from.fill(-1);
      }
    }
    pairs_[which / 2].from[l] = sources[l].lane + (which % 2) * lane_count;
  }
  pair_count_ = (found + 1) / 2;
}

#if defined(__GNUC__) && !defined(__clang__)

// xsimd 8 has no permutation with indices known only at run time; GCC has one for every instruction set.
void LaneGather::copy(int offset, int count, Pack* target) const {
  using Doubles [[gnu::vector_size(sizeof(Pack)), gnu::may_alias]] = double;
  using Indices [[gnu::vector_size(sizeof(Pack))]] = std::int64_t;
  auto* out = reinterpret_cast<Doubles*>(target);
  for (int p = 0; p < pair_count_; ++p) {
    const auto* first = reinterpret_cast<const Doubles*>(pairs_[p].packs[0] + offset);
    const auto* second = reinterpret_cast<const Doubles*>(pairs_[p].packs[1] + offset);
    Indices from;
    std::memcpy(&from, pairs_[p].from.data(), sizeof(from));
    if (p == 0) {
      for (int i = 0; i < count; ++i) out[i] = __builtin_shuffle(first[i], second[i], from);
    } else {
      for (int i = 0; i < count; ++i)
        out[i] = from >= 0 ? __builtin_shuffle(first[i], second[i], from) : out[i];
    }
  }
}

#else

void LaneGather::copy(int offset, int count, Pack* target) const {
  for (const Pair& pair : std::span(pairs_.data(), pair_count_)) {
    for (int l = 0; l < lane_count; ++l) {
      const int from = static_cast<int>(pair.from[l]);
      for (int i = 0; from >= 0 && i < count; ++i) {
        lane(target[i], l) = lane(pair.packs[from / lane_count][offset + i], from % lane_count);
      }
    }
  }
}

#endif

}  // namespace panta

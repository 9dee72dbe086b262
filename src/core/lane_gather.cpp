#include "panta/core/lane_gather.hpp"

#include <algorithm>

#include "panta/core/dispatch.hpp"

namespace panta {

#if defined(__GNUC__) && !defined(__clang__)

// xsimd 8 has no permutation with indices known only at run time; GCC has one for every instruction set.
PANTA_KERNEL void PermutingGather::copy(int offset, int count, Pack* target) const {
  using Doubles [[gnu::vector_size(sizeof(Pack)), gnu::may_alias]] = double;
  using Indices [[gnu::vector_size(sizeof(Pack))]] = std::int64_t;
  const Indices choice = __builtin_convertvector(choice_, Indices);
  dispatch<1, lane_count / 2>((count_ + 1) / 2, [&](auto pairs) {
    const Doubles* from[2 * pairs()];
    unroll<2 * pairs()>([&](int k) {
      from[k] = reinterpret_cast<const Doubles*>(arrays_[std::min(k, count_ - 1)] + offset);
    });
    for (int i = 0; i < count; ++i) {
      Doubles value;
      unroll<pairs()>([&](int p) {
        const Doubles taken = __builtin_shuffle(from[2 * p][i], from[2 * p + 1][i], choice);
        value = p == 0 ? taken : choice >= 2 * p * lane_count ? taken : value;
      });
      reinterpret_cast<Doubles*>(target)[i] = value;
    }
  });
}

#else

void PermutingGather::copy(int offset, int count, Pack* target) const {
  for (int l = 0; l < lane_count; ++l) {
    const Pack* source = arrays_[choice_[l] / lane_count] + offset;
    for (int i = 0; i < count; ++i) lane(target[i], l) = lane(source[i], choice_[l] % lane_count);
  }
}

#endif

}  // namespace panta

#include "panta/core/lane_gather.hpp"

#include "panta/core/dispatch.hpp"

namespace panta {

PANTA_KERNEL void PermutingGather::copy(int offset, int count, Pack* target) const {
  dispatch<1, half>((count_ + 1) / 2, [&](auto pairs) {
    PermutingGather local = *this;  // which no store can change
    for (std::ptrdiff_t i = 0; i < count; ++i) target[i] = local.from_pairs<pairs()>(offset + i);
  });
}

}  // namespace panta

// Numbers below 1e-308 are no part of any solution, but the tail of a wave can decay to them, and arithmetic
// on them is a hundred times slower.
#pragma once

#ifdef __SSE2__
#include <pmmintrin.h>
#endif

namespace panta {

/// For the calling thread, from now on.
inline void treat_denormals_as_zero() {
#ifdef __SSE2__
  _MM_SET_FLUSH_ZERO_MODE(_MM_FLUSH_ZERO_ON);
  _MM_SET_DENORMALS_ZERO_MODE(_MM_DENORMALS_ZERO_ON);
#endif
}

}  // namespace panta

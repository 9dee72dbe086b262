// From a size known at run time to a kernel compiled for it.
#pragma once

#include <type_traits>

namespace panta {

/// Returns body(size), with First ≤ size ≤ Last as a compile-time constant.
template <int First, int Last, class Body>
auto dispatch(int size, Body body) {
  if constexpr (First < Last) {
    if (size != First) return dispatch<First + 1, Last>(size, body);
  }
  return body(std::integral_constant<int, First>{});
}

}  // namespace panta

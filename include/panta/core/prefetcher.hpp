// Brings data into the cache while other work goes on.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "panta/core/pack.hpp"

namespace panta {

class Prefetcher {
 public:
  void expect(std::initializer_list<std::span<const Pack>> data) { ahead_ = data; }

  /// A few packs between any two kernels, so that the processor need not wait for them.
  void fetch_some() {
    constexpr std::size_t burst = 16;
    if (ahead_.empty()) return;
    std::span<const Pack>& packs = ahead_.back();
    const std::size_t count = std::min(burst, packs.size());
#pragma GCC unroll 4
    for (std::size_t i = 0; i < count; ++i) __builtin_prefetch(&packs[i], 0, 2);
    packs = packs.subspan(count);
    if (packs.empty()) ahead_.pop_back();
  }

 private:
  std::vector<std::span<const Pack>> ahead_;
};

}  // namespace panta

// A set of slots or faces that lasts for one round or one step.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>
#include "panta/core/zeroed_vector.hpp"

namespace panta::cartesian {

class Marks {
 public:
  explicit Marks(int items) : flags_(items) {}

  bool empty() const { return list_.empty(); }
  bool has(int item) const { return flags_[item] != 0; }
  void add(int item) {
    if (std::exchange(flags_[item], 1) == 0) list_.push_back(item);
  }

  const std::vector<int>& sorted() {
    constexpr std::size_t sparse =
        32;  // among more marks than one in this many, going through the flags is faster
    if (std::is_sorted(list_.begin(), list_.end())) return list_;
    if (list_.size() < flags_.size() / sparse) {
      std::sort(list_.begin(), list_.end());
    } else {
      for (int item = 0, found = 0, count = static_cast<int>(list_.size()); found < count;
           found += flags_[item++])
        list_[found] = item;
    }
    return list_;
  }

  void clear() {
    for (const int item : list_) flags_[item] = 0;
    list_.clear();
  }

 private:
  ZeroedVector<std::uint8_t> flags_;
  std::vector<int> list_;
};

}  // namespace panta::cartesian

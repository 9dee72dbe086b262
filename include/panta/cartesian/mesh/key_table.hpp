// A map from keys to numbers. Regridding looks up every neighbour of every cell, which a table with open
// addressing does several times faster than std::unordered_map.
#pragma once

#include <vector>

#include "panta/cartesian/mesh/geometry.hpp"

namespace panta::cartesian {

class KeyTable {
 public:
  static constexpr int absent = -1;

  int find(Key key) const { return entries_[place_of(key)].value; }

  /// Sets the value, which must not be negative. Returns whether the key is new.
  bool set(Key key, int value) {
    if (2 * size_ >= entries_.size()) grow();
    Entry& entry = entries_[place_of(key)];
    const bool is_new = entry.value == absent;
    entry = {key, value};
    size_ += is_new ? 1 : 0;
    return is_new;
  }

 private:
  struct Entry {
    Key key = 0;
    int value = absent;
  };

  /// Runs of eight keys stay together, as neighbours on the curve are looked up together.
  std::size_t place_of(Key key) const {
    const std::size_t mask = entries_.size() - 1, bits = key;
    std::size_t place = (((bits >> 3) * 0x9E3779B97F4A7C15 >> 32 << 3) + (bits & 7)) & mask;
    while (entries_[place].value != absent && entries_[place].key != key) place = (place + 9) & mask;
    return place;
  }

  void grow() {
    std::vector<Entry> old(4 * entries_.size());
    old.swap(entries_);
    for (const Entry& entry : old) {
      if (entry.value != absent) entries_[place_of(entry.key)] = entry;
    }
  }

  std::vector<Entry> entries_ = std::vector<Entry>(64);
  std::size_t size_ = 0;
};

}  // namespace panta::cartesian

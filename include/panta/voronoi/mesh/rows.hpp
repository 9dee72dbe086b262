// Numbers stored item by item, and their passage to and from packs.
//
// Neighbours change at every step, so nothing is stored in packs: a kernel transposes the rows of any eight
// items on its way in and out.
#pragma once

#include <algorithm>

#include <vector>

#include "panta/core/pack.hpp"

namespace panta::voronoi {

class Rows {
 public:
  explicit Rows(int width) : width_(width) {}

  int width() const { return width_; }
  int size() const { return size_; }
  /// Keeps the rows that stay; what new ones hold is not defined.
  void resize(int rows) {
    size_ = rows;
    if (const std::size_t needed = std::size_t(rows) * width_; needed > values_.size())
      values_.resize(needed);
  }
  /// Adds rows, and returns the first of them.
  int append(int rows) {
    resize(size_ + rows);
    return size_ - rows;
  }
  double* operator[](int row) { return values_.data() + std::ptrdiff_t{row} * width_; }
  const double* operator[](int row) const { return values_.data() + std::ptrdiff_t{row} * width_; }

 private:
  int width_;
  int size_ = 0;
  std::vector<double> values_;
};

/// An item for each lane. Lanes beyond `count` repeat the last item, so they compute and store the same.
struct Batch {
  PerLane<int> items;
  int count;
  int operator[](int lane) const { return items[lane]; }
};

template <class Items, class Body>
void for_each_batch(const Items& items, Body body) {
  const int size = static_cast<int>(std::size(items));
  for (int first = 0; first < size; first += lane_count) {
    Batch batch{{}, std::min(lane_count, size - first)};
    for (int l = 0; l < lane_count; ++l) batch.items[l] = items[std::min(first + l, size - 1)];
    body(batch);
  }
}

/// The items 0 … count − 1.
struct Range {
  int count;
  int size() const { return count; }
  int operator[](int item) const { return item; }
};

template <class ValueOf>
PANTA_INLINE auto per_lane(ValueOf value_of) {
  PerLane<decltype(value_of(0))> values;
  for (int l = 0; l < lane_count; ++l) values[l] = value_of(l);
  return values;
}

/// The largest of count_of(l).
template <class CountOf>
int most_of(CountOf count_of) {
  return std::ranges::max(per_lane(count_of));
}

/// sum += row
inline void add_row(const double* row, int count, double* sum) {
  int i = 0;
  for (; i + lane_count <= count; i += lane_count)
    (Pack::load_unaligned(sum + i) + Pack::load_unaligned(row + i)).store_unaligned(sum + i);
  for (; i < count; ++i) sum[i] += row[i];
}

/// Lane l of packs[i] becomes rows[l][i], for i < count.
void gather(const PerLane<const double*>& rows, int count, Pack* packs);
/// The reverse.
void scatter(const Pack* packs, int count, const PerLane<double*>& rows);

inline void gather(const Rows& rows, const Batch& batch, Pack* packs) {
  gather(per_lane([&](int l) { return rows[batch[l]]; }), rows.width(), packs);
}
inline void scatter(const Pack* packs, const Batch& batch, Rows& rows) {
  scatter(packs, rows.width(), per_lane([&](int l) { return rows[batch[l]]; }));
}

}  // namespace panta::voronoi

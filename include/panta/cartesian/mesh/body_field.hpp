// Storage that takes memory only where a body is.
#pragma once

#include <vector>

#include "panta/cartesian/mesh/cell_field.hpp"

namespace panta::cartesian {

/// `width` numbers for each slot. A batch that the body is not in has no memory, and reads as the void.
class BodyField : public CellReader<BodyField> {
 public:
  /// `void_batch` is empty for a body that fills the domain, which then lies in one array.
  BodyField(int slots, int width, std::span<const Pack> void_batch = {})
      : width_(width),
        shared_(void_batch.begin(), void_batch.end()),
        pages_(void_batch.empty() ? 0 : batches_for(slots)) {
    if (void_batch.empty()) shared_.resize(batches_for(slots) * width_);
  }

  int width() const { return static_cast<int>(width_); }
  bool has(int index) const { return pages_.empty() || !pages_[index].empty(); }
  PANTA_INLINE const Pack* batch(int index) const {
    if (pages_.empty()) return shared_.data() + index * width_;
    return pages_[index].empty() ? shared_.data() : pages_[index].data();
  }

  /// Gives a batch memory if it has none.
  Pack* writable(int index) {
    if (pages_.empty()) return shared_.data() + index * width_;
    if (pages_[index].empty()) pages_[index] = shared_;
    return pages_[index].data();
  }
  /// Makes a batch void, unless the body fills the domain.
  void release(int index) {
    if (!pages_.empty() && !pages_[index].empty()) pages_[index] = std::vector<Pack>();
  }

  /// Writing the void's own values takes no memory.
  void write(int slot, std::span<const double> values) {
    if (!stays_void(slot, [&](int k) { return values[k]; }))
      write_lane(values, writable(slot / lane_count), slot % lane_count);
  }
  void put(int slot, const Pack* source, int source_lane) {
    if (!stays_void(slot, [&](int k) { return lane(source[k], source_lane); }))
      copy_lane(source, source_lane, width(), writable(slot / lane_count), slot % lane_count);
  }

 private:
  template <class Value>
  bool stays_void(int slot, Value value) const {
    if (has(slot / lane_count)) return false;
    for (int k = 0; k < width_; ++k) {
      if (value(k) != lane(shared_[k], 0)) return false;
    }
    return true;
  }

  std::ptrdiff_t width_;
  std::vector<Pack> shared_;  ///< all batches, or else the void's
  std::vector<std::vector<Pack>> pages_;
};

}  // namespace panta::cartesian

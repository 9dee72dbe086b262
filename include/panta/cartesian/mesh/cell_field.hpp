// Storage by cells: a batch of cells shares its packs, one cell to a lane.
#pragma once

#include <span>
#include <vector>

#include "panta/core/lane_gather.hpp"
#include "panta/core/zeroed_vector.hpp"

namespace panta::cartesian {

using Slots = PerLane<int>;

/// Reads the cells of a field, which has width() and batch().
template <class Field>
class CellReader {
 public:
  std::span<const Pack> packs(int index) const {
    return {field().batch(index), static_cast<std::size_t>(field().width())};
  }
  LaneRef ref(unsigned slot) const {
    return {field().batch(static_cast<int>(slot / lane_count)), static_cast<int>(slot % lane_count)};
  }
  double at(int slot, int offset) const {
    const LaneRef place = ref(slot);
    return lane(place.packs[offset], place.lane);
  }
  void read(int slot, int offset, std::span<double> values) const {
    read_lane(field().batch(slot / lane_count) + offset, slot % lane_count, values);
  }
  PANTA_INLINE LaneGather lanes(const Slots& slots) const {
    return {slots, [&](int index) { return field().batch(index); }};
  }
  void gather(const Slots& slots, Pack* target) const { lanes(slots).copy(0, field().width(), target); }

 private:
  const Field& field() const { return static_cast<const Field&>(*this); }
};

/// `width` numbers for each slot.
class CellField : public CellReader<CellField> {
 public:
  CellField() = default;
  CellField(int slots, int width) : width_(width) { grow(slots); }

  int width() const { return width_; }
  void grow(int slots) {
    const std::size_t size = static_cast<std::size_t>(batches_for(slots)) * width_;
    if (size > packs_.size()) packs_.resize(size);
  }

  Pack* batch(int index) { return packs_.data() + static_cast<std::size_t>(index) * width_; }
  const Pack* batch(int index) const { return packs_.data() + static_cast<std::size_t>(index) * width_; }
  void write(int slot, int offset, std::span<const double> values) {
    write_lane(values, batch(slot / lane_count) + offset, slot % lane_count);
  }
  /// Copies one lane of `source` to a slot.
  void put(int slot, const Pack* source, int source_lane) {
    copy_lane(source, source_lane, width_, batch(slot / lane_count), slot % lane_count);
  }

 private:
  int width_ = 0;
  std::vector<Pack> packs_;
};

/// Up to a batch of the items of a list. Spare lanes repeat the last, so that they compute nothing odd.
struct Selection {
  Slots items;
  int count;
};

template <class Visit>
void for_each_selection(std::span<const int> list, Visit visit) {
  for (std::size_t first = 0; first < list.size(); first += lane_count) {
    Selection selection{{}, static_cast<int>(std::min<std::size_t>(lane_count, list.size() - first))};
    for (int l = 0; l < lane_count; ++l) selection.items[l] = list[first + std::min(l, selection.count - 1)];
    visit(selection);
  }
}

/// `width` numbers for those few items that need them. It keeps its memory when cleared.
class SparseField {
 public:
  SparseField() = default;
  SparseField(int items, int width) : entries_(items), values_(0, width) {}

  int width() const { return values_.width(); }
  bool has(int item) const { return entries_[item] > 0; }
  Mask has(const Slots& items) const {
    return lanes_where([&](int l) { return has(items[l]); });
  }
  bool has_any() const { return used_ > 0; }
  /// Among `count` items from `first` on.
  bool has_any(int first, int count) const {
    int found = 0;
    for (int item = first; has_any() && item < first + count; ++item) found |= entries_[item];
    return found != 0;
  }
  /// Valid until something is added.
  LaneRef ref(int item) const { return values_.ref(entries_[item] - 1); }
  void read(int item, std::span<double> values) const { values_.read(entries_[item] - 1, 0, values); }

  /// Lanes whose item is absent get some other item's values. One at least must be present.
  LaneGather lanes(const Slots& items) const {
    Slots entries;
    for (int l = 0; l < lane_count; ++l) entries[l] = std::max(entries_[items[l]] - 1, 0);
    return values_.lanes(entries);
  }
  void gather(const Slots& items, Pack* target) const { lanes(items).copy(0, width(), target); }

  void write(int item, std::span<const double> values) { values_.write(add(item), 0, values); }
  /// Of an item that it has.
  void write_part(int item, int offset, std::span<const double> values) {
    values_.write(entries_[item] - 1, offset, values);
  }
  void put(int item, const Pack* source, int source_lane) { values_.put(add(item), source, source_lane); }
  /// A fresh batch for the selected items, to be filled by the caller.
  Pack* add_batch(const Selection& selection) {
    const int batch = batches_for(used_);
    used_ = batch * lane_count;
    for (int l = 0; l < selection.count; ++l) add(selection.items[l]);
    return values_.batch(batch);
  }

  void clear() {
    for (const int item : items_) entries_[item] = 0;
    items_.clear();
    used_ = 0;
  }

 private:
  int add(int item) {
    items_.push_back(item);
    values_.grow(used_ + 1);
    return (entries_[item] = ++used_) - 1;
  }

  ZeroedVector<int> entries_;  ///< 1 + the slot in values_, or 0
  std::vector<int> items_;
  CellField values_;
  int used_ = 0;
};

}  // namespace panta::cartesian

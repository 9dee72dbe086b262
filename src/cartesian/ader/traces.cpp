#include "panta/cartesian/ader/traces.hpp"

#include <algorithm>

namespace panta::cartesian {

Traces::Traces(const Grid& grid, int width)
    : sides_(grid.sides()),
      width_(width),
      absent_(sides_ * width, Pack(0.)),
      batches_(batches_for(grid.slots()), absent_.data()) {
  for (int b = 0; b < grid.batches(); ++b) {
    around_.push_back(b);
    bool meets_coarser = false;  // the flux register reads these traces after the step
    for (const int slot : grid.batch(b).items) {
      for (int side = 0; side < sides_; ++side) {
        meets_coarser = meets_coarser || grid.neighbour_is(Grid::Kind::is_virtual, slot, side);
        const int other = grid.neighbour(slot, side);
        if (other < 0 || other >= grid.leaves()) continue;
        if (std::find(around_.begin() + first_around_[b], around_.end(), other / lane_count) == around_.end())
          around_.push_back(other / lane_count);
      }
    }
    first_around_.push_back(static_cast<int>(around_.size()));
    const int count = static_cast<int>(around(b).size());
    at_first_.push_back({count, meets_coarser ? count + 1 : count});
  }
  for (const int b : grid.border_batches()) ++at_first_[b].predictions;
}

void Traces::reserve(const Grid& grid) {
  waiting_ = at_first_;
  for (const std::span<const int> batches : {grid.border_batches(), grid.inner_batches()}) {
    for (const int b : batches) {
      provide(b);
      for (const int ready : note_predicted(b)) note_corrected(ready, false);
    }
  }
}

void Traces::begin_step(std::span<const int> chosen) {
  for (int b = 0; pool_.size() > unused_.size() && b < std::ssize(at_first_); ++b) release(b);
  if (chosen.size() == at_first_.size()) {
    waiting_ = at_first_;
    return;
  }
  constexpr int left_out = -1;
  waiting_.assign(at_first_.size(), {left_out, left_out});
  for (const int b : chosen) waiting_[b] = at_first_[b];
  for (const int b : chosen) {
    for (const int other : around(b)) {
      if (waiting_[other].predictions == left_out) --waiting_[b].predictions, --waiting_[b].corrections;
    }
  }
}

Pack* Traces::provide(int batch) {
  if (has(batch)) return batches_[batch];
  if (unused_.empty()) {
    unused_.push_back(pool_.emplace_back(absent_).data());
    unused_.reserve(pool_.capacity());
  }
  batches_[batch] = unused_.back();
  unused_.pop_back();
  return batches_[batch];
}

void Traces::release(int batch) {
  if (has(batch)) unused_.push_back(std::exchange(batches_[batch], absent_.data()));
}

std::span<const int> Traces::note_predicted(int batch) {
  ready_.clear();
  for (const int b : around(batch)) {
    if (--waiting_[b].predictions == 0) ready_.push_back(b);
  }
  return ready_;
}

void Traces::note_corrected(int batch, bool keep) {
  if (keep) return;
  for (const int b : around(batch)) {
    if (--waiting_[b].corrections == 0) release(b);
  }
}

void Traces::read(int face, std::span<double> values) const {
  const int slot = face / sides_;
  read_lane(batch(slot / lane_count) + face % sides_ * width_, slot % lane_count, values);
}

void Traces::write(int face, std::span<const double> values) {
  const int slot = face / sides_;
  write_lane(values, provide(slot / lane_count) + face % sides_ * width_, slot % lane_count);
}

}  // namespace panta::cartesian

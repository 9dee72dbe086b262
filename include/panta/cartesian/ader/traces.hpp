// The traces of a level's batches, each kept only while the step needs it.
//
// The traces of all cells would take two or three times the memory of the state. So a batch is corrected as
// soon as its neighbours are predicted, and its traces make room once those are corrected too. What is left
// is a front between the two, which mostly stays in the cache.
#pragma once

#include "panta/cartesian/mesh/grid.hpp"

namespace panta::cartesian {

class Traces {
 public:
  /// `width` numbers for each side of a cell.
  Traces(const Grid& grid, int width);

  /// Takes at once the memory that the front of an untroubled step needs.
  void reserve(const Grid& grid);
  /// Forgets the leaves' traces. Only the chosen batches will be predicted and corrected.
  void begin_step(std::span<const int> chosen);
  bool has(int batch) const { return batches_[batch] != absent_.data(); }
  /// Room for a batch's traces. Entries that are never written are 0.
  Pack* provide(int batch);

  /// Notes that a batch of leaves is predicted, and lists those that can now be corrected. The border's are
  /// never among them, since they wait for other ranks.
  std::span<const int> note_predicted(int batch);
  /// Notes that it is corrected. With `keep`, its traces and its neighbours' last until the next step.
  void note_corrected(int batch, bool keep);

  /// A batch of leaves, and those with which it shares a face.
  std::span<const int> around(int batch) const {
    return {around_.data() + first_around_[batch], around_.data() + first_around_[batch + 1]};
  }

  /// A batch without traces reads as 0.
  const Pack* batch(int index) const { return batches_[index]; }
  LaneGather lanes(const Slots& slots) const {
    return {slots, [&](int index) { return batch(index); }};
  }
  void read(int face, std::span<double> values) const;
  void write(int face, std::span<const double> values);

 private:
  /// What a batch of leaves still waits for.
  struct Waiting {
    int predictions;  ///< before it can be corrected
    int corrections;  ///< before its traces can go
  };

  void release(int batch);

  int sides_;
  int width_;
  std::vector<int> around_;
  std::vector<int> first_around_{0};
  std::vector<Waiting> at_first_, waiting_;
  std::vector<int> ready_;
  std::vector<Pack> absent_;
  std::vector<std::vector<Pack>> pool_;
  std::vector<Pack*> unused_;
  std::vector<Pack*> batches_;
};

}  // namespace panta::cartesian

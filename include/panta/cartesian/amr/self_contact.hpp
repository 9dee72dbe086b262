// Watches the slits of the solids, and divides a body that is about to touch itself.
#pragma once

#include "panta/cartesian/amr/bodies.hpp"
#include "panta/cartesian/amr/tree.hpp"
#include "panta/io/checkpoint.hpp"

namespace panta::cartesian {

/// All calls that take arguments are collective.
class SelfContact {
 public:
  SelfContact(Bodies& bodies, Tree& tree) : bodies_(bodies), tree_(tree) {}

  /// After a step in which a slit has closed by this share of a volume. If it has built the tree anew, it
  /// returns what `regrid` does.
  std::optional<double> divide_if_due(double closing, double time, double memory_limit);
  /// A material that was due in the last step, and cannot be divided.
  std::optional<int> welding() const { return welding_; }

  void save(io::CheckpointWriter& checkpoint) const;
  /// Before the tree is loaded.
  void load(const io::CheckpointReader& checkpoint);

 private:
  bool may_divide(int body) const;

  Bodies& bodies_;
  Tree& tree_;
  std::vector<std::int64_t> divided_;
  double closing_ = 0;  ///< since the last false alarm
  int steps_to_wait_ = 0;
  std::optional<int> welding_;
};

}  // namespace panta::cartesian

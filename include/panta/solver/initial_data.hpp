// The case's initial regions as a function of position, on any mesh.
#pragma once

#include <optional>
#include <span>

#include "panta/config/case.hpp"

namespace panta::solver {

class InitialData {
 public:
  struct Sample {
    Vec3 position;
    int region;  ///< −1 in the void
    model::PointState state;
  };

  explicit InitialData(const config::Case& setup) : setup_(setup) {}

  /// Throws an input error where the data are missing or not physical.
  Sample at(const Vec3& position) const;
  std::optional<Sample> try_at(const Vec3& position) const;

  model::PointState void_state() const;

  /// Whether the data jump between these samples of one cell, or change within a hundredth of their distance.
  /// Within a region, a change by less than the share `least` of ρ, ρc², c or 1 does not count.
  bool has_jump(std::span<const Sample> samples, double least = 1e-5) const;

 private:
  bool jumps_between(Sample low, Sample high, int quantity) const;

  const config::Case& setup_;
};

}  // namespace panta::solver

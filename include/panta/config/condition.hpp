// A formula that is true within a region at t = 0, with what a search for the region's surface needs.
#pragma once

#include "panta/config/formula.hpp"
#include "panta/config/formula_bounds.hpp"

namespace panta::config {

/// Not thread-safe.
class Condition {
 public:
  /// Those that the formula joins by `||`.
  static std::vector<Condition> alternatives_of(const Formula& formula);

  /// Negative exactly where it holds, and never 0. Its size is |a − b| of the comparison that decides, or
  /// `unknown_level` if none does.
  Pack level_at(const std::array<Pack, 3>& points) const;
  /// Of its truth, between two corners.
  Interval bounds(const Vec3& lower, const Vec3& upper) const;
  /// The normal, of either sign, of a triangle of its shapes within some reach of a point; or else 0.
  Vec3 facet_normal(const Vec3& point, double reach) const;
  bool has_shapes() const { return has_shapes_; }

  static constexpr double unknown_level = 1e100;

 private:
  explicit Condition(const PackFormula& truth);

  PackFormula truth_, with_level_;
  PackFormula::Register level_;
  bool has_shapes_;
};

}  // namespace panta::config

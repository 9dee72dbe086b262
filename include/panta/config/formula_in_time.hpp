// What the choice of a time step needs to know of a formula.
#pragma once

#include <optional>

#include "panta/config/formula.hpp"

namespace panta::config {

/// Its parts that depend on t alone and read no table in time: the largest ones, and all comparisons.
std::vector<PackFormula> parts_of_time_alone(const Formula& formula);

/// The formula, if it is smooth and a function within it takes position and time together, as in sin(x − t).
std::optional<PackFormula> as_smooth_wave(const Formula& formula);

class FormulaGraph;

/// The times at which a formula has a kink or a jump: where a table's argument passes one of its points, and
/// where a comparison, abs, min or max switches.
class Corners {
 public:
  /// Finds none unless the formula is one that a step integrates.
  explicit Corners(const Formula& formula);
  explicit Corners(const FormulaGraph& graph);

  bool may_exist() const { return !causes_.empty(); }
  /// Ascending, with `from` first and `to` last. They hold until the next call.
  std::span<const double> between(const Vec3& position, double from, double to);

 private:
  /// An argument, and the values at which it makes a corner.
  struct Cause {
    PackFormula argument;
    std::span<const double> levels;
    bool is_linear;  ///< in t
  };
  struct Sample {
    double time, value;
  };

  Sample sample(const Cause& cause, double time) const;
  void search(const Cause& cause, const Sample& first, const Sample& last);

  PackFormula formula_;  ///< which keeps the tables of `levels`
  std::vector<Cause> causes_;
  std::vector<double> times_;
  Vec3 position_{};
  double shortest_ = 0;  ///< of the intervals that are searched
  std::size_t splits_left_ = 0;
};

}  // namespace panta::config

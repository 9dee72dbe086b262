// A user's formula of position and time.
#pragma once

#include <memory>
#include <string>

#include "panta/core/pack_formula.hpp"
#include "panta/core/tensor.hpp"

namespace panta::config {

/// Cheap to copy. Evaluation is not thread-safe, and allocates only when a step first integrates a table.
///
/// At a time inside the CurrentStep, a table in time gives way to a line with the same integral over that
/// step.
class Formula {
 public:
  struct Expression;

  Formula() = default;
  explicit Formula(double constant) : constant_(constant) {}
  explicit Formula(std::shared_ptr<const Expression> expression) : expression_(std::move(expression)) {}

  double operator()(const Vec3& position, double time) const;
  /// The same on packs. Its arguments are x, y, z and t, or those of a material's law.
  PackFormula on_packs() const;
  /// Several in one, as they are written, with their definitions evaluated once. Appends the register of each
  /// to `results`.
  static PackFormula together_on_packs(std::span<const Formula* const> formulas,
                                       std::vector<PackFormula::Register>& results);

  /// Of an output's formula: the fields that it names. On packs they are the arguments after x, y, z and t.
  std::vector<std::string> field_names() const;
  PackFormula on_packs_of_fields() const;

  /// Whether it uses none of x, y, z and t, directly or through a definition.
  bool is_constant() const { return expression_ == nullptr; }
  bool uses_position() const;
  bool uses_time() const;
  bool is_zero() const { return is_constant() && constant_ == 0; }

 private:
  double constant_ = 0;
  std::shared_ptr<const Expression> expression_;
};

}  // namespace panta::config

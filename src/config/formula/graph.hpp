// What each register of a formula of x, y, z and t depends on.
#pragma once

#include "data/table.hpp"
#include "panta/config/formula.hpp"

namespace panta::config {

constexpr int coordinate_arguments = 4, time_argument = 3;
/// A law has its own arguments in their place, and may have one more.
constexpr int formula_arguments = 5;

/// The function of a step that reads a table. With one argument, both operands are the same.
struct TableCall {
  std::shared_ptr<const Table> table;

  double operator()(double x, double y, double /*unused*/) const { return (*table)(x, y); }
};

struct Dependence {
  bool on_position = false;
  bool on_time = false;
  bool on_table = false;  ///< one that is read in time
  bool is_linear = true;  ///< in t
  /// Whether it may hold pulses that no step ends for, so that a step must integrate it. A table in time may,
  /// and so may switches in both x and t, unless there is only one front such as x < 2*t.
  bool is_rough = false;
};

class FormulaGraph {
 public:
  using Register = PackFormula::Register;
  using Step = PackFormula::Step;

  explicit FormulaGraph(PackFormula formula);
  /// As it is written, whatever step is under way.
  explicit FormulaGraph(const Formula& formula);

  const PackFormula& formula() const { return formula_; }
  const Dependence& operator[](Register which) const { return dependence_[which]; }
  const Dependence& whole() const { return dependence_[formula_.result()]; }

 private:
  void trace(bool are_switches_rough);
  bool is_moving_switch(const Step& step) const;
  bool is_linear(const Step& step) const;

  PackFormula formula_;
  std::vector<Dependence> dependence_;
};

/// Null unless the step reads one.
const Table* table_of(const PackFormula::Step& step);
/// Whether it is a comparison, abs, min or max.
bool is_switch(const PackFormula::Step& step);
/// A formula of only those steps that the register needs.
PackFormula part_of(const PackFormula& formula, PackFormula::Register result);
double value_at(const PackFormula& formula, const Vec3& position, double time);

}  // namespace panta::config

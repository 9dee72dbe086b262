#include "formula/graph.hpp"
#include <algorithm>
#include <numeric>
#include "panta/config/formula_in_time.hpp"

namespace panta::config {
namespace {

PackFormula as_written(const Formula& formula) {
  std::vector<PackFormula::Register> results;
  return Formula::together_on_packs(std::array{&formula}, results);
}

}  // namespace

const Table* table_of(const PackFormula::Step& step) {
  const auto* call = step.function.target<TableCall>();
  return call != nullptr ? call->table.get() : nullptr;
}

bool is_switch(const PackFormula::Step& step) {
  using enum PackFormula::Operation;
  return std::ranges::count(std::array{less, at_most, least, greatest, magnitude}, step.operation) > 0;
}

PackFormula part_of(const PackFormula& formula, PackFormula::Register result) {
  std::vector<bool> is_needed(formula.register_count());
  is_needed[result] = true;
  for (auto step = formula.steps().rbegin(); step != formula.steps().rend(); ++step) {
    if (!is_needed[step->result]) continue;
    for (const int operand : step->operands) is_needed[operand] = true;
  }
  PackFormula part(formula_arguments);
  std::vector<int> copies(formula.register_count(), -1);
  std::iota(copies.begin(), copies.begin() + formula_arguments, 0);
  const auto copy_of = [&](int which) {
    if (copies[which] < 0) copies[which] = part.constant(lane(formula.value(which), 0));
    return copies[which];
  };
  for (const auto& [operation, operands, filled, function] : formula.steps()) {
    if (!is_needed[filled]) continue;
    copies[filled] =
        part.apply(operation, {copy_of(operands[0]), copy_of(operands[1]), copy_of(operands[2])}, function);
  }
  part.set_result(copy_of(result));
  return part;
}

double value_at(const PackFormula& formula, const Vec3& position, double time) {
  return lane(formula(std::array{Pack(position[0]), Pack(position[1]), Pack(position[2]), Pack(time)}), 0);
}

FormulaGraph::FormulaGraph(const Formula& formula) : FormulaGraph(as_written(formula)) {}

FormulaGraph::FormulaGraph(PackFormula formula) : formula_(std::move(formula)) {
  trace(false);
  int fronts = 0;  // a curved argument may switch twice
  for (const Step& step : formula_.steps()) {
    if (!is_moving_switch(step)) continue;
    fronts += dependence_[step.operands[0]].is_linear && dependence_[step.operands[1]].is_linear ? 1 : 2;
  }
  if (fronts > 1) trace(true);
}

bool FormulaGraph::is_moving_switch(const Step& step) const {
  return is_switch(step) && dependence_[step.result].on_position && dependence_[step.result].on_time;
}

bool FormulaGraph::is_linear(const Step& step) const {
  using enum PackFormula::Operation;
  const Dependence &a = dependence_[step.operands[0]], &b = dependence_[step.operands[1]];
  if (!a.is_linear || !b.is_linear) return false;
  return step.operation == add || step.operation == subtract ||
         (step.operation == multiply && !(a.on_time && b.on_time)) ||
         (step.operation == divide && !b.on_time);
}

void FormulaGraph::trace(bool are_switches_rough) {
  dependence_.assign(formula_.register_count(), {});
  for (int d = 0; d < time_argument; ++d) dependence_[d].on_position = true;
  dependence_[time_argument].on_time = true;
  for (const Step& step : formula_.steps()) {
    Dependence& own = dependence_[step.result];
    for (const Register operand : step.operands) {
      own.on_position |= dependence_[operand].on_position;
      own.on_time |= dependence_[operand].on_time;
      own.on_table |= dependence_[operand].on_table;
      own.is_rough |= dependence_[operand].is_rough;
    }
    own.is_linear = !own.on_time || is_linear(step);
    own.on_table |= own.on_time && table_of(step) != nullptr;
    own.is_rough |= own.on_table || (are_switches_rough && is_moving_switch(step));
  }
}

std::vector<PackFormula> parts_of_time_alone(const Formula& formula) {
  using enum PackFormula::Operation;
  const FormulaGraph graph(formula);
  const auto is_plain = [&](int which) {
    return graph[which].on_time && !graph[which].on_position && !graph[which].is_rough;
  };
  std::vector<bool> is_part(graph.formula().register_count());
  is_part[graph.formula().result()] = true;
  for (const PackFormula::Step& step : graph.formula().steps()) {
    if (step.operation == less || step.operation == at_most) is_part[step.result] = true;
    for (const int operand : step.operands) is_part[operand] = is_part[operand] || !is_plain(step.result);
  }
  std::vector<PackFormula> parts;
  for (int k = 0; k < std::ssize(is_part); ++k) {
    if (is_part[k] && is_plain(k) && !graph[k].is_linear) parts.push_back(part_of(graph.formula(), k));
  }
  return parts;
}

std::optional<PackFormula> as_smooth_wave(const Formula& formula) {
  using enum PackFormula::Operation;
  const FormulaGraph graph(formula);
  const auto is_mixed = [&](int which) { return graph[which].on_time && graph[which].on_position; };
  bool travels = false;
  for (const PackFormula::Step& step : graph.formula().steps()) {
    if (!is_mixed(step.result)) continue;
    if (is_switch(step)) return {};
    const bool is_arithmetic =
        std::ranges::count(std::array{add, subtract, multiply, choose}, step.operation) > 0;
    travels = travels || (step.operation == divide ? is_mixed(step.operands[1]) : !is_arithmetic);
  }
  if (!travels || graph.whole().is_rough) return {};
  return graph.formula();
}

}  // namespace panta::config

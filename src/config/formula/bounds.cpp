// Rounding keeps the order of numbers, so +, −, ×, ÷ and the root need no margin.
#include "panta/config/formula_bounds.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "formula/calls.hpp"
#include "formula/graph.hpp"

namespace panta::config {
namespace intervals {
namespace {

using Operation = PackFormula::Operation;

bool is_known(const Interval& a) { return std::isfinite(a.lower) && std::isfinite(a.upper); }
bool excludes_zero(const Interval& a) { return is_known(a) && (a.lower > 0 || a.upper < 0); }
Interval truth(bool is_sure, bool is_impossible) { return {is_sure ? 1. : 0., is_impossible ? 0. : 1.}; }

Interval around(std::initializer_list<double> values) {
  Interval found{*values.begin(), *values.begin()};
  for (const double value : values) {
    if (std::isnan(value)) return {};
    found = {std::min(found.lower, value), std::max(found.upper, value)};
  }
  return found;
}

/// Of a function that is monotonic in each argument.
template <class Function>
Interval at_corners(const Interval& a, const Interval& b, Function function) {
  return around({function(a.lower, b.lower), function(a.lower, b.upper), function(a.upper, b.lower),
                 function(a.upper, b.upper)});
}

/// For functions whose last digits depend on how they are computed.
Interval widened(const Interval& a) {
  constexpr double relative_error = 1e-12, underflow = 1e-300;
  const auto margin = [](double end) { return relative_error * std::abs(end) + underflow; };
  return {a.lower - margin(a.lower), a.upper + margin(a.upper)};
}

Interval not_negative(const Interval& a) { return {std::max(a.lower, 0.), a.upper}; }
Interval magnitude_of(const Interval& a) {
  return {std::max(std::max(a.lower, -a.upper), 0.), std::max(-a.lower, a.upper)};
}

Interval of_shape(const Shape& shape, const Interval& x, const Interval& y, const Interval& z) {
  const std::optional<bool> holds =
      shape.contains_all({{x.lower, y.lower, z.lower}, {x.upper, y.upper, z.upper}});
  return truth(holds == true, holds == false);
}

/// Its extremes lie at the ends, or at the table's points between them.
Interval of_table(const Table& table, const Interval& x, const Interval& y) {
  const auto for_each_place = [&](int axis, const Interval& range, auto visit) {
    const std::span<const double> points = table.points(axis);
    std::for_each(std::ranges::lower_bound(points, range.lower),
                  std::ranges::upper_bound(points, range.upper), visit);
    visit(range.lower);
    visit(range.upper);
  };
  const double first = table(x.lower, y.lower);
  Interval found{first, first};
  for_each_place(0, x, [&](double u) {
    for_each_place(1, y, [&](double v) { found = around({found.lower, found.upper, table(u, v)}); });
  });
  return widened(found);
}

/// Of a sine wave, which has a crest at this share of a turn.
Interval of_wave(const Interval& a, const Interval& at_ends, double crest) {
  const Interval turns = widened({a.lower / (2 * std::numbers::pi), a.upper / (2 * std::numbers::pi)});
  const auto passes = [&](double phase) { return std::floor(turns.upper - phase) >= turns.lower - phase; };
  return {passes(crest + 0.5) ? -1 : at_ends.lower, passes(crest) ? 1 : at_ends.upper};
}

Interval of_modulo(const FunctionCall& call, const Interval& a, const Interval& b) {
  if (!excludes_zero(b)) return {};
  const double period = magnitude_of(b).upper;
  const Interval ends{call(a.lower, period, 0), call(a.upper, period, 0)};
  const bool rises = b.lower == b.upper && a.upper - a.lower < period / 2 && ends.lower <= ends.upper;
  return rises ? ends : Interval{0, period};
}

Interval of_function(const FunctionCall& call, const Interval& a, const Interval& b) {
  constexpr std::array<std::string_view, 8> rising{"atan", "sinh",  "tanh", "asinh",
                                                   "log2", "log10", "cbrt", "erf"};
  constexpr std::array<std::string_view, 4> exact{"floor", "ceil", "round", "rint"};
  const auto value = [&](double x, double y) { return call(x, y, 0); };
  if (std::ranges::count(exact, call.name) > 0) return at_corners(a, a, value);
  if (call.name == "not") return truth(a.is(0), excludes_zero(a));
  if (call.name == "sin" || call.name == "cos")
    return of_wave(a, widened(at_corners(a, a, value)), call.name == "sin" ? 0.25 : 0);
  if (call.name == "mod") return of_modulo(call, a, b);
  if (call.name == "atan2") {
    const bool avoids_cut = excludes_zero(a) || b.lower > 0;
    return avoids_cut ? widened(at_corners(a, b, value)) : Interval{-std::numbers::pi, std::numbers::pi};
  }
  if (call.name == "hypot") return not_negative(widened(at_corners(magnitude_of(a), magnitude_of(b), value)));
  return std::ranges::count(rising, call.name) > 0 ? widened(at_corners(a, a, value)) : Interval{};
}

/// The operands are known.
Interval of_arithmetic(const PackFormula::Step& step, const Interval& a, const Interval& b) {
  switch (step.operation) {
    case Operation::add:
      return {a.lower + b.lower, a.upper + b.upper};
    case Operation::subtract:
      return {a.lower - b.upper, a.upper - b.lower};
    case Operation::multiply:
      if (step.operands[0] == step.operands[1])
        return {square(magnitude_of(a).lower), square(magnitude_of(a).upper)};
      return at_corners(a, b, std::multiplies());
    case Operation::divide:
      return excludes_zero(b) ? at_corners(a, b, std::divides()) : Interval{};
    case Operation::power:
      if (a.lower < 0) return {};
      return not_negative(widened(at_corners(a, b, [](double x, double y) { return std::pow(x, y); })));
    case Operation::least:
      return {std::min(a.lower, b.lower), std::min(a.upper, b.upper)};
    case Operation::greatest:
      return {std::max(a.lower, b.lower), std::max(a.upper, b.upper)};
    case Operation::root:
      return around({std::sqrt(a.lower), std::sqrt(a.upper)});
    case Operation::exponential:
      return not_negative(widened({std::exp(a.lower), std::exp(a.upper)}));
    case Operation::logarithm:
      return widened(around({std::log(a.lower), std::log(a.upper)}));
    case Operation::magnitude:
      return magnitude_of(a);
    default:
      if (const Table* table = table_of(step)) return of_table(*table, a, b);
      const auto* call = step.function.target<FunctionCall>();
      return call != nullptr ? of_function(*call, a, b) : Interval{};
  }
}

Interval of_step(const PackFormula::Step& step, const Interval& a, const Interval& b, const Interval& c) {
  const bool are_apart = a.upper < b.lower || b.upper < a.lower;
  switch (step.operation) {
    case Operation::less:
      return truth(a.upper < b.lower, a.lower >= b.upper);
    case Operation::at_most:
      return truth(is_known(a) && is_known(b) && a.upper <= b.lower, a.lower > b.upper);
    case Operation::equal:
      return truth(false, are_apart);
    case Operation::unequal:
      return truth(are_apart, false);
    case Operation::both:
      return truth(excludes_zero(a) && excludes_zero(b), a.is(0) || b.is(0));
    case Operation::either:
      return truth(excludes_zero(a) || excludes_zero(b), a.is(0) && b.is(0));
    case Operation::choose:
      return a.is(0) ? c : excludes_zero(a) ? b : around({b.lower, b.upper, c.lower, c.upper});
    case Operation::by_lane:
      if (const auto* call = step.function.target<ShapeCall>()) return of_shape(*call->shape, a, b, c);
      [[fallthrough]];
    default:
      return is_known(a) && is_known(b) ? of_arithmetic(step, a, b) : Interval{};
  }
}

/// A root of what may be negative has bounds, but may also be NaN, as is then what is computed from it.
struct Range {
  Interval numbers;
  bool may_be_nan = false;

  Interval plain() const { return may_be_nan ? Interval{} : numbers; }
  void set(const Interval& value, bool or_nan = false) {
    numbers = is_known(value) ? value : Interval{};
    may_be_nan = or_nan;
  }
};

void fill(const PackFormula::Step& step, Range* registers) {
  using enum PackFormula::Operation;
  const Range &a = registers[step.operands[0]], &b = registers[step.operands[1]],
              &c = registers[step.operands[2]];
  Range& result = registers[step.result];
  const Operation operation = step.operation;
  const bool is_root = operation == root || (operation == power && b.plain().is(0.5));
  if (is_root && a.numbers.lower < 0 && a.numbers.upper >= 0)
    return result.set(not_negative(widened({0, std::sqrt(a.numbers.upper)})), true);
  if (!a.may_be_nan && !b.may_be_nan && !c.may_be_nan)
    return result.set(of_step(step, a.numbers, b.numbers, c.numbers));
  if (operation == less || operation == at_most)
    return result.set({0, of_step(step, a.numbers, b.numbers, {}).upper});
  if (std::ranges::count(std::array{add, subtract, multiply, divide, least, greatest, magnitude}, operation) >
      0)
    return result.set(of_step(step, a.numbers, b.numbers, {}), true);
  result.set(of_step(step, a.plain(), b.plain(), c.plain()));
}

}  // namespace
}  // namespace intervals

PANTA_KERNEL Interval bounds_of(const PackFormula& formula, std::span<const Interval> arguments) {
  static thread_local std::vector<intervals::Range> kept;
  const int count = formula.register_count();
  if (std::ssize(kept) < count) kept.resize(count);
  intervals::Range* registers = kept.data();
  for (int k = 0; k < count; ++k) {
    const double constant = lane(formula.value(k), 0);
    registers[k].set(k < std::ssize(arguments) ? arguments[k] : Interval{constant, constant});
  }
  for (const PackFormula::Step& step : formula.steps()) intervals::fill(step, registers);
  return registers[formula.result()].plain();
}

}  // namespace panta::config

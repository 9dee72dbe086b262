#include "panta/config/condition.hpp"

#include <algorithm>

#include "formula/calls.hpp"
#include "formula/graph.hpp"

namespace panta::config {
namespace {

using Register = PackFormula::Register;
using Step = PackFormula::Step;
using enum PackFormula::Operation;

/// Null for an argument or a constant.
const Step* step_that_fills(const PackFormula& formula, Register which) {
  const auto found = std::ranges::find(formula.steps(), which, &Step::result);
  return found == formula.steps().end() ? nullptr : &*found;
}

const Shape* shape_of(const Step& step) {
  const auto* call = step.function.target<ShapeCall>();
  return call != nullptr ? call->shape.get() : nullptr;
}

/// Appends levels to a copy of a formula, as constructive solid geometry does: a − b for a < b, the greater
/// for `&&` and a product, and the lesser for `||` and a sum.
class LevelBuilder {
 public:
  LevelBuilder(const PackFormula& truth, PackFormula& copy)
      : truth_(truth), copy_(copy), levels_(truth.register_count(), -1) {}

  Register level_of(Register which) {
    if (levels_[which] < 0) {
      const Step* step = step_that_fills(truth_, which);
      levels_[which] = step != nullptr ? level_of(*step) : sign_of(which);
    }
    return levels_[which];
  }

 private:
  Register level_of(const Step& step) {
    const auto [a, b, c] = step.operands;
    if (step.operation == less || step.operation == at_most) return apply(subtract, a, b);
    if (step.operation == both || step.operation == multiply)
      return apply(greatest, level_of(a), level_of(b));
    if (step.operation == either || step.operation == add) return apply(least, level_of(a), level_of(b));
    if (step.operation == choose) return copy_.apply(choose, {a, level_of(b), level_of(c)});
    if (const auto* call = step.function.target<FunctionCall>(); call != nullptr && call->name == "not")
      return apply(subtract, copy_.constant(0), level_of(a));
    return sign_of(step.result);
  }
  Register sign_of(Register which) {
    constexpr double size = Condition::unknown_level;
    return copy_.apply(choose, {which, copy_.constant(-size), copy_.constant(size)});
  }
  Register apply(PackFormula::Operation operation, Register a, Register b) {
    return copy_.apply(operation, {a, b, b});
  }

  const PackFormula& truth_;
  PackFormula& copy_;
  std::vector<Register> levels_;
};

}  // namespace

std::vector<Condition> Condition::alternatives_of(const Formula& formula) {
  const PackFormula whole = FormulaGraph(formula).formula();
  std::vector<Condition> alternatives;
  std::vector<bool> is_seen(whole.register_count());
  for (std::vector<Register> waiting{whole.result()}; !waiting.empty();) {
    const Register which = waiting.back();
    waiting.pop_back();
    if (is_seen[which]) continue;
    is_seen[which] = true;
    if (const Step* step = step_that_fills(whole, which); step != nullptr && step->operation == either) {
      waiting.insert(waiting.end(), {step->operands[1], step->operands[0]});
    } else {
      alternatives.push_back(Condition(part_of(whole, which)));
    }
  }
  return alternatives;
}

Condition::Condition(const PackFormula& truth)
    : truth_(truth),
      with_level_(truth),
      level_(LevelBuilder(truth_, with_level_).level_of(truth.result())),
      has_shapes_(std::ranges::any_of(truth.steps(), shape_of)) {}

Pack Condition::level_at(const std::array<Pack, 3>& points) const {
  const Pack truth = with_level_(std::array{points[0], points[1], points[2], Pack(0.)});
  const Pack size = abs(with_level_.value(level_)), most(unknown_level);
  const Pack bounded = select(size < most, max(size, Pack(1 / unknown_level)), most);  // also for NaN
  return select(truth == Pack(0.), bounded, -bounded);
}

Interval Condition::bounds(const Vec3& lower, const Vec3& upper) const {
  const std::array<Interval, 4> box{
      {{lower[0], upper[0]}, {lower[1], upper[1]}, {lower[2], upper[2]}, {0, 0}}};
  return bounds_of(truth_, box);
}

Vec3 Condition::facet_normal(const Vec3& point, double reach) const {
  const Vec3 half{reach, reach, reach};
  for (const Step& step : truth_.steps()) {
    const Shape* shape = shape_of(step);
    if (shape == nullptr) continue;
    if (const std::optional<Vec3> normal = shape->normal_within({point - half, point + half})) return *normal;
  }
  return {};
}

}  // namespace panta::config

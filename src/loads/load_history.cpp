#include "panta/loads/load_history.hpp"

#include <algorithm>
#include <limits>

#include "panta/core/error.hpp"

namespace panta::loads {

namespace {

/// By how much of its range a part may differ from the parabola. A sine then takes 10 steps a period.
constexpr double load_tolerance = 1e-3;
constexpr int samples_of_run = 1 << 14, samples_of_step = 64;
/// A jump within this share of a step's start or end lies on it.
constexpr double step_margin = 1e-9;
/// By how much of its scale a side's state may differ from a straight line. What a smaller pulse adds to the
/// flux is linear in it to a few per cent.
constexpr double state_tolerance = 0.05;
constexpr int gauges_along_side = 8, gauges_across_domain = 4;

Pack counting_from(int first) {
  Pack numbers(0.);
  for (int l = 0; l < lane_count; ++l) lane(numbers, l) = first + l;
  return numbers;
}

/// The centres of equal parts of a side, or without one of the domain.
std::vector<Vec3> spread_over(const config::Domain& domain, std::optional<int> side, int parts) {
  std::vector<Vec3> positions{side && *side % 2 == 1 ? domain.upper : domain.lower};
  for (int d = 0; d < domain.dimension; ++d) {
    if (side && d == *side / 2) continue;
    for (Vec3 position : std::exchange(positions, {})) {
      for (int k = 0; k < parts; ++k) {
        position[d] = std::lerp(domain.lower[d], domain.upper[d], (k + 0.5) / parts);
        positions.push_back(position);
      }
    }
  }
  return positions;
}

struct AcousticScales {
  double velocity = 0, pressure = 0;  ///< c and ρc²
};

AcousticScales scales_of(const config::Case& setup, const config::StateFormulas& given,
                         const Vec3& position) {
  try {
    const model::Material& material = setup.bodies[given.body].material;
    const model::PointState state = given.at(position, 0, material);
    const double c2 = material.sound_speed_squared(state.density, state.pressure, state.scalars.data());
    return {std::sqrt(c2), state.density * c2};
  } catch (const Error&) {
    return {};  // the step reports it
  }
}

}  // namespace

Pack LoadHistory::Part::at(const Pack& times) const {
  return formula(std::array{Pack(position[0]), Pack(position[1]), Pack(position[2]), times});
}

void LoadHistory::Part::survey(double end) {
  const double start = lane(at(Pack(step_margin * end)), 0);
  for (int first = 1; first <= samples_of_run; first += lane_count) {
    const Pack times = counting_from(first) * (end / samples_of_run);
    const Pack changes = abs(at(times) - start);
    for (int l = 0; l < lane_count; ++l) {
      if (std::isfinite(lane(changes, l)) && lane(changes, l) > range)
        range = lane(changes, l), peak_time = lane(times, l);
    }
  }
  range = std::max({range, step_margin * std::abs(start), std::abs(start - lane(at(0.), 0))});
}

LoadHistory::LoadHistory(const config::Case& setup) {
  const std::vector<Vec3> within = spread_over(setup.domain, {}, gauges_across_domain);
  const auto add_all = [&](const auto& formulas, std::span<const Vec3> positions) {
    for (const config::Formula& formula : formulas) add(formula, positions, setup.time.end);
  };
  for (const config::Source& source : setup.sources) {
    add(source.heat, within, setup.time.end);
    add_all(source.force, within);
    for (const auto& row : source.moment) add_all(row, within);
  }
  for (int index = 0; index < 2 * setup.domain.dimension; ++index) {
    const config::Boundary& side = setup.boundaries[index];
    const std::vector<Vec3> along = spread_over(setup.domain, index, gauges_along_side);
    add_all(std::array{side.pressure, side.mass_flux, side.temperature.value_or(config::Formula())}, along);
    add_all(side.traction, along);
    add_all(side.wall_velocity, along);
    side.state.for_each_formula([&](const config::Formula& formula) { add(formula, along, setup.time.end); });
    add_gauges(setup, index);
  }
  for (const config::Body& body : setup.bodies) add_all(body.velocity, within);
  if (setup.surface_pressure) add(*setup.surface_pressure, within, setup.time.end);
}

/// A wave has one range at all its positions, so that its faint edges shorten no step.
void LoadHistory::add(const config::Formula& formula, std::span<const Vec3> positions, double end) {
  if (!formula.uses_time()) return;
  for (PackFormula& each : config::parts_of_time_alone(formula))
    parts_.emplace_back(Part{std::move(each)}).survey(end);
  const std::optional<PackFormula> wave = config::as_smooth_wave(formula);
  if (!wave) return;
  for (const Vec3& position : positions) parts_.emplace_back(Part{*wave, position}).survey(end);
  const std::span<Part> added = std::span(parts_).last(positions.size());
  const double range = std::ranges::max_element(added, {}, &Part::range)->range;
  for (Part& part : added) part.range = range;
}

void LoadHistory::add_gauges(const config::Case& setup, int side) {
  const config::StateFormulas& state = setup.boundaries[side].state;
  if (!state.any_formula(&config::Formula::uses_time)) return;
  const int parts = state.any_formula(&config::Formula::uses_position) ? gauges_along_side : 1;
  for (const Vec3& position : spread_over(setup.domain, side, parts)) {
    const auto add_gauge = [&](const config::Formula& formula, double scale) {
      if (!formula.uses_time()) return;
      if (config::Corners corners(formula); corners.may_exist())
        gauges_.push_back({formula, std::move(corners), position, scale});
    };
    const AcousticScales scales = scales_of(setup, state, position);
    add_gauge(state.density, 0);
    add_gauge(state.pressure, scales.pressure);
    if (state.temperature) add_gauge(*state.temperature, 0);
    for (const config::Formula& component : state.velocity) add_gauge(component, scales.velocity);
    add_gauge(state.alpha, 1);
  }
}

/// Each corner narrows the range of the slopes of those lines from the start that pass near all corners so
/// far. The step ends before the first corner that none of them meets.
double LoadHistory::Gauge::limit_step(double time, double dt) {
  const double margin = step_margin * dt, start = formula(position, time + margin);
  const double tolerance = state_tolerance * std::max(scale, std::abs(start));
  double steepest = std::numeric_limits<double>::infinity(), flattest = -steepest, reached = dt;
  for (const double corner : corners.between(position, time, time + dt)) {
    // On both sides, since it may be a jump.
    for (const double elapsed : {corner - time - margin, corner - time + margin}) {
      if (elapsed <= margin || elapsed >= dt) continue;
      const double change = formula(position, time + elapsed) - start;
      if (change < flattest * elapsed || change > steepest * elapsed) return reached;
      flattest = std::max(flattest, (change - tolerance) / elapsed);
      steepest = std::min(steepest, (change + tolerance) / elapsed);
      if (elapsed > 2 * margin) reached = corner - time;
    }
  }
  return dt;
}

/// The parabola goes through the three Gauss points. A value that is not finite is left for the step to
/// report.
bool LoadHistory::Part::is_resolved(double time, double dt) const {
  const double node = std::sqrt(0.15);  // from the middle
  const auto value = [&](double share) { return lane(at(Pack(time + share * dt)), 0); };
  const double before = value(0.5 - node), middle = value(0.5), after = value(0.5 + node);
  const double slope = (after - before) / (2 * node),
               bend = (after + before - 2 * middle) / (2 * node * node);
  const auto differs = [&](Pack shares) {
    shares = min(max(shares, Pack(step_margin)), Pack(1 - step_margin));
    const Pack values = at(time + shares * dt), s = shares - 0.5;
    return any(abs(values - (middle + s * (slope + s * bend))) >
               load_tolerance * max(Pack(range), abs(values - middle)));
  };
  for (int first = 0; first < samples_of_step; first += lane_count) {
    if (differs(counting_from(first) / (samples_of_step - 1.))) return false;
  }
  return !differs(Pack((peak_time - time) / dt));
}

double LoadHistory::limit_step(double time, double dt) {
  for (Gauge& gauge : gauges_) dt = gauge.limit_step(time, dt);
  return limit_step_for_parts(time, dt);
}

double LoadHistory::limit_step_for_parts(double time, double dt) const {
  const auto is_resolved = [&](double span) {
    return std::ranges::all_of(parts_, [&](const Part& part) { return part.is_resolved(time, span); });
  };
  if (is_resolved(dt)) return dt;
  // The longer of the two, so that a jump lies behind the next step.
  double shorter = 0, longer = dt;
  while (longer - shorter > square(step_margin) * dt) {
    const double middle = (shorter + longer) / 2;
    if (time + middle == time + shorter || time + middle == time + longer) break;
    (is_resolved(middle) ? shorter : longer) = middle;
  }
  return longer;
}

}  // namespace panta::loads

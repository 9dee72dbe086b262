// The predictor's order in time, and how long its traces are kept.
#include <set>

#include "cartesian/simulation.hpp"
#include "panta/cartesian/ader/predictor.hpp"
#include "panta/cartesian/ader/traces.hpp"

namespace panta::cartesian {
namespace {

/// One cell by itself is a nonlinear ODE. Returns the difference in mass between one step and two halves.
double error_of_one_step(const config::Case& setup, double dt) {
  const Scheme scheme(setup, solver::reduced_variables(setup));
  std::vector<Pack> start(scheme.polynomial_width()), traces(4 * scheme.trace_width());
  for (std::size_t i = 0; i < scheme.cell_rule.points.size(); ++i) {
    const auto [x, y, z] = scheme.cell_rule.points[i];
    const model::PointState state{
        .density = 1 + 0.3 * x * y, .pressure = 1 + 0.4 * x, .velocity = {0.5 * y - 0.3 * x, 0.4 * x * x, 0}};
    for (int l = 0; l < lane_count; ++l)
      scheme.physics->set_primitive(state, &start[i * scheme.variables], l);
  }
  scheme.physics->to_conserved(start.data(), scheme.in_cell(scheme.nodes), start.data());
  Predictor predictor(scheme, Geometry(setup));
  const auto step = [&](const std::vector<Pack>& from, double length) {
    std::vector<Pack> to(from.size());
    predictor.run(from.data(), {[](int) { return model::Position{}; }, Rings(Geometry(setup), {}), 0, length},
                  to.data(), traces.data());
    return to;
  };
  const std::vector<Pack> whole = step(start, dt), halves = step(step(start, dt / 2), dt / 2);
  double error = 0;
  for (std::size_t i = 0; i < start.size(); i += scheme.variables)
    error += std::abs(lane(whole[i] - halves[i], 0));
  return error;
}

TEST(Predictor, OneStepErrsByTheOrderOfTheDegreePlusTwo) {
  for (const char* viscosity : {"material.viscosity=0.3", "title=elastic"}) {
    for (int degree = 1; degree <= 5; ++degree) {
      const config::Case setup =
          config::parse_case(unit_box, "box.yaml",
                             Overrides{"mesh.cells=[1,1]", "scheme.degree=" + std::to_string(degree),
                                       "material.shear_speed=0.7", viscosity});
      EXPECT_GT(std::log2(error_of_one_step(setup, 0.02) / error_of_one_step(setup, 0.01)), degree + 1.7)
          << "degree " << degree << ", " << viscosity;
    }
  }
}

/// A cell with the amplitude in its first lane, beside those with `others`. Returns the first one's change.
std::vector<double> change_of_wave(const config::Case& setup, double amplitude, double others,
                                   bool is_forced) {
  const Scheme scheme(setup, solver::reduced_variables(setup));
  std::vector<Pack> start(scheme.polynomial_width()), end(start.size()), traces(4 * scheme.trace_width());
  for (std::size_t i = 0; i < scheme.cell_rule.points.size(); ++i) {
    const auto [x, y, z] = scheme.cell_rule.points[i];
    for (int l = 0; l < lane_count; ++l) {
      const double wave = (l == 0 ? amplitude : others) * std::sin(5 * x + 3 * y);
      scheme.physics->set_primitive({.density = 1, .pressure = 1 + wave, .velocity = {0.2 + wave, -wave, 0}},
                                    &start[i * scheme.variables], l);
    }
  }
  scheme.physics->to_conserved(start.data(), scheme.in_cell(scheme.nodes), start.data());
  const auto position = [](int) { return model::Position{}; };
  Predictor(scheme, Geometry(setup))
      .run(start.data(), {position, Rings(Geometry(setup), {}), 0, 0.02, {}, Mask(is_forced)}, end.data(),
           traces.data());
  std::vector<double> change(start.size());
  for (std::size_t i = 0; i < start.size(); ++i) change[i] = lane(end[i] - start[i], 0);
  return change;
}

// A forced cell takes the Picard iteration. The last term of the series is above 1e-14 up to degree 4.
TEST(Predictor, AWeakWaveHasPicardsAnswerInAnyBatch) {
  for (int degree = 3; degree <= 7; ++degree) {
    const config::Case setup = config::parse_case(
        unit_box, "box.yaml",
        Overrides{"mesh.cells=[1,1]", "scheme.degree=" + std::to_string(degree), "material.shear_speed=0.7"});
    constexpr double weak = 1e-6;
    const std::vector<double> series = change_of_wave(setup, weak, weak, false),
                              picard = change_of_wave(setup, weak, weak, true);
    EXPECT_EQ(series, change_of_wave(setup, weak, 0.1, false));
    EXPECT_NE(series, picard);
    for (std::size_t i = 0; i < series.size(); ++i)
      EXPECT_NEAR(series[i], picard[i], 1e-14) << "degree " << degree;
  }
}

TEST(Traces, LastUntilAllNeighboursAreCorrectedAndNoLonger) {
  const config::Case setup = config::parse_case(unit_box, "box.yaml", Overrides{"mesh.cells=[96,80]"});
  const Grid grid = whole_grid(setup, 1);
  Traces traces(grid, 1);
  traces.begin_step(grid.inner_batches());
  std::set<const Pack*> rooms;
  int corrected = 0;
  for (int b = 0; b < grid.batches(); ++b) {
    rooms.insert(traces.provide(b));
    for (const int ready : traces.note_predicted(b)) {
      for (const int slot : grid.batch(ready).items) {
        for (int side = 0; side < grid.sides(); ++side)
          ASSERT_TRUE(traces.has(grid.neighbour(slot, side) / lane_count));
      }
      traces.note_corrected(ready, false);
      ++corrected;
    }
  }
  EXPECT_EQ(corrected, grid.batches());
  EXPECT_LT(std::ssize(rooms), grid.batches() / 3);
}

}  // namespace
}  // namespace panta::cartesian

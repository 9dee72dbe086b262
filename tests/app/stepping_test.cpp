#include "panta/app/stepping.hpp"

#include <cmath>

#include <gtest/gtest.h>

#include "panta/app/schedule.hpp"

namespace panta::app {
namespace {

/// Has no state, and fails in any step longer than `longest_good_dt` or past `wall`.
struct ScriptedSolver : solver::Solver {
  double stable_dt = 1;
  double longest_good_dt = 1;
  double wall = INFINITY;
  std::vector<double> attempts;

  double stable_time_step() const override { return stable_dt; }
  std::optional<solver::Failure> step(double time, double dt) override {
    attempts.push_back(dt);
    if (dt <= longest_good_dt && time + dt < wall) return std::nullopt;
    return solver::Failure{{0.25, 0.5, 0}, "pressure is -1"};
  }
  void change_unknowns(ChangeUnknowns /*change*/) override {}
  solver::Census census() const override { return {.cells = 4, .dof = 64, .dof_updates = 64, .troubled = 1}; }

  Vec3 limiting_position() override { return {0.75, 0.5, 0}; }
  double memory_needed() const override { return 0; }
  std::vector<int> missed_regions() const override { return {}; }
  void initialise() override {}
  void load(const io::CheckpointReader& /*checkpoint*/) override {}
  void save(io::CheckpointWriter& /*checkpoint*/) const override {}
  std::vector<solver::Extent> extents() const override { return {}; }
  solver::Totals totals() const override { return {}; }
  std::vector<solver::ErrorNorms> errors(double /*time*/) const override { return {}; }
  void sample(std::span<const Vec3> /*points*/, std::span<solver::Sample> /*values*/) const override {}
  void sample_bodies(std::span<const Vec3> /*points*/, std::span<const int> /*bodies*/,
                     std::span<solver::Sample> /*values*/) const override {}
  std::vector<io::Piece> snapshot_of(int /*body*/,
                                     std::span<const model::FieldGroup> /*fields*/) const override {
    return {};
  }
  double imbalance() const override { return 1; }
  std::vector<io::Piece> snapshot(std::span<const model::FieldGroup> /*fields*/) const override { return {}; }
  void visit_points(solver::Detail /*detail*/,
                    FunctionRef<void(const diagnostics::Points&)> /*visit*/) const override {}
  void visit_surfaces(FunctionRef<void(const diagnostics::SurfacePiece&)> /*visit*/) const override {}
  std::vector<std::pair<std::string, double>> phase_seconds() const override { return {}; }
  std::string description() const override { return {}; }
};

class Stepping : public testing::Test {
 protected:
  /// Why the run cannot go on, or "".
  std::string step_to(double end) { return advance(solver, state, end, end, seconds).value_or(""); }

  ScriptedSolver solver;
  RunState state;
  double seconds = 0;
};

TEST_F(Stepping, LandsOnTheTargetWithoutASliver) {
  const double target = 3 + 1e-9;
  while (state.time < target) ASSERT_EQ(step_to(target), "");
  EXPECT_EQ(state.time, target);
  EXPECT_EQ(state.step, 4);
  EXPECT_NEAR(state.dt, 0.5, 1e-8);
}

TEST_F(Stepping, LandsOnTheTargetDespiteRounding) {
  state.time = 0.2;
  ASSERT_NE(state.time + (0.9 - state.time), 0.9);
  step_to(0.9);
  EXPECT_EQ(state.time, 0.9);
}

TEST_F(Stepping, RepeatsAFailedStepWithHalfTheLength) {
  solver.longest_good_dt = 0.3;
  EXPECT_EQ(step_to(1), "");
  EXPECT_EQ(solver.attempts, (std::vector{1., 0.5, 0.25}));
  EXPECT_EQ(state.time, 0.25);
  EXPECT_EQ(state.repeated_steps, 2);
  EXPECT_EQ(state.dof_updates, 64);
}

TEST_F(Stepping, GivesUpAfterFourRepeats) {
  solver.longest_good_dt = 0.06;
  EXPECT_TRUE(step_to(10).ends_with("position (0.25, 0.5, 0): pressure is -1"));
  EXPECT_EQ(solver.attempts.size(), 5);
  EXPECT_EQ(state.step, 0);
}

TEST_F(Stepping, RefusesAStableStepThatIsNoPositiveNumber) {
  for (const double dt : {0., -1., std::nan(""), HUGE_VAL}) {
    solver.stable_dt = dt;
    EXPECT_NE(step_to(1), "");
  }
  EXPECT_TRUE(solver.attempts.empty());
}

TEST_F(Stepping, DoesNotCrawlWithEverShorterSteps) {
  while (step_to(10).empty()) {
    solver.stable_dt = std::pow(state.step + 1, -2);  // these never add up to 10
    ASSERT_LT(state.step, 10000);
  }
  EXPECT_TRUE(step_to(10).ends_with("at position (0.75, 0.5, 0)"));
}

TEST_F(Stepping, DoesNotCrawlTowardsATimeItCannotReach) {
  solver.wall = 1;
  while (step_to(1).empty()) ASSERT_LT(state.step, 100);
  EXPECT_LT(state.time, 1);
}

TEST(Schedule, ShortStepsAreNoCollapseIfTheyReachTheEnd) {
  EXPECT_FALSE(has_collapsed(1e-9, 1, 1, 1.001));
  EXPECT_FALSE(has_collapsed(1e-9, 1e-9, 0, 1));
  EXPECT_TRUE(has_collapsed(1e-20, 1e-20, 1, 2));
}

TEST(Schedule, OutputTimesAreMultiplesAndNoSums) {
  double time = 0;
  for (int k = 1; k < 1000; ++k) {
    time = next_output_time(time, time, 0.1, 100);
    ASSERT_EQ(time, k * 0.1);
  }
}

TEST(Schedule, NoOutputFallsARoundingErrorFromAnother) {
  EXPECT_EQ(next_output_time(0.6, 0.6, 0.3, 0.9), 0.9);  // 3 × 0.3 < 0.9
  EXPECT_EQ(next_output_time(0.3, 0.3, 0.1, 1), 0.4);    // 3 × 0.1 > 0.3, where an earlier job ended
}

TEST(Schedule, ListedTimesJoinTheMultiples) {
  const std::vector<double> listed{0, 1e-9, 1e-8, 1e-8, 0.15, 0.3, 0.45, 7};
  const auto times_with = [&](std::optional<double> every) {
    std::vector<double> times{0};
    while (times.back() < 0.45)
      times.push_back(next_output_time(times.back(), times.back(), every, 0.45, listed));
    return times;
  };
  EXPECT_EQ(times_with({}), (std::vector{0., 1e-9, 1e-8, 0.15, 0.3, 0.45}));
  EXPECT_EQ(times_with(0.1), (std::vector{0., 1e-9, 1e-8, 0.1, 0.15, 0.2, 0.3, 0.4, 0.45}));  // 3 × 0.1 > 0.3
  EXPECT_EQ(times_with(0.0999999999).size(), 9U);
}

TEST(Schedule, CheckpointsFallOncePerMultiple) {
  EXPECT_TRUE(passes_multiple(0.25, 0.3, 0.1));  // 0.3 / 0.1 < 3
  EXPECT_FALSE(passes_multiple(0.3, 0.35, 0.1));
}

}  // namespace
}  // namespace panta::app

// The tree of regions, against trying every region.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <random>

#include "panta/config/formula_bounds.hpp"
#include "panta/config/reader.hpp"
#include "panta/core/error.hpp"
#include "panta/initial/region_finder.hpp"

namespace panta::test {
namespace {

using initial::RegionFinder;

config::Case with_regions(const std::vector<std::string>& conditions) {
  std::string text =
      "domain: {lower: [-1, -1], upper: [1, 1]}\nmesh: {cells: [4, 4]}\nboundaries: {all: wall}\ntime: {end: "
      "0}\n"
      "material: {density: 1, eos: {type: ideal_gas, gamma: 1.4}}\ninitial:\n  - {pressure: 1}\n";
  for (const std::string& condition : conditions) text += "  - {pressure: 1, where: '" + condition + "'}\n";
  return config::parse_case(text, "regions.yaml");
}

std::vector<Vec3> random_points(double reach) {
  std::mt19937 random(1);
  std::uniform_real_distribution along(-reach, reach);
  std::vector<Vec3> points(4000);
  for (Vec3& point : points) point = {along(random), along(random), 0};
  return points;
}

/// Copies of a condition, in which {0} and {1} are x and y about a centre, and {2} a size for that many.
std::vector<std::string> scattered(const std::string& pattern, int count) {
  std::vector<std::string> conditions;
  conditions.reserve(count);
  const std::vector<Vec3> centres = random_points(0.9);
  for (int k = 0; k < count; ++k) {
    conditions.push_back(fmt::format(fmt::runtime(pattern), fmt::format("(x - ({}))", centres[k + 7][1]),
                                     fmt::format("(y - ({}))", centres[k][0]), 0.5 / std::sqrt(count)));
  }
  return conditions;
}

TEST(RegionFinder, FindsWhatTheCaseDoesAlsoWhereAConditionIsInvalid) {
  std::vector<std::string> conditions = scattered("{0}^2 + {1}^2 < {2}^2", 40);
  conditions.insert(conditions.begin() + 20,
                    {"x > 0.8 ? 0.5 : 0", "(y > 0.9) * sqrt(x + 0.95)", "abs(x + y) < 0.05"});
  const config::Case setup = with_regions(conditions);
  const RegionFinder finder(setup);
  const std::vector<Vec3> points = random_points(1.1);
  std::vector<int> regions;
  finder.find(points, regions);
  for (std::size_t i = 0; i < points.size(); ++i) {
    int expected = RegionFinder::invalid;
    try {
      expected = setup.region_at(points[i]);
    } catch (const Error&) {
      EXPECT_TRUE(points[i][0] > 0.8 || points[i][0] < -0.95 || points[i][1] > 0.9);
    }
    ASSERT_EQ(regions[i], expected);
    ASSERT_EQ(finder.region_at(points[i]), expected);
  }
}

TEST(RegionFinder, TriesFewOfManyRegions) {
  for (const char* pattern : {"{0}^2 + {1}^2 < {2}^2", "abs({0}) < {2} && abs({1}) < {2}", "abs({1}) < {2}^2",
                              "hypot({0}, {1}) < {2} * (1 + 0.2 * cos(5 * atan2({1}, {0})))",
                              "sqrt({0}^2 + 4 * {1}^2) / {2} <= 1"}) {
    const RegionFinder finder(with_regions(scattered(pattern, 300)));
    const std::vector<Vec3> points = random_points(1);
    std::size_t tried = 0;
    for (const Vec3& point : points) tried += finder.candidates_at(point).size();
    EXPECT_LT(tried, 3 * points.size()) << pattern;
  }
}

TEST(FormulaBounds, HoldEveryValue) {
  const std::vector<std::string> formulas{"x * y - x / y",
                                          "x^2 - y^3",
                                          "x^y",
                                          "abs(x)^2.5",
                                          "abs(x)^y",
                                          "sqrt(x) + log(y)",
                                          "exp(800 * x) * y",
                                          "min(x, y) * max(x, -y)",
                                          "x < y",
                                          "sqrt(x) <= y",
                                          "sqrt(x) < 2",
                                          "floor(4 * x) == 1",
                                          "floor(4 * x) != 1",
                                          "x > 0 && y < 0",
                                          "x >= 0 || log(y)",
                                          "x > y ? x : sqrt(y)",
                                          "not(x > 0)",
                                          "hypot(x, y)",
                                          "sin(9 * x) + cos(9 * y)",
                                          "atan2(y, x)",
                                          "tanh(x) - log10(y)",
                                          "cbrt(x) + erf(y)",
                                          "tan(3 * x)",
                                          "mod(x, 0.3)",
                                          "mod(x, y)",
                                          "sin(9 * x)",
                                          "cos(40 * x * y)",
                                          "abs(y) < 0.5 * sqrt(x) - x",
                                          "2 * x^0.5 + 1",
                                          "not(sqrt(x))",
                                          "min(sqrt(x), y) <= 2"};
  const config::Case setup = with_regions(formulas);
  const std::vector<Vec3> points = random_points(1);
  for (std::size_t k = 0; k < formulas.size(); ++k) {
    const PackFormula formula = setup.initial[k + 1].where.on_packs();
    for (std::size_t i = 0; i + 2 < points.size(); i += 3) {
      std::array<config::Interval, 4> box{};
      for (int d = 0; d < 2; ++d)
        box[d] = {points[i][d] - std::pow(points[i + 1][d], 4), points[i][d] + std::pow(points[i + 2][d], 4)};
      const config::Interval bounds = config::bounds_of(formula, box);
      const double value =
          lane(formula(std::array{Pack(points[i][0]), Pack(points[i][1]), Pack(0.), Pack(0.)}), 0);
      ASSERT_TRUE(std::isinf(bounds.lower) || (value >= bounds.lower && value <= bounds.upper))
          << formulas[k] << " at " << points[i][0] << ", " << points[i][1];
    }
  }
}

}  // namespace
}  // namespace panta::test

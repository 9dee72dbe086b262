// The separate pieces of a solid.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <numbers>
#include <random>

#include "panta/config/reader.hpp"
#include "panta/initial/grains.hpp"

namespace panta::initial {
namespace {

config::Case solid_in(const std::string& regions, const std::vector<std::string>& overrides = {}) {
  return config::parse_case(
      "domain: {lower: [0, 0], upper: [1, 1]}\nmesh: {cells: [20, 20]}\nscheme: {method: fv}\nfree_surface: "
      "{}\n"
      "materials: {a: {density: 1, youngs_modulus: 1, poisson_ratio: 0.3}}\nboundaries: {all: wall}\n"
      "time: {end: 1}\ninitial: " +
          regions,
      "grains.yaml", overrides);
}

int count_in(const std::string& regions, const std::vector<std::string>& overrides = {}) {
  return Grains(solid_in(regions, overrides), 0).count();
}

TEST(Grains, ACutOfAnyWidthAndAnglePartsTwoAndEachPointKeepsToItsSide) {
  std::mt19937 engine(1);
  std::uniform_real_distribution<double> uniform(0, 1);
  for (int trial = 0; trial < 20; ++trial) {
    const double angle = 2 * std::numbers::pi * uniform(engine), x = 0.4 + 0.2 * uniform(engine);
    const double half_width = 0.025 * std::pow(10, -2.5 * uniform(engine)), c = std::cos(angle),
                 s = std::sin(angle);
    const Grains grains(
        solid_in(fmt::format("[{{where: 'abs({} * (x - {}) + {} * (y - 0.5)) > {}'}}]", c, x, s, half_width)),
        0);
    ASSERT_EQ(grains.count(), 2) << angle << ' ' << half_width;
    const int above = grains.grain_at({x + 0.3 * c, 0.5 + 0.3 * s, 0});
    for (int point = 0; point < 100; ++point) {
      const double along = 0.6 * uniform(engine) - 0.3;
      const double height = (point % 2 == 0 ? 1 : -1) * (half_width + 0.01 * uniform(engine));
      const Vec3 position{x + height * c - along * s, 0.5 + height * s + along * c, 0};
      EXPECT_EQ(grains.grain_at(position) == above, height > 0) << angle << ' ' << half_width;
      EXPECT_TRUE(grains.bounds(grains.grain_at(position)).meets({position, position}));
    }
  }
}

/// Round numbers put some of its flanks on the lattice.
TEST(Grains, ANotchHasTwoFlanksAndAPartThatJoinsThem) {
  for (const double slope : {0., 0.3, 1.}) {
    for (const double half_width : {0.001, 0.00625, 0.02}) {
      const Grains grains(
          solid_in(fmt::format("[{{where: 'abs(y - 0.3 - {} * x) > {} || x > 0.4'}}]", slope, half_width)),
          0);
      ASSERT_GE(grains.count(), 3) << slope << ' ' << half_width;
      for (const double x : {0.02, 0.1, 0.2}) {
        const double middle = 0.3 + slope * x;
        EXPECT_NE(grains.grain_at({x, middle - 0.03, 0}), grains.grain_at({x, middle + 0.03, 0}));
      }
    }
  }
}

TEST(Grains, WhatTouchesInAPointIsApart) {
  EXPECT_EQ(count_in("[{where: 'hypot(x - 0.3, y - 0.5) < 0.2'}, {where: 'hypot(x - 0.7, y - 0.5) < 0.2'}]"),
            2);
}

TEST(Grains, WhatHoldsTogetherIsOne) {
  EXPECT_EQ(count_in("[{where: x < 0.5}, {where: x > 0.5}]"), 1);
  EXPECT_EQ(count_in("[{where: x + 0.3 * y < 0.61}, {where: x + 0.3 * y > 0.61}]"), 1);
  EXPECT_EQ(count_in("[{where: 'abs(y - 0.51) > 0.1 || x < 0.2'}]"), 1);
  EXPECT_EQ(count_in("[{where: 'abs(y - 0.51) > 0.002 || x < 0.9'}]"), 1);
  for (const double thickness : {0.2, 0.3, 0.5, 1.})
    EXPECT_EQ(count_in(fmt::format("[{{where: 'abs(hypot(x - 0.5, y - 0.5) - 0.4) < {}'}}]", thickness / 40)),
              1)
        << thickness;
}

TEST(Grains, PeriodicSidesAndBondsJoinThem) {
  const std::string ends = "[{material: a, where: abs(x - 0.5) > 0.2}]";
  const std::string glued = "[{material: b}, {material: a, where: abs(x - 0.5) > 0.2}]";
  const std::string glue = "materials.b={density: 1, youngs_modulus: 1, poisson_ratio: 0.3}";
  EXPECT_EQ(count_in(ends), 2);
  EXPECT_EQ(count_in(ends, {"boundaries.all=periodic"}), 1);
  EXPECT_EQ(count_in(ends, {"contact=[{between: [a, a], type: bonded}]"}), 1);
  EXPECT_EQ(count_in(glued, {glue}), 2);
  EXPECT_EQ(count_in(glued, {glue, "contact=[{between: [a, b], type: bonded}]"}), 1);
}

}  // namespace
}  // namespace panta::initial

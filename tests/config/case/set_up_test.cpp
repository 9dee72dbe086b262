// What Panta works out in the user's place, against the textbook; and the names in outputs.
#include <cmath>

#include "config/support.hpp"

namespace panta::config::test {
namespace {

model::PointState initial_at(const Case& c, const Vec3& point) {
  const StateFormulas& state = c.initial[c.region_at(point)].state;
  return state.at(point, 0, c.bodies[state.body].material);
}

void expect_same_when_resolved(const Case& c, const Vec3& point) {
  const Case again = parse_case(c.resolved, "resolved.yaml");
  EXPECT_EQ(again.resolved, c.resolved);
  EXPECT_EQ(changed_keys(c.resolved, again.resolved), Strings{});
  EXPECT_EQ(initial_at(again, point).pressure, initial_at(c, point).pressure);
  EXPECT_EQ(again.material.shear_speed, c.material.shear_speed);
}

TEST(SetUp, YoungsModulusGivesTheWaveSpeeds) {
  for (const std::string given : {"density: 7830", "from: steel_4340"}) {
    const Case c =
        with({"material={" + given + ", youngs_modulus: 200e9, poisson_ratio: 0.3}", "initial=[{}]"});
    const double shear = 7830 * square(c.material.shear_speed), bulk = c.material.modulus_at_rest();
    EXPECT_NEAR(9 * bulk * shear / (3 * bulk + shear), 200e9, 1);
    EXPECT_NEAR(bulk + 4 * shear / 3, 200e9 * 0.7 / (1.3 * 0.4), 1);
    expect_same_when_resolved(c, {});
  }
  expect_refused({"material.youngs_modulus=1", "material.poisson_ratio=0.3"}, {"takes the place of eos"});
  expect_refused({"material={density: 1, youngs_modulus: 1}"}, {"material.poisson_ratio", "missing"});
  expect_refused({"material={density: 1, youngs_modulus: 1, poisson_ratio: 0.5}"}, {"below 0.5"});
  expect_refused({"material.poisson_ratio=0.3"}, {"needs a youngs_modulus"});
  expect_refused({"material.eos=null"}, {"material.eos", "missing"});
}

TEST(SetUp, AnIsothermalAtmosphereFallsExponentially) {
  const Case c =
      with({"gravity=[0, -0.4]", "ambient_pressure=3", "initial=[{pressure: hydrostatic, temperature: 2}]"});
  for (const double y : {0., 0.77, 2.})
    EXPECT_NEAR(initial_at(c, {0, y, 0}).pressure, 3 * std::exp((2 - y) / 2), 1e-7);
  expect_same_when_resolved(c, {0, 1, 0});
}

TEST(SetUp, LayersAddUpAndABubbleTakesThePressureAroundIt) {
  const Case c =
      with({"material=null", "gravity=[0, -10]", "ambient_pressure=1e5", "materials.air=air",
            "materials.oil={density: 800, eos: {type: stiffened_gas, gamma: 4, stiffness: 1e8}}",
            "materials.rock={density: 2500, youngs_modulus: 3e7, poisson_ratio: 0.25}",
            ("initial=[{material: air, density: 1, pressure: hydrostatic},"
             " {material: oil, where: y < 1.7, pressure: hydrostatic},"
             " {material: rock, where: y < 0.3, pressure: hydrostatic},"
             " {material: air, where: x^2 + (y - 1)^2 < 0.01, density: 1, pressure: hydrostatic}]")});
  EXPECT_NEAR(initial_at(c, {0, 0.5, 0}).pressure, 1e5 + 3 + 8000 * 1.2, 1e-4);
  EXPECT_NEAR(initial_at(c, {0, 1, 0}).pressure, 1e5 + 3 + 8000 * 0.6 + 1, 1);
  const model::PointState rock = initial_at(c, {0.5, 0, 0});
  EXPECT_NEAR(rock.density, 2500 * (1 + rock.pressure / 2e7), 0.2);
  EXPECT_NEAR(rock.pressure, 1e5 + 3 + 8000 * 1.4 + 3 * rock.density, 3);
  EXPECT_NEAR(c.bodies[2].material.temperature(rock.density, rock.pressure), 1, 1e-6);
}

TEST(SetUp, HydrostaticFollowsASlantedGravityFromAFreeSurface) {
  const Case c = with({"material={density: 1000, eos: {type: stiffened_gas, gamma: 4, stiffness: 1e8}}",
                       "free_surface={}", "gravity=[3, -4]",
                       "initial=[{where: 4 * y - 3 * x < 5, pressure: hydrostatic}]"});
  EXPECT_NEAR(initial_at(c, {1, 0, 0}).pressure, 8000, 1e-4);
}

TEST(SetUp, HydrostaticIsRefusedWhereItMeansNothing) {
  const std::string region = "initial=[{pressure: hydrostatic}]";
  expect_refused({region}, {"initial.0.pressure", "needs gravity"});
  expect_refused({region, "gravity=[0, -1]"}, {"ambient_pressure"});
  expect_refused({region, "gravity=[0, -1]", "boundaries.all=periodic"}, {"periodic sides along gravity"});
}

TEST(SetUp, AShockInAGasHasTheRatiosOfTheTables) {
  const Case c =
      with({"initial=[{density: 1.4, pressure: 1, velocity: [0, 1]}, {where: x < 0, shock: {mach: 2, "
            "direction: [3, 4]}}]"});
  const model::PointState behind = initial_at(c, {-0.5, 1, 0});
  EXPECT_NEAR(behind.pressure, 4.5, 1e-12);
  EXPECT_NEAR(behind.density, 1.4 * 8 / 3, 1e-12);
  EXPECT_NEAR(behind.velocity[0], 0.6 * 1.25, 1e-12);
  EXPECT_NEAR(behind.velocity[1], 1 + 0.8 * 1.25, 1e-12);
  EXPECT_NE(c.choices.at(0).find("the pressure 4.5 "), std::string::npos);
  expect_same_when_resolved(c, {-0.5, 1, 0});
}

TEST(SetUp, AShockInALiquidLiesOnItsHugoniot) {
  const Case c = with({"material.eos={type: mie_gruneisen, sound_speed: 1500, gamma: 0.5, slope: 2}",
                       "initial=[{}, {where: x < 0, shock: {mach: 1.4, direction: [1, 0]}}]"});
  EXPECT_NEAR(initial_at(c, {-0.5, 1, 0}).velocity[0], 0.4 * 1500 / 2, 1e-8);
}

TEST(SetUp, AShockNeedsAUniformFluid) {
  const std::string shock = "{where: x < 0, shock: {mach: 2, direction: [1, 0]}";
  expect_refused({"initial=[{pressure: 2 + x}, " + shock + "}]"}, {"initial.1.shock", "varies"});
  expect_refused({"initial=[{pressure: 1}, {where: y < 1, pressure: 2}, " + shock + "}]"},
                 {"both lie under"});
  expect_refused({"initial=[{pressure: 1, where: x > 0}, " + shock + "}]"}, {"needs an earlier region"});
  expect_refused({"initial=[{pressure: 1}, " + shock + ", density: 2}]"},
                 {"initial.1.density", "does not go with"});
  expect_refused({"initial=[{pressure: 1}, " + shock + "}]", "material.shear_speed=1"}, {"in a solid"});
}

TEST(SetUp, TheChosenWavesFollowTheSpeedOfSound) {
  const Strings air{"material={from: air, viscosity: 1.85e-5, heat: {conductivity: 0.0262}}",
                    "initial=[{pressure: 101325}]"};
  const Case c = with(air);
  EXPECT_NEAR(c.material.shear_speed, 346. / 2, 1);
  EXPECT_NEAR(c.material.heat_speed * std::sqrt(298 / 717.6) / 1.1845, 346. / 20, 0.1);
  EXPECT_EQ(c.choices.at(0), "material.shear_speed is chosen as 173");
  EXPECT_EQ(c.warnings, Strings{});
  expect_same_when_resolved(c, {});
  EXPECT_EQ(with({air[0], air[1], "time.end=1e3"}).material.shear_speed, c.material.shear_speed);
  EXPECT_EQ(with({"material.viscosity=8"}).material.shear_speed, 200);  // a hundred times ν over the width
}

TEST(Outputs, AFieldThatTheCaseLacksIsRefusedByName) {
  expect_refused({"output.fields=[displacement]"}, {"displacement", "a solid"});
  expect_refused({"output.integrals.w=plastic_work"}, {"output.integrals.w", "plasticity.type"});
  expect_refused({"scheme={method: fv, degree: 0}", "exact.vorticity_z=0"}, {"scheme.degree 0"});
  expect_refused({"output.derived.a=presure"}, {"did you mean 'pressure'"});
  expect_refused({"output.derived.a=velocity"}, {"such as velocity_x"});
  expect_refused({"output.derived={a: b, b: 1}"}, {"output.derived.a", "comes only later"});
  expect_refused({"output.derived.mach=1"}, {"another field"});
  expect_refused({"output.derived.alpha_c=1"}, {"another field"});
  expect_refused({"constants.mach=2", "output.derived.a=mach"}, {"both a field and"});
  expect_refused({"output.integrals.a=normal_x"}, {"'over'"});
  expect_refused({"output.integrals.a={of: 1, over: z_lower}"}, {"z_lower"});
  expect_refused({"output.surfaces=[material]"}, {"sharp surface"});
  expect_refused({"output.derived.a=x", "output.peaks=[a]"}, {"a peak of a is not supported"});
  expect_refused({"output.peaks=[stress, velocity]"}, {"need 12 numbers", "room to carry 10"});
  expect_refused({"output.tracers.a={from: [0, 0], to: [1, 1], points: [2, 2, 2]}"}, {"points", "needs 2"});
}

TEST(Outputs, OnlyWhatIsAskedForIsCarried) {
  EXPECT_EQ(with({"material.shear_speed=1", "output.fields=[strain, mach]"}).material.scalars, 0);
  EXPECT_EQ(with({"material.shear_speed=1", "output.derived.u=displacement_x"}).material.scalars, 2);
}

}  // namespace
}  // namespace panta::config::test

// Several materials, and the contacts between them.
#include "config/support.hpp"

namespace panta::config::test {
namespace {

Strings air_and_steel(const Strings& more) {
  Strings overrides{
      "material=null", "materials.air={density: 1.2, eos: {type: ideal_gas, gamma: 1.4}}",
      "materials.steel={density: 7800, shear_speed: 3000, eos: {type: stiffened_gas, gamma: 4, stiffness: "
      "4e10}}",
      "initial=[{material: air, pressure: 1e5}, {material: steel, where: x > 0, pressure: 1e5}]"};
  overrides.insert(overrides.end(), more.begin(), more.end());
  return overrides;
}

TEST(Bodies, EachRegionTakesItsOwnDefaults) {
  const Case c = with(air_and_steel({}));
  EXPECT_EQ(c.initial[1].state.body, 1);
  EXPECT_EQ(c.initial[1].state.density({}, 0), 7800);
  EXPECT_EQ(c.fields().back().name, "material");
  EXPECT_EQ(c.warnings, Strings{});
  EXPECT_EQ(parse_case(c.resolved, "resolved.yaml").resolved, c.resolved);
}

const std::string paddle = "obstacles.paddle={where: x > 0, angular_velocity: 2*t, centre: [5, 1]}";

TEST(Bodies, AnObstacleTurnsAboutZIn2D) {
  const Case given = with({paddle}), c = parse_case(given.resolved, "resolved.yaml");
  EXPECT_EQ(c.resolved, given.resolved);
  const Body& body = c.bodies[1];
  EXPECT_TRUE(body.turns() && body.moves());
  EXPECT_EQ(body.angular_velocity_at(3), (Vec3{0, 0, 6}));
  EXPECT_EQ(body.centre, (Vec3{5, 1, 0}));
  EXPECT_EQ(body.where({1, 0, 0}, 0), 1);
  EXPECT_EQ(with({paddle, "obstacles.paddle.angular_velocity=[0, 0, 4]"}).bodies[1].angular_velocity_at(0)[2],
            4);
  EXPECT_FALSE(with({paddle, "obstacles.paddle.angular_velocity=0"}).bodies[1].moves());
  EXPECT_TRUE(is_refused(
      [] {
        with({paddle, "obstacles.paddle.angular_velocity=1/t"}).bodies[1].angular_velocity_at(0);
      },
      {"obstacles.paddle.angular_velocity is not finite"}));
}

TEST(Bodies, TurningIsRefusedWhereItHasNoMeaning) {
  expect_refused({paddle, "obstacles.paddle.centre=null"}, {"paddle.centre", "is missing"});
  expect_refused({paddle, "obstacles.paddle.centre=1"}, {"paddle.centre", "needs 2 values"});
  expect_refused({paddle, "obstacles.paddle.angular_velocity=[1, 0, 0]"}, {"is about z"});
  expect_refused({paddle, "obstacles.paddle.angular_velocity=x"}, {"t only"});

  expect_refused({paddle, "domain.geometry=axisymmetric"}, {"angular_velocity", "planar"});
  expect_refused({paddle, "domain={lower: [0], upper: [1]}", "mesh.cells=[4]"}, {"2D or 3D"});
  expect_refused({paddle, "domain={lower: [0, 0, 0], upper: [1, 1, 1]}", "mesh.cells=[4, 4, 4]"},
                 {"3 values in 3D"});
}

TEST(Bodies, SlideUnlessOneIsViscous) {
  EXPECT_FALSE(with(air_and_steel({})).contacts[0][1].is_bonded);
  EXPECT_TRUE(with(air_and_steel({"materials.air.shear_speed=100", "materials.air.viscosity=2e-5"}))
                  .contacts[1][0]
                  .is_bonded);
  EXPECT_EQ(with(air_and_steel({"contact=[{between: [steel, air], type: friction, coefficient: 0.2}]"}))
                .contacts[0][1]
                .friction,
            0.2);
}

TEST(Bodies, MistakesAreNamed) {
  expect_refused(air_and_steel({"initial.1.material=null"}),
                 {"initial.1.material", "is missing", "air, steel"});
  expect_refused(air_and_steel({"initial.1.material=steal"}), {"unknown material 'steal'", "'steel'"});
  expect_refused(air_and_steel({"initial.1=null"}), {"materials.steel", "is unused"});
  expect_refused(air_and_steel({"contact=[{between: [air, steel], type: slide}]",
                                "contact.1={between: [steel, air], type: bonded}"}),
                 {"contact.1", "given twice"});
  expect_refused(air_and_steel({"contact=[{between: [air, air], type: slide}]"}), {"a fluid twice"});
  expect_refused(air_and_steel({"free_surface.treatment=diffuse"}), {"several materials", "diffuse"});
  expect_refused({"boundaries.all=rigid", "mesh.type=voronoi"}, {"rigid wall", "voronoi"});
}

TEST(Bodies, APressureThatIsNotTakenOverDrawsAWarning) {
  const Strings beside_void{"initial.0.where=x > 0.5", "initial.1.where=x < 0.5 && y < 1", "free_surface={}"};
  Strings forgotten = air_and_steel(beside_void), meant = forgotten;
  forgotten.emplace_back("initial.1.pressure=null");
  meant.emplace_back("initial.1.pressure=0");
  EXPECT_NE(with(forgotten).warnings.at(0).find("steel starts at the default"), std::string::npos);
  EXPECT_EQ(with(meant).warnings, Strings{});
}

}  // namespace
}  // namespace panta::config::test

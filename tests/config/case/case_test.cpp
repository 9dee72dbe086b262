// What each key means once it has reached the Case.
#include <cmath>

#include "config/support.hpp"

namespace panta::config::test {
namespace {

constexpr double never = model::Material::never;

model::PointState initial_state(const Case& c, const Vec3& position = {}) {
  return c.initial[c.region_at(position)].state.at(position, 0, c.material);
}

TEST(Case, Defaults) {
  const Case c = parse_case(base_case, "some/folder.d/box.2.yaml");
  EXPECT_EQ(c.name, "box.2");
  EXPECT_EQ(c.domain.dimension, 2);
  EXPECT_EQ(c.domain.lower, (Vec3{-1, 0, 0}));
  EXPECT_EQ(c.domain.upper, (Vec3{1, 2, 0}));
  EXPECT_EQ(c.mesh.cells, (std::array{10, 20, 1}));
  EXPECT_TRUE(c.scheme.method == Scheme::Method::dg && c.scheme.degree == 3 && c.scheme.limiter);
  EXPECT_TRUE(c.material.shear_speed == 0 && c.material.heat_speed == 0);
  EXPECT_TRUE(c.material.reference.heat_capacity == 1 && c.material.reference.temperature == 1);
  EXPECT_TRUE(c.time.end == 0.5 && c.time.cfl == 0.9 && !c.time.max_steps);
  EXPECT_TRUE(c.output.snapshots && !c.output.every);
  EXPECT_EQ(c.output.fields.size(),
            model::field_groups.size() - 4);  // none of those that only some laws have
  EXPECT_TRUE(!c.checkpoint.every && c.checkpoint.every_wall == 1800 && c.checkpoint.keep == 2);
  EXPECT_EQ(c.warnings, Strings{});
}

TEST(Case, NameIsSafeForAFolder) {
  for (const char* path : {"..yaml", "...yaml", "dir/.yaml"})
    EXPECT_EQ(parse_case(base_case, path).name, "case");
}

TEST(Case, DegreeFollowsTheMethod) {
  const Case c = with({"scheme.method=fv", "scheme.limiter=false"});
  EXPECT_TRUE(c.scheme.method == Scheme::Method::fv && c.scheme.degree == 2 && !c.scheme.limiter);
  EXPECT_EQ(with({"scheme={method: fv, degree: 0}"}).scheme.degree, 0);
  EXPECT_EQ(with({"scheme.degree=7"}).scheme.degree, 7);
  expect_refused({"scheme.degree=0"}, {"scheme.degree", "1 to 7"});
  expect_refused({"scheme={method: fv, degree: 5}"}, {"scheme.degree", "0 to 4"});
}

TEST(Case, OneAndThreeDimensions) {
  const Case line = with({"domain={lower: 0, upper: 1}", "mesh.cells=0.3/0.1", "initial.0.velocity=2"});
  EXPECT_EQ(line.mesh.cells, (std::array{3, 1, 1}));
  EXPECT_EQ(initial_state(line).velocity, (Vec3{2, 0, 0}));
  EXPECT_TRUE(line.boundaries[2].type == Boundary::Type::periodic);
  const Case box = with({"domain.lower.2=0", "domain.upper.2=1", "mesh.cells.2=4", "gravity=[0, 0, -9]"});
  EXPECT_EQ(box.mesh.cells, (std::array{10, 20, 4}));
  EXPECT_EQ(box.gravity, (Vec3{0, 0, -9}));
  EXPECT_TRUE(box.boundaries[5].type == Boundary::Type::wall);
}

TEST(Material, EquationsOfState) {
  EXPECT_EQ(std::get<model::IdealGas>(with({"material.eos.gamma=5/3"}).material.eos).gamma, 5. / 3);
  const auto gas = std::get<model::StiffenedGas>(
      with({"material.eos={type: stiffened_gas, gamma: 2, stiffness: 7}"}).material.eos);
  EXPECT_TRUE(gas.gamma == 2 && gas.stiffness == 7);
  const auto solid = std::get<model::MieGruneisen>(
      with({"material.eos={type: mie_gruneisen, slope: 1.5, gamma: 2, sound_speed: 3}"}).material.eos);
  // At η = ½, p = ρ0 (Γ0 e + c0² η (1 − ½ Γ0 η) / (1 − s η)²).
  EXPECT_DOUBLE_EQ(solid.pressure(model::Reference{}, model::Density<double>{2, 0.5}, 5.), 2 * 5 + 9 * 4);
}

TEST(Material, StrainRelaxation) {
  const auto material = [](const std::string& law) {
    return with({"material.shear_speed=5", "material." + law}).material;
  };
  EXPECT_DOUBLE_EQ(material("viscosity=mu").strain_relaxation_time, 6e-3 / (2 * 25));
  EXPECT_EQ(material("relaxation_time=0.25").strain_relaxation_time, 0.25);
  for (const char* inviscid : {"viscosity=0", "relaxation_time=0"})
    EXPECT_EQ(material(inviscid).shear_speed, 0);
  for (const char* elastic : {"relaxation_time=.inf", "viscosity=null"}) {
    EXPECT_TRUE(material(elastic).shear_speed == 5 && material(elastic).strain_relaxation_time == never);
  }
  const auto plasticity = material("plasticity={yield_stress: 3, exponent: 100, time: 4}").plasticity.value();
  EXPECT_TRUE(plasticity.yield_stress == 3 && plasticity.exponent == 100 && plasticity.time == 4);
}

TEST(Material, HeatConduction) {
  const auto material = [](const std::string& heat) { return with({"material.heat=" + heat}).material; };
  const auto fourier = material("{wave_speed: 3, conductivity: 0.5, reference_temperature: 7}");
  EXPECT_DOUBLE_EQ(fourier.thermal_relaxation_time, 0.5 * 2 / (9 * 7));
  EXPECT_TRUE(fourier.heat_speed == 3 && fourier.reference.temperature == 7);
  EXPECT_TRUE(material("{wave_speed: 3}").heat_speed == 3 &&
              material("{wave_speed: 3}").thermal_relaxation_time == never);
  EXPECT_EQ(material("{wave_speed: 3, conductivity: 0}").heat_speed, 0);
  EXPECT_EQ(material("{wave_speed: 0, reference_temperature: 300}").reference.temperature, 300);
}

TEST(Material, RefusesNonsense) {
  for (const std::string law : {"relaxation_time=1", "plasticity={yield_stress: 1, exponent: 1, time: 1}"}) {
    expect_refused({"material." + law}, {"needs material.shear_speed"});
  }
  expect_refused({"material.viscosity=0", "material.relaxation_time=1"},
                 {"only one of viscosity and relaxation_time"});
  expect_refused({"material.viscosity=1", "material.shear_speed=0"}, {"needs material.shear_speed"});
  expect_refused({"material.heat={conductivity: 1, wave_speed: 0}"}, {"needs material.heat.wave_speed"});
  expect_refused({"material.shear_speed=1e200", "material.viscosity=1"},
                 {"material.viscosity", "double precision"});
  expect_refused({"material.eos.gamma=1"}, {"material.eos.gamma", "> 1"});
  expect_refused({"material.eos.stiffness=1"}, {"does not go with type: ideal_gas"});
}

TEST(Warnings, ShearSpeedTooLowForTheViscousLimit) {
  // With ν = 0.05, the end time asks for c_s = 1, and the domain for 0.25.
  const auto warnings = [](const std::string& speed, const std::string& end) {
    return with({"material.viscosity=0.1", "material.shear_speed=" + speed, "time.end=" + end}).warnings;
  };
  EXPECT_NE(warnings("0.9", "0.5").at(0).find("material.shear_speed: 0.9 is too low"), std::string::npos);
  EXPECT_EQ(warnings("1.1", "0.5"), Strings{});
  EXPECT_EQ(warnings("0.2", "1000").size(), 1U);
  EXPECT_EQ(warnings("0.3", "0"), Strings{});
}

TEST(Warnings, NoSlipNeedsShearStress) {
  EXPECT_NE(with({"boundaries.all=no_slip"}).warnings.at(0).find("inviscid"), std::string::npos);
  EXPECT_EQ(with({"boundaries.all=no_slip", "material.shear_speed=1"}).warnings, Strings{});
}

TEST(Warnings, ConductionNeedsAnIsothermalSoundSpeed) {
  const auto warnings = [](const std::string& heat_capacity) {
    return with({"material.eos={type: mie_gruneisen, sound_speed: 1, gamma: 2, slope: 1}",
                 "material.heat={wave_speed: 1}", "material.heat_capacity=" + heat_capacity})
        .warnings;
  };
  EXPECT_NE(warnings("0.26").at(0).find("constant temperature"), std::string::npos);
  EXPECT_EQ(warnings("0.24"), Strings{});
}

TEST(Warnings, UnstableStepAndUnusedOverride) {
  EXPECT_NE(with({"time.cfl=5"}).warnings.at(0).find("time.cfl"), std::string::npos);
  EXPECT_EQ(with({"time.cfl=1"}).warnings, Strings{});
  EXPECT_NE(with({"constants.nu=1"}).warnings.at(0).find("constants.nu"), std::string::npos);
  EXPECT_EQ(with({"constants.nu=1", "time.end=nu"}).warnings, Strings{});
}

TEST(Boundary, HeatConductionNeedsAPositiveTemperature) {
  expect_refused({"material.eos={type: mie_gruneisen, sound_speed: 10, gamma: 1, slope: 1}",
                  "material.heat={wave_speed: 1}", "boundaries.all={type: state, density: 2.4, pressure: 0}"},
                 {"boundaries.all.pressure", "temperature is not positive"});
}

TEST(Initial, LaterRegionsReplaceEarlierOnesWhole) {
  const Case c = with({"initial.0.velocity=[1, 2]", "initial.1={where: x > 0, pressure: 5 + y}"});
  EXPECT_EQ(initial_state(c, {-0.5, 1, 0}).velocity, (Vec3{1, 2, 0}));
  const auto right = initial_state(c, {0.5, 1, 0});
  EXPECT_TRUE(right.density == 2 && right.pressure == 6 && right.velocity == Vec3{});
  EXPECT_TRUE(c.initial[0].state.is_constant() && !c.initial[1].state.is_constant());
}

TEST(Initial, Distortion) {
  EXPECT_DOUBLE_EQ(initial_state(with({"initial.0.density=16"})).distortion[2][2], 2);
  EXPECT_EQ(initial_state(with({"initial.0.distortion=identity"})).distortion,
            model::PointState{}.distortion);
  const Case sheared = with({"initial.0.distortion=[[1, x, 0], [0, 2, 0], [0, 0, 3]]"});
  EXPECT_EQ(initial_state(sheared, {0.5, 0, 0}).distortion, (Mat3{{{1, 0.5, 0}, {0, 2, 0}, {0, 0, 3}}}));
  EXPECT_TRUE(sheared.initial[0].state.is_planar() && !sheared.initial[0].state.is_constant());
}

TEST(Initial, MotionOrShearOutOfThePlane) {
  for (const std::string entry : {"velocity.2", "thermal_impulse.2", "distortion.0.2", "distortion.1.2",
                                  "distortion.2.0", "distortion.2.1"}) {
    const Case c =
        with({"initial.0={pressure: 1, velocity: [1, 1], thermal_impulse: [1, 1], distortion: [[1, 0, 0], "
              "[0, 1, 0], [0, 0, 1]]}",
              "initial.0." + entry + "=x"});
    EXPECT_FALSE(c.initial[0].state.is_planar()) << entry;
  }
}

TEST(Initial, BadDataAreReportedWithTheirPlace) {
  const auto expect_bad = [](const std::string& line, const Strings& parts) {
    const Case c = parse_case(edited("pressure: 3", line), "case.yaml");
    EXPECT_TRUE(is_refused([&] { initial_state(c, {-0.5, 1, 0}); }, parts));
  };
  expect_bad("pressure: sqrt(x)", {"case.yaml:9: initial.0.pressure", "NaN", "(-0.5, 1, 0)"});
  expect_bad("pressure: x", {"case.yaml:9: initial.0.pressure", "-0.5", "no sound speed"});
  expect_bad("pressure: 1\n    velocity: [0, 1/(y - 1)]", {"case.yaml:10: initial.0.velocity", "inf"});
  expect_bad("pressure: 1\n    distortion: [[x, 0, 0], [0, 1, 0], [0, 0, 1]]", {"determinant -0.5"});
  expect_bad("pressure: 1\n    where: x > 0", {"case.yaml:7: initial", "no region covers", "(-0.5, 1, 0)"});
  expect_bad("pressure: 1\n    where: x - 0.25", {"case.yaml:10: initial.0.where", "must be a condition"});
  EXPECT_TRUE(
      is_refused([] { initial_state(with({"initial.0.density=x"})); }, {"initial.0.density", "positive"}));
}

TEST(Initial, BadUniformDataAreRefusedAtOnce) {
  expect_text_refused(edited("density: 1", "density: -1"), {"case.yaml:8: initial.0.density", "> 0"});
  expect_refused({"initial.0.pressure=null"}, {"case.yaml:8: initial.0.pressure", "no sound speed"});
  expect_refused({"initial.0.velocity=1"}, {"[1, 0]"});
  expect_refused({"initial=[]"}, {"initial"});
  EXPECT_EQ(initial_state(with({"initial.0.velocity=0"})).velocity, Vec3{});
}

TEST(Boundaries, SidesOverrideAll) {
  using Type = Boundary::Type;
  const Case c =
      with({"boundaries={all: no_slip, x_lower: {type: state, pressure: 1 + t}, x_upper: {type: open}}",
            "boundaries.y_upper=no_slip", "boundaries.y_upper.velocity=[sqrt(t), 0]"});
  EXPECT_TRUE(c.boundaries[0].type == Type::state && c.boundaries[1].type == Type::open &&
              c.boundaries[2].type == Type::no_slip);
  EXPECT_EQ(c.boundaries[0].state.at({}, 2, c.material).pressure, 3);
  EXPECT_EQ(c.boundaries[2].wall_velocity_at({}, 4), Vec3{});
  EXPECT_EQ(c.boundaries[3].wall_velocity_at({}, 4), (Vec3{2, 0, 0}));
  EXPECT_TRUE(is_refused([&] { c.boundaries[3].wall_velocity_at({}, -1); },
                         {"boundaries.y_upper.velocity", "t = -1"}));
}

TEST(Boundaries, RefusesGapsAndHalfPeriodicPairs) {
  expect_refused({"boundaries={x_lower: wall, x_upper: wall, y_lower: wall}"}, {"y_upper has no condition"});
  expect_refused({"boundaries.y_upper=periodic"}, {"y_upper is periodic but y_lower is wall"});
  expect_refused({"boundaries={all: periodic, x_upper: open}"},
                 {"boundaries.x_upper", "x_lower is periodic"});
  expect_refused({"boundaries.z_lower=wall"}, {"boundaries.z_lower", "2D"});
}

TEST(Output, FieldsProbesAndLines) {
  const Case c = with({"output={every: 0.1, snapshots: false, fields: [stress_xy, density, stress]}",
                       "output.probes.edge-1=[0.1*3/0.3, 2, 0]",
                       "output.lines.cut={from: [-1, 0], to: [1, 1], points: 5}", "exact.velocity_y=x*t",
                       "checkpoint={every: 2, every_wall: '01:02:03', keep: 5}", "time.max_steps=1e12"});
  ASSERT_EQ(c.output.fields.size(), 2U);
  EXPECT_TRUE(c.output.fields[0].name == "density" && c.output.fields[1].name == "stress");
  EXPECT_TRUE(c.output.every == 0.1 && !c.output.snapshots);
  EXPECT_TRUE(c.output.probes.at(0).name == "edge-1" && c.output.probes[0].position == (Vec3{1, 2, 0}));
  const Line& line = c.output.lines.at(0);
  EXPECT_TRUE(line.name == "cut" && line.from == (Vec3{-1, 0, 0}) && line.to == (Vec3{1, 1, 0}) &&
              line.points == 5);
  EXPECT_TRUE(c.exact.at(0).field == model::field::velocity.first + 1 &&
              c.exact[0].formula({2, 0, 0}, 3) == 6);
  EXPECT_TRUE(c.checkpoint.every == 2. && c.checkpoint.every_wall == 3723 && c.checkpoint.keep == 5);
  EXPECT_EQ(c.time.max_steps.value(), 1'000'000'000'000);
}

TEST(Output, RefusesPointsOutsideAndUnsafeNames) {
  expect_refused({"output.probes.p=[0, 2.001]"}, {"output.probes.p", "y = 2.001 is outside"});
  expect_refused({"output.lines.l={from: [0, 0], to: [-2, 0]}"}, {"output.lines.l.to", "outside"});
  expect_refused({"output.probes.p=[0]"}, {"needs 2 values"});
  expect_refused({"output.probes.p=[0, 0, 5]"}, {"needs 2 values"});
  for (const std::string name : {"../up", "/root", "..", "", "a,b", "a b", "a\\n", "a\\0", "-rf"}) {
    expect_refused({"output.probes={\"" + name + "\": [0, 0]}"}, {"names a file"});
  }
  expect_refused({"output.lines={a/b: {from: [0, 0], to: [1, 1]}}"}, {"names a file"});
}

TEST(Domain, RefusesNonsense) {
  expect_refused({"domain.upper=[1, 0]"}, {"domain.upper", "y runs from 0 to 0"});
  expect_refused({"domain.upper=[1, 2, 3]"}, {"domain.upper", "needs 2 values"});
  expect_refused({"mesh.cells=10"}, {"mesh.cells", "needs 2 values"});
  expect_refused({"mesh.cells=[1e9, 1e9]"}, {"cannot fit in memory"});
  expect_refused({"domain={lower: [1e15, 0], upper: [1e15 + 1, 1]}"}, {"round-off"});
  expect_refused({"gravity=[-9.81]"}, {"gravity", "needs 2 values"});
}

TEST(Duration, HoursMinutesSeconds) {
  EXPECT_EQ(parse_duration("100:08:09"), 360489);
  EXPECT_EQ(parse_duration("2-01:00:00.5"), 49 * 3600 + 0.5);
  for (const char* text :
       {"", "90", "10:00", "-1:00:00", "1:60:00", "1:1:1s", "1.5:00:00", "::", "0:0:nan"}) {
    EXPECT_TRUE(is_refused([&] { parse_duration(text); }, {"HH:MM:SS"})) << text;
  }
}

}  // namespace
}  // namespace panta::config::test

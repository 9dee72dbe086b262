// What every scheme must do, in any material and at any boundary.
#include <atomic>
#include <cstdlib>

#include "cartesian/simulation.hpp"

namespace {
std::atomic<long> allocations{0};
}

// Packs come from the aligned forms, and everything else from these.
[[gnu::noinline]] void* operator new(std::size_t size) {
  ++allocations;
  return std::malloc(size);
}
[[gnu::noinline]] void* operator new(std::size_t size, std::align_val_t alignment) {
  ++allocations;
  return std::aligned_alloc(static_cast<std::size_t>(alignment), size);
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

namespace panta::cartesian {
namespace {

const Overrides viscous{"material.shear_speed=0.7", "material.viscosity=1e-3"};
const Overrides conducting{"material.heat={wave_speed: 0.6, conductivity: 1e-3}"};
const Overrides one_dimension{"domain={lower: [0], upper: [1]}", "mesh.cells=[16]"};

/// Thousands of tiny steps are slow on more ranks than cores.
bool has_several_ranks() { return parallel::Communicator().size() > 1; }

class EachMethod : public testing::TestWithParam<std::string> {
 protected:
  Overrides method{"scheme.method=" + GetParam()};
  bool is_dg = GetParam() == "dg";
  /// `cells` in x and y for DG, and three times as many for finite volumes.
  Overrides mesh(int x, int y = 0) const {
    const int factor = is_dg ? 1 : 3;
    return method + Overrides{"mesh.cells=[" + std::to_string(factor * x) +
                              (y > 0 ? "," + std::to_string(factor * y) : "") + "]"};
  }
};
INSTANTIATE_TEST_SUITE_P(Cartesian, EachMethod, testing::Values("dg", "fv"));

TEST_P(EachMethod, EachReducedSystemAgreesWithTheFullOne) {
  for (const Overrides& material :
       {Overrides{}, viscous, conducting, viscous + conducting, Overrides{"material.shear_speed=0.7"}}) {
    for (const char* flux : {"scheme.flux=rusanov", "scheme.flux=contact"}) {
      const Overrides all = mesh(5, 4) + material + Overrides{flux, "time.end=0.05"};
      // With α a finite volume keeps all its damping in slow flow.
      const bool is_solid = material == Overrides{"material.shear_speed=0.7"};
      Simulation reduced(all), full(all, model::VariableSet{.has_alpha = is_dg || is_solid});
      const solver::Sample expected = full.run().at({0.33, 0.71}), found = reduced.run().at({0.33, 0.71});
      const bool has_distortion = reduced->description().find("GPR") != std::string::npos;
      for (int k = 0; k < model::field_count; ++k) {
        if (!has_distortion && model::field_name(k).starts_with("distortion")) continue;
        EXPECT_NEAR(found[k], expected[k], 1e-9) << model::field_name(k) << " in " << reduced->description();
      }
    }
  }
}

TEST_P(EachMethod, ATwoDimensionalFlowIsTheSameInAnyPlaneOfThree) {
  const Overrides common = method + viscous + conducting + Overrides{"time.end=0.03"};
  Simulation plane(common + Overrides{"domain={lower: [0, 0, 0], upper: [1, 1, 1]}", "mesh.cells=[5, 4, 1]"});
  Simulation turned(common +
                    Overrides{"domain={lower: [0, 0, 0], upper: [1, 1, 1]}", "mesh.cells=[4, 1, 5]",
                              "initial.0={density: 1 + 0.1*sin(2*pi*(z + x)), pressure: 1 + 0.1*cos(2*pi*z), "
                              "velocity: [0.2*cos(2*pi*z), 0, 0.3*sin(2*pi*x)]}"});
  plane.run();
  turned.run();
  // WENO sweeps the directions in a fixed order, which its nonlinear weights can tell.
  const double tolerance = is_dg ? 1e-11 : 5e-3;
  EXPECT_NEAR(plane.at({0.3, 0.6, 0.5}, "velocity_x"), turned.at({0.6, 0.5, 0.3}, "velocity_z"), tolerance);
  EXPECT_NEAR(plane.at({0.3, 0.6, 0.5}, "stress_xy"), turned.at({0.6, 0.5, 0.3}, "stress_xz"), tolerance);
}

TEST_P(EachMethod, AWallIsAPlaneOfSymmetry) {
  const Overrides blast =
      Overrides{"material.shear_speed=0.7", "time.end=0.2",
                "initial=[{pressure: 1}, {where: x^2 + (y - 0.1)^2 < 0.1, density: 2, pressure: 5}]"};
  Simulation half(mesh(5, 4) + blast + Overrides{"boundaries.all=wall"});
  Simulation whole(mesh(10, 4) + blast + Overrides{"boundaries.all=wall", "domain.lower=[-1, 0]"});
  half.run();
  whole.run();
  EXPECT_GT(half.troubled(), 0);
  // The limiter's bounds do not include the image behind a wall, so it may choose other cells.
  const double tolerance = is_dg ? 2e-3 : 1e-10;
  for (const char* field : {"density", "velocity_x", "stress_xy"}) {
    EXPECT_NEAR(half.at({0.13, 0.31}, field), whole.at({0.13, 0.31}, field), tolerance) << field;
  }
}

TEST_P(EachMethod, ClosedWallsKeepMassAndEnergy) {
  for (const char* wall : {"boundaries.all=wall", "boundaries.all=no_slip"}) {
    Simulation box(mesh(5, 4) + viscous + conducting +
                   Overrides{wall, "initial.0.pressure='x + y < 0.7 ? 4 : 1'"});
    const solver::Totals before = box->totals(), after = box.run()->totals();
    EXPECT_GT(box.troubled(), 0);
    EXPECT_NEAR(after.mass / before.mass, 1, 1e-14);
    EXPECT_NEAR(after.energy / before.energy, 1, 1e-14);
  }
}

TEST_P(EachMethod, AMovingWallDrivesCouetteFlow) {
  Simulation gap(
      one_dimension + mesh(4) +
      Overrides{
          "material.shear_speed=2", "material.viscosity=0.1", "initial=[{pressure: 1}]", "time.end=8",
          "boundaries={x_lower: no_slip, x_upper: {type: no_slip, velocity: [0, 0.01 * (1 - exp(-9*t))]}}"});
  EXPECT_NEAR(gap.run().at({0.3}, "velocity_y"), 0.003, 1e-5);
  EXPECT_NEAR(gap.at({0.3}, "stress_xy"), 0.001, 1e-5);
}

TEST_P(EachMethod, AWaveEntersByAStateAndLeavesByAnOpenSideAtFullOrder) {
  const std::string wave = "density: 1 + 0.1 * sin(6 * (x - t))";
  const Overrides channel =
      one_dimension + Overrides{"initial=[{" + wave + ", pressure: 1, velocity: [1]}]",
                                "exact={" + wave + "}", "time.end=0.5", "scheme.limiter=false",
                                "boundaries={x_lower: {type: state, " + wave +
                                    ", pressure: 1, velocity: [1]}, x_upper: open}"};
  const double coarse = Simulation(channel + mesh(10)).run().error().l1,
               fine = Simulation(channel + mesh(20)).run().error().l1;
  EXPECT_GT(std::log2(coarse / fine),
            is_dg ? 2.6 : 2.0);  // WENO's stencils see a constant beyond the open side
}

TEST_P(EachMethod, APulseLeavesThroughOpenSidesAndNothingGrows) {
  Simulation pulse(
      one_dimension + mesh(10) +
      Overrides{
          "scheme.degree=4", "scheme.limiter=false", "material.shear_speed=0.7", "boundaries.all=open",
          "initial=[{pressure: 1, velocity: [1e-4 * exp(-80*(x - 0.5)^2), 1e-4 * exp(-80*(x - 0.5)^2)]}]",
          "time.end=10"});
  const double before = pulse->totals().kinetic_energy;
  EXPECT_LT(pulse.run()->totals().kinetic_energy, 1e-3 * before);
}

TEST_P(EachMethod, AFlowAroundACavityDoesNotFeedItselfThroughTheRim) {
  if (has_several_ranks()) GTEST_SKIP();
  for (const std::string geometry : {"cylindrical", "spherical"}) {
    Simulation shell(one_dimension + mesh(12) +
                     Overrides{"domain.geometry=" + geometry, "boundaries={x_upper: open}", "free_surface={}",
                               "initial=[{where: x > 0.52, velocity: [1e-7 * sin(pi*x)^2]}]", "time.end=30"});
    const double first = shell->totals().kinetic_energy;
    EXPECT_LT(shell.run()->totals().kinetic_energy, 1e-2 * first);
  }
}

TEST_P(EachMethod, EverythingFallsAlike) {
  Simulation box(mesh(3, 2) + Overrides{"initial=[{pressure: 1}]", "gravity=[1, -2, 3]", "time.end=0.5"});
  EXPECT_NEAR(box.run().at({0.5, 0.5}, "velocity_z"), 1.5, 1e-12);
  EXPECT_NEAR(box.at({0.5, 0.5}, "pressure"), 1, 1e-12);
}

TEST_P(EachMethod, TheContactFluxHasFullOrderAndKeepsAContactAtRest) {
  const Overrides drift = Overrides{
      "scheme.flux=contact", "scheme.limiter=false", "exact={density: 1 + 0.2*sin(2*pi*(x + y - 1.5*t))}",
      "initial=[{density: 1 + 0.2*sin(2*pi*(x + y)), pressure: 1, velocity: [1, 0.5]}]"};
  const double coarse = Simulation(drift + mesh(8, 8)).run().error().l1,
               fine = Simulation(drift + mesh(16, 16)).run().error().l1;
  EXPECT_GT(std::log2(coarse / fine), 2.6);
  Simulation rest(
      one_dimension + mesh(10) +
      Overrides{"scheme.flux=contact", "initial=[{pressure: 1}, {where: x < 0.5, density: 9, pressure: 1}]"});
  EXPECT_NEAR(rest.run().at({0.49}, "density"), 9, 1e-11);
}

TEST_P(EachMethod, AStepAllocatesNothing) {
  Simulation flow(mesh(5, 4) + viscous + conducting +
                  Overrides{"boundaries.all=wall", "initial.0.pressure='x + y < 0.7 ? 4 : 1'"});
  flow.run();
  // The limiter's lists grow with the troubled cells, which such short steps no longer change.
  for (int step = 0; step < 4; ++step) ASSERT_FALSE(flow->step(0.1, 1e-6));
  const long before = allocations;
  for (int step = 0; step < 2; ++step) ASSERT_FALSE(flow->step(0.1, 1e-6));
  EXPECT_EQ(allocations - before, 0);
}

TEST_P(EachMethod, AFailedStepChangesNothing) {
  const Overrides tube =
      one_dimension + mesh(8) +
      Overrides{"mesh.refinement={levels: 3}", "initial=[{pressure: 1}, {where: x < 0.5, pressure: 500}]",
                "time.end=0.002"};
  Simulation failed(tube), fresh(tube);
  // The finest level takes some of its steps before the waves have grown too fast.
  ASSERT_TRUE(failed->step(0, 1.2 * failed->stable_time_step()));
  EXPECT_EQ(failed->totals().kinetic_energy, 0);
  EXPECT_EQ(failed.run().at({0.52}), fresh.run().at({0.52}));
}

// A contact at rest keeps the middle cell on subcells. With v = x²/10 the stress is μ x/5, and the
// acceleration μ/5; splitting the source off would make that ten thousand times larger.
TEST(Subcells, HaveTheRightViscosityHoweverStiff) {
  const std::string shear = "pressure: 1, velocity: [0, x^2 / 10]";
  Simulation layer(one_dimension +
                   Overrides{"scheme.flux=contact", "mesh.cells=[21]", "material.shear_speed=0.7",
                             "material.viscosity=1e-7", "boundaries.all=open",
                             "initial=[{" + shear + "}, {where: x < 10.2 / 21, density: 2, " + shear + "}]",
                             "time.end=0.003"});
  const Vec3 point{10.7 / 21};
  const double before = layer.at(point, "velocity_y");
  layer.run();
  ASSERT_GE(layer->census().troubled, 1);
  EXPECT_NEAR(layer.at(point, "stress_xy") / (1e-7 * point[0] / 5), 1, 1e-2);
  EXPECT_NEAR((layer.at(point, "velocity_y") - before) / (0.003 * 1e-7 / 5), 1, 2e-2);
}

// The limiter would hold a growing mode at about 1e-5.
TEST(FullTimeStep, NoiseDoesNotGrowInAFastStreamOrBodyAtAnyDegree) {
  if (has_several_ranks()) GTEST_SKIP();
  for (int degree = 1; degree <= 7; ++degree) {
    for (const std::string where : {"1", "abs(x - 0.5) < 0.36"}) {
      Simulation flight(one_dimension +
                        Overrides{"mesh.cells=[12]", "scheme.degree=" + std::to_string(degree),
                                  "free_surface={}", "time={end: 0.6, cfl: 1}",
                                  "initial=[{where: " + where + ", velocity: [10 + 1e-10 * sin(431 * x)]}]"});
      flight.run();
      for (int i = 20; i < 80; ++i)
        ASSERT_NEAR(flight.at({0.01 * i}, "velocity_x"), 10, 1e-9) << degree << ", " << where;
    }
  }
}

TEST(FreeSurface, NoiseDoesNotGrowInABallOfAFewCells) {
  if (has_several_ranks()) GTEST_SKIP();
  const Overrides ball{"domain={lower: [0], upper: [1], geometry: spherical}",
                       "boundaries={x_upper: wall}",
                       "free_surface={}",
                       "material.shear_speed=0.8",
                       "material.eos.stiffness=0.5",
                       "time.cfl=0.1",
                       "initial=[{where: x < 0.9, velocity: [1e-9 * sin(431 * x)]}]"};
  for (const Overrides& scheme : {Overrides{"scheme.degree=3", "mesh.cells=[2]", "time.end=30"},
                                  Overrides{"scheme.degree=7", "mesh.cells=[3]", "time.end=12"}}) {
    Simulation ringing(ball + scheme);
    const double first = ringing->totals().kinetic_energy;
    EXPECT_LT(ringing.run()->totals().kinetic_energy, first) << scheme[0];
  }
}

TEST(InitialData, AJumpInsideACellStartsAsItsAverages) {
  Simulation disc({"initial=[{pressure: 1, density: '(x - 0.5)^2 + (y - 0.5)^2 < 0.09 ? 3 : 1'}]"});
  EXPECT_NEAR(disc->totals().mass, 1 + 2 * M_PI * 0.09, 1e-3);
  EXPECT_GE(disc->census().troubled, 8);
  EXPECT_EQ(Simulation({})->census().troubled, 0);
}

TEST(FreeSurface, APartlyCoveredCellHasItsShareAndTheBodysOwnState) {
  for (const std::string treatment : {"sharp", "diffuse"}) {
    Simulation slab({"scheme.method=fv", "free_surface.treatment=" + treatment,
                     "initial=[{where: x < 0.45, density: 1.1, pressure: 2, velocity: [3, 0]}]"});
    EXPECT_NEAR(slab->totals().body_mass, 1.1 * 0.45, 2e-3);
    const io::Piece piece = slab->snapshot(
                        std::array{model::field::alpha, model::field::density, model::field::pressure})[0],
                    grid = slab->snapshot({})[0];
    for (std::size_t i = 0; i < piece.fields[0].values.size(); ++i) {
      if (std::abs(grid.points[3 * grid.connectivity[4 * i]] - 0.4) > 1e-9) continue;
      EXPECT_NEAR(piece.fields[0].values[i], 0.01 + 0.98 * 0.25, 1e-12);
      EXPECT_NEAR(piece.fields[1].values[i], 1.1, 1e-12);
      EXPECT_NEAR(piece.fields[2].values[i], 2, 1e-12);
    }
  }
}

TEST_P(EachMethod, TheTotalsAccountForWhatTheVoidTakes) {
  Simulation drops(mesh(8, 8) + viscous + conducting +
                   Overrides{"free_surface={}", "time.end=0.6",
                             "initial=[{where: (x - 0.3)^2 + (y - 0.5)^2 < 0.03, velocity: [0.4, 0.1]}, "
                             "{where: abs(x - 0.75) < 0.12 && abs(y - 0.5) < 0.2}]"});
  const solver::Totals before = drops->totals(), after = drops.run()->totals();
  EXPECT_NEAR(after.mass - after.void_mass, before.mass, 1e-14);
  EXPECT_NEAR(after.momentum[0] - after.void_momentum[0], before.momentum[0], 1e-14);
  EXPECT_NEAR(after.energy - after.void_energy, before.energy, 1e-14);
  EXPECT_NEAR(after.body_mass / before.body_mass, 1, 1e-7);
}

TEST_P(EachMethod, AJetEntersThroughAState) {
  Simulation jet(
      mesh(6, 6) +
      Overrides{
          "free_surface={}", "initial=[{alpha: 0}]", "time.end=0.5",
          "boundaries={all: open, x_lower: {type: state, velocity: [1, 0], alpha: abs(y - 0.5) < 1/6}}"});
  EXPECT_NEAR(jet.run()->totals().body_mass, 0.5 / 3, 1e-9);
  EXPECT_NEAR(jet.at({0.25, 0.5}, "velocity_x"), 1, 1e-9);
}

TEST_P(EachMethod, RefinementFollowsAShockWithLocalOrGlobalSteps) {
  const Overrides tube =
      one_dimension + Overrides{"boundaries.all=wall",
                                "initial=[{pressure: 0.1}, {where: x < 0.3, pressure: 2}]", "time.end=0.2"};
  const double expected = Simulation(tube + mesh(160)).run().at({0.45}, "pressure");
  for (const std::string local : {"true", "false"}) {
    Simulation adaptive(
        tube + mesh(10) +
        Overrides{"mesh.refinement={levels: 2, factor: 4, local_time_stepping: " + local + "}"});
    const double energy = adaptive->totals().energy;
    EXPECT_NEAR(adaptive.run().at({0.45}, "pressure") / expected, 1, 1e-2);
    EXPECT_NEAR(adaptive->totals().energy / energy, 1, 1e-13);
    EXPECT_LT(adaptive->census().dof, 480);
  }
}

}  // namespace
}  // namespace panta::cartesian

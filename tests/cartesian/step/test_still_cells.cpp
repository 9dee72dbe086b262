// Skipping the cells that no wave has reached changes no result.
#include <gtest/gtest.h>

#include "cartesian/simulation.hpp"

namespace panta::cartesian {
namespace {

/// With any source no cell is still.
const Overrides none_still{"sources=[{heat: 1e-200}]"};

/// Against the run in which every cell takes the whole step.
void expect_same_result(const Overrides& overrides) {
  for (const char* scheme : {"scheme={method: fv, degree: 2}", "scheme={method: dg, degree: 2}"}) {
    const Overrides both = Overrides{scheme, "mesh.cells=[30, 16]", "time.end=0.03"} + overrides;
    Simulation skipping(both), whole(both + none_still);
    skipping.run();
    whole.run();
    for (int i = 0; i < 30; ++i) {
      const Vec3 point{(i + 0.4) / 30, 0.21 + i * 0.02, 0};
      for (const char* field : {"density", "pressure", "velocity_x", "velocity_y", "von_mises"})
        EXPECT_NEAR(skipping.at(point, field), whole.at(point, field), 1e-9) << scheme << field << i;
    }
  }
}

TEST(StillCells, WaitForAPulse) {
  expect_same_result({"material.shear_speed=0.7",
                      "initial=[{pressure: '1 + 0.1 * max(0, 1 - 50 * ((x - 0.3)^2 + (y - 0.4)^2))^4'}]"});
}

TEST(StillCells, NoticeAJumpOnAFace) {
  expect_same_result({"initial=[{pressure: 1}, {where: x < 0.5, pressure: 1.000001}]"});
}

TEST(StillCells, NoticeAJumpInTheStrainAlone) {
  expect_same_result({"material.shear_speed=0.7",
                      "initial=[{pressure: 1}, {where: x < 0.5, pressure: 1, "
                      "distortion: [[1, 1e-7, 0], [1e-7, 1, 0], [0, 0, 1]]}]"});
}

TEST(StillCells, FeelAWall) {
  expect_same_result({"initial=[{pressure: 1, velocity: [0.01, 0]}]", "boundaries={all: wall}"});
}

TEST(StillCells, AreNotThoseThatRelax) {
  expect_same_result({"material.shear_speed=0.7", "material.relaxation_time=0.2",
                      "initial=[{pressure: 1, distortion: [[1, 0.01, 0], [0, 1, 0], [0, 0, 1]]}]"});
}

TEST(StillCells, AreNotThoseThatMoveAlongARadius) {
  expect_same_result({"domain.geometry=axisymmetric",
                      "boundaries={x_lower: open, x_upper: open, y_upper: open}",
                      "initial=[{pressure: 1, velocity: [0, 1e-6]}]"});
}

}  // namespace
}  // namespace panta::cartesian

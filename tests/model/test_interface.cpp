#include <gtest/gtest.h>

#include "model/random_states.hpp"
#include "panta/model/interface.hpp"

namespace panta::model {
namespace {

// A side gains c_h² J δJ as the energy of J, which the flux must bring. The rest is its change of heat.
TEST(HeatFluxOnAFace, CoolsASideInProportionToItsTemperature) {
  RandomStates random;
  for (int trial = 0; trial < 100; ++trial) {
    const double cold = random.uniform(1e-6, 1), hot = random.uniform(1, 100), share = random.uniform(0, 1);
    const double own = random.uniform(-1, 1), other = random.uniform(-1, 1);  // c_h² J
    const double flux = lane(heat_flux_between({cold * own, hot * other}, {cold, hot}, share), 0);
    const double into_impulse = own * share * (hot - cold);
    EXPECT_NEAR(flux - cold * own - into_impulse, cold * (1 - share) * (other - own), 1e-12);
  }
}

TEST(SpeedOfAFace, IsThatOfAFullSideAndContinuousBetweenCutOnes) {
  const auto speed = [](double own, double other) { return lane(speed_of_face({own, other}, {1., 3.}), 0); };
  EXPECT_EQ(speed(1, 1 - 1e-12), 1);
  EXPECT_EQ(speed(1 - 1e-12, 1), 3);
  EXPECT_EQ(speed(1, 1), 2);
  EXPECT_EQ(speed(1e-9, 0), 1);
  EXPECT_NEAR(speed(0.4, 0.4 + 1e-12), 2, 1e-9);
}

}  // namespace
}  // namespace panta::model

// Coulomb's law, and the division of an amount.
#include <gtest/gtest.h>

#include <random>

#include "panta/band/contact.hpp"
#include "panta/band/shares.hpp"

namespace panta::band {
namespace {

const Quad normal{0.6, 0.8, 0, 0}, tangent{0.8, -0.6, 0, 0};
const model::Contact rubbing{.friction = 0.5};

TEST(CoulombsLaw, SticksWithinItsCone) {
  Quad traction = 10 * normal + 4 * tangent;
  const Grip grip = limit_traction(rubbing, normal, 0, 0, traction);
  EXPECT_EQ(grip.normal, 1);
  EXPECT_EQ(grip.tangential, 1);
  EXPECT_NEAR(inner(traction, tangent), 4, 1e-14);
}

TEST(CoulombsLaw, SlipsUnderThePushBeyondTheAmbientPressure) {
  Quad traction = 110 * normal - 40 * tangent;
  EXPECT_EQ(limit_traction(rubbing, normal, 0, 100, traction).tangential, 0);
  EXPECT_NEAR(inner(traction, normal), 110, 1e-13);
  EXPECT_NEAR(inner(traction, tangent), -5, 1e-13);
}

TEST(CoulombsLaw, PullsOnlyIfBonded) {
  const Quad pull = 1 * normal + 4 * tangent;
  Quad parted = pull, bonded = pull;
  EXPECT_EQ(limit_traction(rubbing, normal, 3, 0, parted).normal, 0);
  EXPECT_NEAR(length(parted - 3 * normal), 0, 1e-14);
  EXPECT_EQ(limit_traction({.is_bonded = true}, normal, 3, 0, bonded).normal, 1);
  EXPECT_EQ(length(bonded - pull), 0);
}

TEST(Shares, AddUpWithinTheirLimitsAndFollowTheirWeights) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> draw(0, 1);
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<Share> shares(1 + trial % 6);
    double most = 0, sum = 0;
    for (Share& share : shares) {
      share = {std::pow(1e-9, draw(random)), draw(random)};
      most += share.most;
    }
    const double total = 1.2 * draw(random) * most, level = divide(total, shares);
    for (const Share& share : shares) {
      EXPECT_EQ(share.value, std::min(share.most, level * share.weight));
      sum += share.value;
    }
    EXPECT_NEAR(sum, std::min(total, most), 1e-14);
  }
}

}  // namespace
}  // namespace panta::band

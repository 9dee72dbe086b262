#include <gtest/gtest.h>

#include "model/random_states.hpp"
#include "panta/model/contact_law.hpp"

namespace panta::model {
namespace {

/// Two random sides that a pressure holds together, on a slanted interface.
class RandomPiece {
 public:
  explicit RandomPiece(RandomStates& random) : normal{random.uniform(0.3, 1), random.uniform(-1, 1), 0.} {
    const Pack length = sqrt(dot(normal, normal));
    for (Pack& component : normal) component /= length;
    for (Pack& component : jump) component = random.uniform(-0.1, 0.1);
    for (ContactSide& side : sides) {
      const double density = std::pow(10., random.uniform(-3, 2)), shear = random.uniform(-0.3, 0.3);
      side = {density,
              density,
              0.6 * density,
              {},
              {{{pressure, shear, 0.}, {shear, pressure, 0.}, {0., 0., pressure}}}};
    }
  }

  Coupling under(const Contact& contact) const {
    return couple(contact, true, sides, normal, 0, 1., 0., jump);
  }

  /// On a face whose normal is x.
  PackVector force(const Coupling& coupling) const {
    PackVector sum = coupling.damping;
    for (int k = 0; k < 2; ++k) {
      const PackVector part = coupling.force(k, 0, sides[k].tractions[0], pressure);
      for (int i = 0; i < 3; ++i) sum[i] += part[i];
    }
    return sum;
  }

  static constexpr double pressure = 10;
  PackVector normal, jump{};
  ContactSides sides{};
};

constexpr std::array<Contact, 3> laws{{{true, 0}, {false, 0}, {false, 0.01}}};

TEST(ContactLaw, TheDampingMakesNoEnergy) {
  RandomStates random;
  for (int trial = 0; trial < 300; ++trial) {
    const RandomPiece piece(random);
    EXPECT_LE(lane(dot(piece.under(laws[trial % 3]).damping, piece.jump), 0), 0);
  }
}

TEST(ContactLaw, AUniformPressurePushesAlongTheFaceNormalAlone) {
  RandomStates random;
  for (int trial = 0; trial < 300; ++trial) {
    RandomPiece piece(random);
    piece.jump = {};
    for (ContactSide& side : piece.sides) side.tractions[0][1] = side.tractions[1][0] = 0.;
    const PackVector force = piece.force(piece.under(laws[trial % 3]));
    for (int i = 0; i < 3; ++i) EXPECT_NEAR(lane(force[i], 0), i == 0 ? RandomPiece::pressure : 0, 1e-13);
  }
}

TEST(ContactLaw, FrictionBoundsTheShear) {
  RandomStates random;
  for (int trial = 0; trial < 300; ++trial) {
    RandomPiece piece(random);
    piece.normal = {1., 0., 0.};
    const double friction = trial % 2 == 0 ? 0 : random.uniform(0, 0.03);
    const PackVector force = piece.force(piece.under({false, friction}));
    EXPECT_LE(std::hypot(lane(force[1], 0), lane(force[2], 0)), friction * lane(force[0], 0) + 1e-13);
  }
}

TEST(ContactLaw, AFreeSlipStrainsNothingAndFeelsNoForce) {
  RandomStates random;
  for (int trial = 0; trial < 300; ++trial) {
    RandomPiece piece(random);
    piece.jump = tangential(piece.jump, piece.normal);
    Coupling coupling = piece.under({});
    coupling.free_slip = 1.;
    EXPECT_NEAR(lane(dot(piece.force(coupling), piece.jump), 0), 0, 1e-13);
    for (int side = 0; side < 2; ++side) {
      const PackVector strain = coupling.weighted(side, piece.jump);
      EXPECT_NEAR(lane(dot(strain, strain), 0), 0, 1e-30);
      EXPECT_NEAR(lane(coupling.swelling(side, 0, piece.jump), 0), 0, 1e-15);
    }
  }
}

TEST(ContactLaw, AnAmbientPressurePushesAlongTheFaceNormalInAFreeSlipToo) {
  RandomStates random;
  for (int trial = 0; trial < 100; ++trial) {
    RandomPiece piece(random);
    piece.jump = {};
    for (ContactSide& side : piece.sides) side.tractions[0][1] = side.tractions[1][0] = 0.;
    Coupling coupling = piece.under({});
    coupling.free_slip = random.uniform(0, 1);
    for (int i = 0; i < 3; ++i) {
      Pack force = piece.force(coupling)[i];
      for (int side = 0; side < 2; ++side) force += coupling.ambient_force(side, 0, RandomPiece::pressure)[i];
      EXPECT_NEAR(lane(force, 0), i == 0 ? RandomPiece::pressure : 0, 1e-12);
    }
  }
}

TEST(ContactLaw, SolidsSlipFreelyUnlessOneIsUnderAHydrostaticStress) {
  RandomStates random;
  RandomPiece piece(random);
  const PackVector slanted{0.8, 0.6, 0.};
  for (ContactSide& side : piece.sides) side.tractions[0][0] = 0.;
  EXPECT_EQ(lane(free_slip_between(piece.sides, slanted, 0, 2), 0), 1);
  piece.sides[1] = ContactSide::rigid_wall();
  EXPECT_EQ(lane(free_slip_between(piece.sides, slanted, 0, 2), 0), 1);
  piece.sides[0].tractions = {{{1., 0., 0.}, {0., 1., 0.}, {0., 0., 1.}}};
  EXPECT_EQ(lane(free_slip_between(piece.sides, slanted, 0, 2), 0), 0);
}

TEST(ContactLaw, OnlyABondPulls) {
  RandomStates random;
  RandomPiece piece(random);
  piece.jump = {};
  for (ContactSide& side : piece.sides) side.tractions = {{{-1., 0., 0.}, {0., -1., 0.}, {0., 0., -1.}}};
  for (const Contact& law : laws) EXPECT_EQ(lane(piece.under(law).area, 0), law.is_bonded ? 1 : 0);
}

}  // namespace
}  // namespace panta::model

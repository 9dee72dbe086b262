// The geometry of a plane surface in a box.
#include <gtest/gtest.h>

#include <random>

#include "panta/basis/matrices.hpp"
#include "panta/cartesian/surface/surface_plane.hpp"

namespace panta::cartesian {
namespace {

/// The share of a box or face of the unit lattice in which n·x < offset, from a grid of points.
double share_below(const Vec3& normal, double offset, const basis::BoxRule& rule, double shift = 0) {
  double share = 0;
  for (std::size_t i = 0; i < rule.points.size(); ++i)
    share += dot(normal, rule.points[i]) + normal[0] * shift < offset ? rule.weights[i] : 0;
  return share;
}

TEST(SurfacePlane, GivesTheCoveredSharesOfARandomPlane) {
  std::mt19937 engine(7);
  std::uniform_real_distribution<double> random(-1, 1);
  for (int trial = 0; trial < 40; ++trial) {
    const int dimension = 2 + trial % 2;
    const basis::Quadrature points = basis::midpoints(dimension == 2 ? 400 : 60);
    const Vec3 normal{random(engine), random(engine), dimension == 3 ? random(engine) : 0};
    const double offset = dot(normal, Vec3{0.5 + 0.4 * random(engine), 0.5 + 0.4 * random(engine), 0.5});
    const basis::BoxRule box = basis::box_rule(points, dimension);
    const Pack fraction(share_below(normal, offset, box));
    const auto shares =
        covered_shares(dimension, fraction, {Pack(-normal[0]), Pack(-normal[1]), Pack(-normal[2])}, {});
    for (int side = 0; side < 2 * dimension; ++side) {
      EXPECT_NEAR(lane(shares[side], 0),
                  share_below(normal, offset, basis::side_rule(points, dimension, side)), 0.02);
    }
    const Pack beyond(share_below(normal, offset, box, 1));
    if (dimension == 2 && lane(beyond, 0) > 0 && lane(beyond, 0) < 1) {
      EXPECT_NEAR(lane(covered_between(fraction, beyond), 0), lane(shares[1], 0), 0.02);
    }
  }
}

}  // namespace
}  // namespace panta::cartesian

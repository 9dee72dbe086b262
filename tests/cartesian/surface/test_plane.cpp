// The geometry of a plane surface in a box.
#include <gtest/gtest.h>

#include <random>

#include "panta/basis/matrices.hpp"
#include "panta/cartesian/surface/surface_plane.hpp"

namespace panta::cartesian {
namespace {

/// The share of material, n·x < offset, in the slab along a side of the unit box, from a grid of points.
double share_below(const Vec3& normal, double offset, const basis::BoxRule& rule, int side,
                   double thickness) {
  double share = 0;
  for (std::size_t i = 0; i < rule.points.size(); ++i) {
    Vec3 point = rule.points[i];
    point[side / 2] = side % 2 == 0 ? thickness * point[side / 2] : 1 - thickness * point[side / 2];
    share += dot(normal, point) < offset ? rule.weights[i] : 0;
  }
  return share;
}

TEST(SurfacePlane, GivesTheSharesOfARandomPlaneInSlabs) {
  std::mt19937 engine(7);
  std::uniform_real_distribution<double> random(-1, 1);
  for (int trial = 0; trial < 40; ++trial) {
    const int dimension = 2 + trial % 2;
    const Vec3 normal{random(engine), random(engine), dimension == 3 ? random(engine) : 0};
    const double offset = dot(normal, Vec3{0.5 + 0.4 * random(engine), 0.5 + 0.4 * random(engine), 0.5});
    const basis::BoxRule box = basis::box_rule(basis::midpoints(dimension == 2 ? 200 : 40), dimension);
    const SurfacePlane plane(Pack(share_below(normal, offset, box, 0, 1)),
                             {Pack(-normal[0]), Pack(-normal[1]), Pack(-normal[2])});
    for (int side = 0; side < 2 * dimension; ++side) {
      for (const double thickness : {0., 0.3, 1.}) {
        EXPECT_NEAR(lane(plane.share_in_slab(side, Pack(thickness)), 0),
                    share_below(normal, offset, box, side, thickness), 0.02);
      }
    }
  }
}

}  // namespace
}  // namespace panta::cartesian

// Planes in boxes and polytopes. The two share no formula, so each checks the other.
#include <algorithm>

#include "geometry/support.hpp"

namespace panta::geometry::test {
namespace {

/// Kuhn's simplices of a box, or of one of its faces: a path along the edges for each order of the axes.
std::vector<Simplex> simplices_of(const Vec3& corner, const Vec3& widths, std::vector<int> axes) {
  std::vector<Simplex> simplices;
  do {
    Simplex& path = simplices.emplace_back(Simplex{corner});
    for (std::size_t k = 0; k < axes.size(); ++k) {
      path[k + 1] = path[k];
      path[k + 1][axes[k]] += widths[axes[k]];
    }
  } while (std::ranges::next_permutation(axes).found);
  return simplices;
}

Polytope polytope_of(int dimension, const Vec3& widths) {
  std::vector<int> axes{0, 1, 2};
  axes.resize(dimension);
  Polytope box;
  box.dimension = dimension;
  box.parts = simplices_of(-0.5 * widths, widths, axes);
  for (int face = 0; face < 2 * dimension; ++face) {
    Vec3 corner = -0.5 * widths;
    corner[face / 2] *= face % 2 == 0 ? 1 : -1;
    std::vector<int> along = axes;
    std::erase(along, face / 2);
    box.faces.push_back(simplices_of(corner, widths, along));
  }
  return box;
}

class Cells : public testing::TestWithParam<int> {
 protected:
  int dimension = GetParam();
  Random random;
};

TEST_P(Cells, BoxAndPolytopeAgreeToRoundOff) {
  for (int trial = 0; trial < 20000; ++trial) {
    const Vec3 widths = random.vector(dimension, 0.3, 1.5), normal = random.awkward_direction(dimension);
    const Box box(dimension, widths);
    const Polytope polytope = polytope_of(dimension, widths);
    const double share = random(0, 1);
    const Facet facet = box.fit(normal, share), other = polytope.fit(normal, share);
    ASSERT_NEAR(facet.plane.offset, other.plane.offset, 1e-13);
    ASSERT_LT(distance(facet.piece, other.piece), 1e-11);
    ASSERT_NEAR(polytope.below(facet.plane).measure, share * volume_of(widths, dimension), 5e-15);
    const Plane plane{normal, random(-1, 1)};
    ASSERT_LT(distance(box.below(plane), polytope.below(plane)), 1e-14);
    const int face = trial % (2 * dimension);
    const Vec3 displacement = std::pow(10, random(-3, 0)) * random.awkward_direction(dimension);
    ASSERT_LT(distance(box.wetted(face, facet.plane), polytope.wetted(face, facet.plane)), 1e-10);
    ASSERT_LT(
        distance(box.swept(face, facet.plane, displacement), polytope.swept(face, facet.plane, displacement)),
        1e-10);
  }
}

TEST_P(Cells, WhatIsSweptIsWhatSamplesFind) {
  constexpr int samples = 40000;
  for (int trial = 0; trial < 12; ++trial) {
    const int face = trial % (2 * dimension);
    const Vec3 widths = random.vector(dimension, 0.5, 1), displacement = random.vector(dimension, -1, 1);
    const Plane plane{random.direction(dimension), random(-0.2, 0.2)};
    Moments found;
    for (int k = 0; k < samples; ++k) {
      Vec3 point{};
      for (int d = 0; d < dimension; ++d)
        point[d] = widths[d] * (d == face / 2 ? face % 2 - 0.5 : random(-0.5, 0.5));
      point = point - random(0, 1) * displacement;
      if (dot(plane.normal, point) >= plane.offset) continue;
      found.measure += 1. / samples;
      found.centroid = between(found.centroid, point, 1 / (found.measure * samples));
    }
    EXPECT_LT(distance(Box(dimension, widths).swept(face, plane, displacement), found), 0.015);
  }
}

TEST_P(Cells, ThePieceClosesTheWettedFaces) {
  for (int trial = 0; trial < 5000; ++trial) {
    const Box box(dimension, random.vector(dimension, 0.3, 1.5));
    const Facet facet = box.fit(random.awkward_direction(dimension), random(0.001, 0.999));
    Vec3 sum = facet.piece.measure * facet.plane.normal;
    for (int face = 0; face < 2 * dimension; ++face) {
      const Moments wetted = box.wetted(face, facet.plane), swept = box.swept(face, facet.plane, {});
      sum[face / 2] += (face % 2 == 0 ? -1 : 1) * wetted.measure;
      ASSERT_LT(length_of(wetted.centroid - swept.centroid), 1e-14);
    }
    ASSERT_LT(length_of(sum), 1e-12);
    ASSERT_NEAR(dot(facet.piece.centroid, facet.plane.normal), facet.plane.offset, 1e-14);
  }
}

// An offset is a length from the centre, so its round-off times the piece's area is all that may be lost.
TEST_P(Cells, TinySharesAndTheirComplementsKeepTheirDigits) {
  for (int trial = 0; trial < 5000; ++trial) {
    const Vec3 widths = random.vector(dimension, 0.3, 1.5), normal = random.awkward_direction(dimension);
    const Box box(dimension, widths);
    const Polytope polytope = polytope_of(dimension, widths);
    const double share = 1 - (1 - std::pow(10, random(-12, -2))),
                 volume = share * volume_of(widths, dimension);
    for (const Cell* cell : std::array<const Cell*, 2>{&box, &polytope}) {
      const Facet facet = cell->fit(normal, share), rest = cell->fit(-1 * normal, 1 - share);
      ASSERT_NEAR(box.below(facet.plane).measure, volume, 3e-15 * facet.piece.measure);
      ASSERT_NEAR(rest.plane.offset, -facet.plane.offset, 1e-15);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Dimensions, Cells, testing::Values(1, 2, 3));

TEST(Polytope, FitsAcrossAGap) {
  Polytope rods;
  rods.parts = {Simplex{Vec3{-3}, Vec3{-2}}, Simplex{Vec3{1}, Vec3{4}}};
  EXPECT_NEAR(rods.fit({1, 0, 0}, 0.125).plane.offset, -2.5, 1e-14);
  EXPECT_NEAR(rods.fit({1, 0, 0}, 0.3).plane.offset, 1.2, 1e-14);
  EXPECT_NEAR(rods.below(rods.fit({1, 0, 0}, 0.25).plane).measure, 1, 1e-14);
}

}  // namespace
}  // namespace panta::geometry::test

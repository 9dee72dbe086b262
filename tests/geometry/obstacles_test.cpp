// Boxes that obstacles cut, against exact measures.
#include "panta/geometry/obstacles.hpp"

#include <filesystem>
#include <fstream>
#include <map>
#include <numbers>
#include <set>

#include <fmt/format.h>
#include <unistd.h>

#include "geometry/support.hpp"
#include "panta/config/reader.hpp"

namespace panta::geometry::test {
namespace {

using Index = std::array<int, 3>;
using std::numbers::pi;

/// The unit cube, with an obstacle `a`, and its boxes.
struct World {
  World(int dimension, int boxes, const std::string& where, std::vector<std::string> overrides = {})
      : setup(read(dimension, where, std::move(overrides))),
        obstacles(setup),
        poses(obstacles.count()),
        lattice{dimension, {}, 1. / boxes * setup.domain.upper},
        size(boxes) {}

  static config::Case read(int dimension, const std::string& where, std::vector<std::string> overrides) {
    const auto repeated = [&](int value) {
      return fmt::format("[{}]", fmt::join(std::vector(dimension, value), ", "));
    };
    overrides.insert(overrides.begin(), {"domain.lower=" + repeated(0), "domain.upper=" + repeated(1),
                                         "mesh.cells=" + repeated(8), "obstacles.a.where=\"" + where + '"'});
    return config::parse_case(
        "material: {density: 1, eos: {type: ideal_gas, gamma: 1.4}}\ninitial: [{pressure: 1}]\n"
        "boundaries: {all: wall}\ntime: {end: 1}\n",
        "case.yaml", overrides);
  }

  std::vector<Index> indices() const {
    std::vector<Index> all(std::lround(std::pow(size, lattice.dimension)));
    for (int k = 0; k < std::ssize(all); ++k) all[k] = {k % size, k / size % size, k / size / size};
    return all;
  }
  OpenBox cut(const Index& index, Polytope* shape = nullptr) const {
    return obstacles.cut(poses, lattice, index, shape);
  }
  Vec3 centre_of(const Index& index) const {
    return scaled({index[0] + 0.5, index[1] + 0.5, index[2] + 0.5}, lattice.spacing);
  }
  double box_volume() const { return volume_of(lattice.spacing, lattice.dimension); }
  double closed_volume() const {
    double sum = 0;
    for (const Index& index : indices()) sum += 1 - cut(index).volume.measure;
    return sum * box_volume();
  }
  void step(double dt) { poses[0] = advanced(setup.bodies[1], poses[0], 0, dt); }

  /// Whether joined boxes lead from the first to the last. Whole boxes count as joined, as in the solver.
  bool leaks() const {
    std::set<Index> reached{{}};
    for (std::vector<Index> waiting{{}}; !waiting.empty();) {
      const Index index = waiting.back();
      waiting.pop_back();
      const OpenBox box = cut(index);
      for (int face = 0; face < 2 * lattice.dimension; ++face) {
        Index next = index;
        next[face / 2] += 2 * (face % 2) - 1;
        if (next[face / 2] < 0 || next[face / 2] == size || reached.contains(next)) continue;
        const OpenBox other = cut(next);
        if ((box.joints[face] & other.joints[face ^ 1]) == 0 &&
            std::min(box.volume.measure, other.volume.measure) < 1 - 1e-8)
          continue;
        reached.insert(next);
        waiting.push_back(next);
      }
    }
    return reached.contains(indices().back());
  }

  config::Case setup;
  Obstacles obstacles;
  std::vector<Pose> poses;
  Lattice lattice;
  int size;
};

std::string height_above(const Vec3& normal, double offset) {
  return fmt::format("({}*x + {}*y + {}*z - {})", normal[0], normal[1], normal[2], offset);
}

Moments times(double factor, const Moments& part) { return {factor * part.measure, part.centroid}; }

class Walls : public testing::TestWithParam<int> {
 protected:
  int dimension = GetParam();
  Random random;
  const Vec3 middle{0.5, dimension > 1 ? 0.5 : 0, dimension > 2 ? 0.5 : 0};
};

void expect_plane(const World& world, const Index& index, const Plane& plane) {
  const int dimension = world.lattice.dimension;
  const Box exact(dimension, world.lattice.spacing);
  const Plane local{plane.normal, plane.offset - dot(plane.normal, world.centre_of(index))};
  const auto expect_near = [](const Moments& found, const Moments& wanted) {
    const bool is_snapped = found.measure == 0 || found.measure == 1;
    EXPECT_LT(distance(found, wanted), is_snapped ? 2e-6 : 1e-9);
  };
  const OpenBox box = world.cut(index);
  expect_near(box.volume, times(1 / world.box_volume(), exact.below(local)));
  for (int face = 0; face < 2 * dimension && box.volume.measure > 0; ++face)
    expect_near(box.faces[face],
                times(world.lattice.spacing[face / 2] / world.box_volume(), exact.wetted(face, local)));
}

TEST_P(Walls, ThatArePlaneAreExact) {
  for (int trial = 0; trial < 30; ++trial) {
    const Vec3 normal = random.direction(dimension);
    const double offset = dot(normal, middle) + random(-0.2, 0.2);
    // The second form has no level, so its crossings are bisected.
    const World world(
        dimension, 4,
        fmt::format(fmt::runtime(trial % 2 == 0 ? "{} > 0" : "sign({}) == 1"), height_above(normal, offset)));
    for (const Index& index : world.indices()) expect_plane(world, index, {normal, offset});
  }
}

TEST_P(Walls, OnFacesLeaveNoSlivers) {
  const std::array<std::string, 3> axes{"x", "y", "z"};
  for (const std::string relation : {"<", "<="}) {
    std::string block = "1";
    for (int d = 0; d < dimension; ++d)
      block += fmt::format(" && 0.3 {1} {0} && {0} {1} 0.7", axes[d], relation);
    for (const std::string& where : {block, "not(" + block + ")"}) {
      const World world(dimension, 10, where);
      for (const Index& index : world.indices())
        ASSERT_EQ(world.cut(index).volume.measure, -world.obstacles.at(world.poses, world.centre_of(index)))
            << where;
    }
  }
}

TEST_P(Walls, HoweverThinAreWatertight) {
  const std::array forms{"abs({0}) < {1}",
                         "{0} > 0 && {0} < {1}",
                         "{0}^2 < {1}^2",
                         "abs(tan({0})) < {1}",
                         "abs({0} + 0.3*(x - x*x - 0.25)) < {1}",
                         "mod({0}, 5) < {1}",
                         "cos(2*{0}) > cos(2*{1})"};
  const int size = dimension == 3 ? 4 : 8;
  for (int trial = 0; trial < (dimension == 3 ? 14 : 70); ++trial) {
    const Vec3 normal = absolute(random.awkward_direction(dimension));
    const double offset = dot(normal, middle) + (trial % 4 == 0 ? 0 : random(-0.1, 0.1));
    const std::string where = fmt::format(fmt::runtime(forms[trial % forms.size()]),
                                          height_above(normal, offset), std::pow(10, random(-7, -1.5)));
    EXPECT_FALSE(World(dimension, size, where).leaks()) << where;
  }
  EXPECT_TRUE(World(dimension, size, "abs(x - 0.53) < 1e-4 && y > 0.3").leaks());
}

TEST_P(Walls, HaveTheSameFacesFromBothSidesAndShapesThatMatch) {
  const World world(dimension, 7, "(x - 0.43)^2 + y^2 + z^2 < 0.11",
                    {"obstacles.b.where=abs(x + y - 0.8) < 0.21 && z < 0.45"});
  for (const Index& index : world.indices()) {
    Polytope shape;
    const OpenBox box = world.cut(index, &shape);
    if (box.volume.measure == 0 || box.volume.measure == 1) continue;
    const Plane all{{1, 0, 0}, 9};
    EXPECT_LT(distance(times(1 / world.box_volume(), shape.below(all)), box.volume), 1e-7);
    for (int face = 0; face < 2 * dimension; ++face) {
      EXPECT_NEAR(shape.wetted(face, all).measure * world.lattice.spacing[0] / world.box_volume(),
                  box.faces[face].measure, 1e-6);
      Index next = index;
      next[face / 2] += 2 * (face % 2) - 1;
      const OpenBox other = world.cut(next);
      if (other.joints[face ^ 1] == box.joints[face]) {
        EXPECT_EQ(other.faces[face ^ 1].measure, box.faces[face].measure);
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Dimensions, Walls, testing::Values(1, 2, 3));

const std::string ball = "(x - 0.513)^2 + (y - 0.478)^2 + (z - {})^2 < 0.3^2";

TEST(Obstacles, DiscsAndSpheresConverge) {
  for (const int size : {8, 16, 32}) {
    const double disc = World(2, size, fmt::format(fmt::runtime(ball), 0)).closed_volume() / (pi * 0.09) - 1;
    const double sphere =
        World(3, size, fmt::format(fmt::runtime(ball), 0.49)).closed_volume() / (pi * 0.036) - 1;
    EXPECT_LT(std::abs(disc), 0.02 / std::pow(size, 4));
    EXPECT_LT(std::abs(sphere), 0.2 / square(size));
  }
}

TEST(Obstacles, AreAsSymmetricAsTheirFormulas) {
  const World world(3, 9, "(x - 0.5)^2 + (y - 0.5)^2 + (z - 0.5)^2 < 0.13");
  for (const auto& [i, j, k] : world.indices())
    ASSERT_NEAR(world.cut({i, j, k}).volume.measure, world.cut({8 - j, k, i}).volume.measure, 1e-10);
}

const std::vector<std::string> turning{"obstacles.a.angular_velocity=1", "obstacles.a.centre=[0.51, 0.48]"};

struct TurningErrors {
  double volume = 0;  ///< the largest error of the obstacle's
  double change = 0;  ///< the largest of a box's share, for a unit of angle
};

TurningErrors errors_in_turning(World world, double volume, double angle, int steps) {
  std::map<Index, double> shares;
  TurningErrors worst;
  for (int step = 0; step < steps; ++step, world.step(angle)) {
    double found = 1;
    for (const Index& index : world.indices()) {
      const double share = world.cut(index).volume.measure, before = std::exchange(shares[index], share);
      if (step > 0) worst.change = std::max(worst.change, std::abs(share - before) / angle);
      found -= share * world.box_volume();
    }
    worst.volume = std::max(worst.volume, std::abs(found - volume));
  }
  return worst;
}

// No share should change faster than the corners move, which are 3.82 boxes from the centre.
TEST(Obstacles, ATurningSquareKeepsItsAreaAndMakesNoJumps) {
  const World world(2, 10, "abs(x - 0.51) < 0.27 && abs(y - 0.48) < 0.27", turning);
  const TurningErrors errors = errors_in_turning(world, 0.54 * 0.54, 2e-3, 800);
  EXPECT_LT(errors.volume, 1e-7);
  EXPECT_LT(errors.change, 3.9);
}

TEST(Obstacles, ATumblingCubeLosesLittleAtItsCorners) {
  const World world(
      3, 6, "abs(x - 0.51) < 0.24 && abs(y - 0.48) < 0.24 && abs(z - 0.5) < 0.24",
      {"obstacles.a.angular_velocity=[0.36, 0.48, 0.8]", "obstacles.a.centre=[0.51, 0.48, 0.5]"});
  EXPECT_LT(errors_in_turning(world, std::pow(0.48, 3), 0.02, 40).volume, 0.04 * world.box_volume());
}

TEST(Obstacles, OfTablesAndRootsAreBoundedClosely) {
  const std::filesystem::path path = testing::TempDir() + fmt::format("panta_bed_{}.csv", getpid());
  std::ofstream(path) << "x,height\n0,0.1\n0.43,0.6\n1,0.2\n";
  const World bed(2, 10, "y < bed(x)", {"tables.bed.file=" + path.string()});
  std::filesystem::remove(path);
  EXPECT_NEAR(bed.closed_volume(), 0.43 * 0.35 + 0.57 * 0.4, 1e-8);
  EXPECT_TRUE(bed.obstacles.may_reach(bed.poses, {0, 0.59, 0}, {1, 1, 0}));
  EXPECT_FALSE(bed.obstacles.may_reach(bed.poses, {0, 0.61, 0}, {1, 1, 0}));
  const World nose(2, 10, "abs(y - 0.5) < 0.3 * sqrt(x - 0.36)");
  EXPECT_NEAR(nose.closed_volume(), 0.4 * 0.512, 1e-4);
  EXPECT_TRUE(nose.obstacles.may_reach(nose.poses, {0, 0.55, 0}, {0.4, 1, 0}));
  EXPECT_FALSE(nose.obstacles.may_reach(nose.poses, {0, 0.57, 0}, {0.4, 1, 0}));
}

TEST(Obstacles, ATurningThinWallStaysWatertight) {
  World world(2, 8, "abs(x - 0.51 + y - 0.48) < 1e-5", turning);
  for (int step = 0; step < 100; ++step, world.step(0.008)) EXPECT_FALSE(world.leaks()) << step;
}

TEST(Obstacles, ComeRoundAgainInAPeriodicDirection) {
  for (const std::string spin : {"0", "3"}) {
    World world(2, 12, "abs(x - 0.5) < 0.21 && abs(y - 0.5) < 0.13",
                {"boundaries.all=periodic", "obstacles.a.velocity=[1, -0.7]",
                 "obstacles.a.angular_velocity=" + spin, "obstacles.a.centre=[0.5, 0.5]"});
    for (int step = 0; step < 25; ++step, world.step(0.1)) {
      EXPECT_NEAR(world.closed_volume(), 0.42 * 0.26, 1e-7) << spin << ' ' << step;
      for (const Index& index : world.indices()) {
        const Vec3 centre = world.centre_of(index), half = 0.5 * world.lattice.spacing;
        ASSERT_TRUE(world.obstacles.at(world.poses, centre) < 0 ||
                    world.obstacles.may_reach(world.poses, centre - half, centre + half));
      }
    }
    EXPECT_EQ(world.obstacles.at(world.poses, {0.01, 0.75, 0}), 0);
    EXPECT_FALSE(world.obstacles.may_reach(world.poses, {0.45, 0.2, 0}, {0.55, 0.3, 0}));
  }
}

TEST(Obstacles, TheLaterWins) {
  const World world(1, 10, "x < 0.55", {"obstacles.b.where=x < 0.25 || x > 0.85"});
  EXPECT_EQ(world.obstacles.at(world.poses, {0.1, 0, 0}), 1);
  const std::array wanted{1, 1, 1, 0, 0, 0, -1, -1, 1, 1};
  for (int k = 0; k < 10; ++k) EXPECT_EQ(world.cut({k, 0, 0}).obstacle, wanted[k]) << k;
}

TEST(Obstacles, AThinWallLeavesABoxItsLargerSideOrNothing) {
  EXPECT_NEAR(World(2, 10, "abs(x - 0.52) < 1e-3").cut({5, 3, 0}).volume.measure, 0.79, 1e-9);
  EXPECT_EQ(World(2, 10, "abs(x - 0.54) < 1e-3").cut({5, 3, 0}).volume.measure, 0);
  EXPECT_NEAR(World(2, 10, "abs(x - 0.54) < 1e-3 && y < 0.43").cut({5, 3, 0}).volume.measure, 0.98, 1e-9);
}

/// The parallelepiped with a corner and three edges, as the obstacle `a`.
World world_with_shape(int dimension, int size, const Vec3& corner, const Mat3& edges) {
  const std::filesystem::path path = testing::TempDir() + fmt::format("panta_block_{}.stl", getpid());
  std::ofstream file(path);
  file << "solid block\n";
  for (int k = 0; k < 12; ++k) {
    const int d = k / 4, end = k / 2 % 2;
    const Vec3 u = edges[(d + 2 - end) % 3], v = edges[(d + 1 + end) % 3], start = corner + end * edges[d];
    file << "facet normal 0 0 0\nouter loop\n";
    for (const Vec3& point : {start, start + u + (k % 2) * v, start + (1 - k % 2) * u + v})
      file << fmt::format("vertex {:.7f}\n", fmt::join(point, " "));
    file << "endloop\nendfacet\n";
  }
  file << "endsolid block\n";
  file.close();
  World world(dimension, size, "block", {"shapes.block.file=" + path.string()});
  std::filesystem::remove(path);
  return world;
}

TEST(Obstacles, FromFilesKeepTheirEdgesAndAreWatertight) {
  const World prism =
      world_with_shape(3, 8, {0.41, 0.17, -1}, {{{0.4, 0.3, 0}, {-0.24, 0.32, 0}, {0, 0, 3}}});
  EXPECT_NEAR(prism.closed_volume(), 0.2, 1e-7);
  const World square =
      world_with_shape(2, 8, {0.41, 0.17, -1}, {{{0.4, 0.3, 0}, {-0.24, 0.32, 0}, {0, 0, 3}}});
  EXPECT_NEAR(square.closed_volume(), 0.2, 1e-7);
  for (const int dimension : {2, 3})  // it ends on the sides
    EXPECT_FALSE(
        world_with_shape(dimension, 6, {0.37, 0, 0}, {{{1e-5, 0, 0}, {0.2, 1, 0}, {0.1, 0, 1}}}).leaks());
}

TEST(Pose, FollowsItsVelocitiesExactly) {
  const World world(3, 1, "x < 0",
                    {"obstacles.a.velocity=[5*t^4, 0, 0]", "obstacles.a.centre=[0, 0, 1]",
                     "obstacles.a.angular_velocity=[4*pi*t/sqrt(27), 4*pi*t/sqrt(27), 4*pi*t/sqrt(27)]"});
  const config::Body& body = world.setup.bodies[1];
  Pose pose;
  for (int step = 0; step < 4; ++step) pose = advanced(body, pose, step / 4., 1 / 4.);
  EXPECT_LT(length_of(pose.shift - Vec3{1, 0, 0}), 1e-14);
  for (int d = 0; d < 3; ++d)  // a third of a turn about the diagonal
    EXPECT_LT(length_of(product(pose.rotation, unit_vector(d)) - unit_vector((d + 1) % 3)), 1e-14);
  const double spin = 4 * pi / std::sqrt(27);
  EXPECT_LT(length_of(velocity_at(world.setup, body, pose, {2, 0, 1}, 1) - Vec3{5, spin, -spin}), 1e-14);
}

}  // namespace
}  // namespace panta::geometry::test

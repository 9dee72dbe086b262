#include <random>

#include "cartesian/simulation.hpp"
#include "panta/cartesian/diagnostics.hpp"
#include "panta/cartesian/initial.hpp"
#include "panta/cartesian/regrid.hpp"
#include "panta/cartesian/surface_plane.hpp"

namespace panta::cartesian {
namespace {

TEST(Curve, VisitsEveryCellOfAnyBoxOnceAndInOrder) {
  for (const auto& [domain, cells] : {std::pair{"{lower: [0], upper: [1]}", "[13]"},
                                      {"{lower: [0, 0], upper: [1, 1]}", "[7, 18]"},
                                      {"{lower: [0, 0, 0], upper: [1, 1, 1]}", "[5, 1, 9]"}}) {
    const Geometry geometry(config::parse_case(
        unit_box, "box.yaml", {std::string("domain=") + domain, std::string("mesh.cells=") + cells}));
    std::vector<Key> keys;
    for_each_index({}, {geometry.cells[0] - 1, geometry.cells[1] - 1, geometry.cells[2] - 1},
                   [&](const Index& cell) {
                     keys.push_back(geometry.key(cell));
                     EXPECT_EQ(geometry.index(keys.back()), cell);
                   });
    std::sort(keys.begin(), keys.end());
    for (int position = 0; position < std::ssize(keys); ++position)
      EXPECT_EQ(geometry.key_at(position), keys[position]);
    const Index far =
        uniform_index(geometry.dimension, config::Mesh::most_cells_across(geometry.dimension) - 3);
    EXPECT_EQ(geometry.index(geometry.key(far)), far);
  }
}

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

/// A tree that is refined once and then kept, so that a shock must cross its level boundaries.
class FixedTree : public testing::TestWithParam<Overrides> {
 protected:
  void SetUp() override {
    const Geometry geometry = tree.geometry(0);
    const auto [first, count] = equal_share(geometry.cell_count(), ranks);
    std::vector<Member> members(count);
    for (int i = 0; i < count; ++i) members[i] = {geometry.key_at(first + i), false};
    auto base = std::make_unique<Level>(tree.context(), geometry, members);
    solver::RegionTally tally(tree.context().scheme.setup);
    set_initial_state(*base, ranks, base->grid().member_slots(), tally);
    tree.append(std::move(base), 0);
    for (int pass = 0; pass < 2; ++pass) regrid(tree, 0, &tally, INFINITY);
    tree.restrict_all(0);
  }

  std::array<double, 3> totals() {
    TotalSums sums;
    for (int l = 0; l < tree.depth(); ++l) add_totals(tree.level(l), sums);
    ranks.sum(sums);
    return {sums[0].value(), sums[1].value(), sums[4].value()};
  }

  std::int64_t troubled_beside(Grid::Kind kind) {
    std::int64_t count = 0;
    for (int l = 0; l < tree.depth(); ++l) {
      for (const int slot : tree.level(l).grid().leaves_beside(kind, 1))
        count += tree.level(l).solution().is_troubled(slot) ? 1 : 0;
    }
    return ranks.sum(count);
  }

  parallel::Communicator ranks;
  config::Case setup = config::parse_case(
      unit_box, "box.yaml",
      GetParam() + Overrides{"material.shear_speed=0.5", "mesh.refinement.refine_above=1",
                             "mesh.refinement.where=abs(x - 0.5) < 0.04 && abs(y - 0.4) < 0.04",
                             "initial=[{pressure: 1, velocity: [0.2 + 2.5 * sin(2*pi*x) * (1 + "
                             "0.3*sin(2*pi*y)), 1.5 * sin(2*pi*y)]}]"});
  Scheme scheme{setup, solver::reduced_variables(setup)};
  solver::PhaseClock clock;
  Tree tree{{scheme, ranks, clock}};
};

INSTANTIATE_TEST_SUITE_P(
    Cartesian, FixedTree,
    testing::Values(Overrides{"mesh={cells: [7, 6], refinement: {levels: 2}}"},
                    Overrides{"mesh={cells: [7, 6], refinement: {levels: 1, factor: 3}}", "scheme.degree=3"},
                    Overrides{"mesh={cells: [15, 14], refinement: {levels: 1, factor: 3}}",
                              "scheme={method: fv, degree: 3}"},
                    Overrides{"domain={lower: [0, 0, 0], upper: [1, 1, 0.4]}",
                              "mesh={cells: [7, 6, 1], refinement: {levels: 1}}", "scheme.degree=1"}));

TEST_P(FixedTree, ConservesWithTroubledCellsOnBothSidesOfALevelBoundary) {
  ASSERT_EQ(tree.depth(), setup.mesh.refinement.levels + 1);
  const std::array<double, 3> before = totals();
  std::int64_t on_coarse_side = 0, on_fine_side = 0;
  for (double time = 0; time < 0.25;) {
    double dt = 0.9 * scheme.stability_limit / tree.signal_rate();
    Interventions interventions;
    for (int retries = 0; const auto failure = tree.step(time, dt, interventions); ++retries, dt /= 2) {
      ASSERT_LT(retries, 4) << failure->description;
    }
    time += dt;
    on_coarse_side += troubled_beside(Grid::Kind::covered);
    on_fine_side += troubled_beside(Grid::Kind::is_virtual);
  }
  EXPECT_GT(on_coarse_side, 0);
  EXPECT_GT(on_fine_side, 0);
  for (int k = 0; k < 3; ++k) EXPECT_NEAR(totals()[k] / before[k], 1, 1e-12);
}

}  // namespace
}  // namespace panta::cartesian

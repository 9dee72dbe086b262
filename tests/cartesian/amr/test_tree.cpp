
#include "cartesian/simulation.hpp"
#include "panta/cartesian/amr/regrid.hpp"
#include "panta/cartesian/io/diagnostics.hpp"
#include "panta/cartesian/io/initial.hpp"

namespace panta::cartesian {
namespace {

/// A tree that is refined once and then kept, so that a shock must cross its level boundaries.
class FixedTree : public testing::TestWithParam<Overrides> {
 protected:
  void SetUp() override {
    const Geometry geometry = tree.geometry(0);
    const auto [first, count] = equal_share(geometry.cell_count(), ranks);
    std::vector<Member> members(count);
    for (int i = 0; i < count; ++i) members[i] = {geometry.key_at(first + i), false};
    auto base = std::make_unique<Level>(tree.context(), geometry, members);
    initial::RegionTally tally(setup);
    const InitialState start = [&](Level& level, std::span<const int> slots) {
      set_initial_state(level, ranks, slots, tally);
    };
    start(*base, base->grid().member_slots());
    tree.append(std::move(base), 0);
    for (int pass = 0; pass < 2; ++pass) regrid(tree, 0, start, INFINITY);
    tree.restrict_all(0);
  }

  std::array<double, 3> totals() {
    TotalSums sums;
    for (int l = 0; l < tree.depth(); ++l) add_totals(tree.level(l).bodies().front(), sums);
    ranks.sum(sums);
    return {sums[0].value(), sums[1].value(), sums[4].value()};
  }

  std::int64_t troubled_beside(Grid::Kind kind) {
    std::int64_t count = 0;
    for (int l = 0; l < tree.depth(); ++l) {
      for (const int slot : tree.level(l).grid().leaves_beside(kind, 1))
        count += tree.level(l).bodies().front().solution().is_troubled(slot) ? 1 : 0;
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
  Tree tree{{{&scheme, 1}, ranks, clock}};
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

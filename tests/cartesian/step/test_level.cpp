// A level with several bodies, and the memory of one that does not fill it.
#include <gtest/gtest.h>

#include "cartesian/simulation.hpp"
#include "panta/cartesian/io/diagnostics.hpp"
#include "panta/cartesian/io/initial.hpp"
#include "panta/cartesian/step/level.hpp"

namespace panta::cartesian {
namespace {

/// The bodies of these cases on one grid, on this rank alone.
class Bodies {
 public:
  explicit Bodies(const std::vector<Overrides>& cases) {
    schemes_.reserve(cases.size());
    for (const Overrides& overrides : cases) {
      const config::Case& setup = setups_.emplace_back(config::parse_case(unit_box, "box.yaml", overrides));
      schemes_.emplace_back(setup, solver::reduced_variables(setup));
    }
    obstacles_ = std::make_unique<loads::ObstacleMotion>(setups_[0]);
    level_ = std::make_unique<Level>(Context{schemes_, ranks_, clock_, obstacles_.get()},
                                     Geometry(setups_[0]), whole_grid(setups_[0], 1).members());
    initial::RegionTally tally(setups_[0]);
    set_initial_state(*level_, ranks_, level_->grid().member_slots(), tally);
  }

  /// Returns whether all steps succeed.
  bool advance(int steps, double dt) {
    Interventions interventions;
    for (int step = 0; step < steps; ++step) {
      if (level_->step(step * dt, dt, interventions)) return false;
    }
    return true;
  }

  const Body& operator[](int body) const { return level_->bodies()[body]; }

  double kinetic_energy(int body) const {
    TotalSums sums;
    add_totals((*this)[body], sums);
    return sums.back().value();
  }

 private:
  parallel::Communicator ranks_{MPI_COMM_SELF};
  solver::PhaseClock clock_;
  std::deque<config::Case> setups_;
  std::vector<Scheme> schemes_;
  std::unique_ptr<loads::ObstacleMotion> obstacles_;
  std::unique_ptr<Level> level_;
};

const Overrides fluid, solid{"material.shear_speed=0.7"};

TEST(Level, SkipsTheCellsThatNoWaveHasReached) {
  for (const char* scheme : {"scheme.method=fv", "scheme.method=dg"}) {
    Bodies blast({{scheme, "mesh.cells=[32, 32]", "material.shear_speed=0.7", "material.viscosity=1e-3",
                   "initial=[{pressure: 1}, {where: (x - 0.5)^2 + (y - 0.5)^2 < 0.01, pressure: 2}]"}});
    ASSERT_TRUE(blast.advance(3, 1e-3));
    int still = 0;
    for (int slot = 0; slot < blast[0].grid().leaves(); ++slot) still += blast[0].is_still(slot) ? 1 : 0;
    EXPECT_GT(still, 32 * 32 / 2) << scheme;
    EXPECT_LT(still, 32 * 32 - 32) << scheme;
  }
}

TEST(Level, AdvancesEachBodyWithItsOwnVariables) {
  Bodies both({fluid, solid}), first({fluid}), second({solid});
  for (Bodies* bodies : {&both, &first, &second}) ASSERT_TRUE(bodies->advance(10, 2e-3));
  EXPECT_LT(both[0].scheme().variables, both[1].scheme().variables);
  EXPECT_EQ(both.kinetic_energy(0), first.kinetic_energy(0));
  EXPECT_EQ(both.kinetic_energy(1), second.kinetic_energy(0));
}

TEST(Level, TakesNoStepUnlessAllBodiesCan) {
  Bodies both({fluid, Overrides{"material.shear_speed=3000", "scheme.limiter=false"}});
  const double before = both.kinetic_energy(0);
  EXPECT_FALSE(both.advance(1, 2e-3));
  EXPECT_EQ(both.kinetic_energy(0), before);
}

TEST(Body, TakesItsMemoryAlong) {
  for (const std::string method : {"dg", "fv"}) {
    Bodies drop({{"mesh.cells=[64, 64]", "scheme.method=" + method, "free_surface={}",
                  "initial=[{where: (x - 0.2)^2 + (y - 0.2)^2 < 0.05^2, velocity: [2, 2]}]"}});
    const auto has_memory_at = [&](int cell) {
      const Grid& grid = drop[0].grid();
      return drop[0].solution().state.has(grid.find_member(grid.geometry().key({cell, cell, 0})) /
                                          lane_count);
    };
    EXPECT_TRUE(has_memory_at(13) && !has_memory_at(32)) << method;
    const int steps = method == "dg" ? 400 : 80;
    ASSERT_TRUE(drop.advance(steps, 0.15 / steps));
    EXPECT_TRUE(!has_memory_at(13) && has_memory_at(32)) << method;
  }
}

}  // namespace
}  // namespace panta::cartesian

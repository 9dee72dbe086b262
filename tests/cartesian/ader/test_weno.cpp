// The sweeps that neighbouring cells share.
#include <random>

#include "cartesian/simulation.hpp"
#include "panta/cartesian/ader/weno.hpp"

namespace panta::cartesian {
namespace {

/// How many values differ between the shared sweeps and those of each cell by itself.
int count_differences(const config::Case& setup) {
  const Scheme scheme(setup, solver::reduced_variables(setup));
  const Grid grid = whole_grid(setup, scheme.reach);
  BodyField averages(grid.slots(), scheme.variables);
  std::mt19937 engine(1);
  std::vector<double> state(scheme.variables);
  for (int slot = 0; slot < grid.slots(); ++slot) {
    for (double& value : state) value = std::uniform_real_distribution(1., 1.1)(engine);
    state[scheme.set.energy()] += 10;
    averages.write(slot, state);
  }

  Boundaries boundaries(scheme);
  Weno weno(scheme, grid, boundaries);
  weno.begin_step();
  std::vector<Pack> shared(scheme.polynomial_width()), separate(shared.size());
  int differences = 0;
  for (int b = 0; b < grid.batches(); ++b) {
    weno.reconstruct_bulk(b, averages, 0, shared.data());
    weno.reconstruct(grid.batch(b).items, averages, 0, separate.data());
    for (std::size_t i = 0; i < shared.size(); ++i) differences += any(shared[i] != separate[i]) ? 1 : 0;
  }
  return differences;
}

// From far fewer batches than the ring of rows holds, to several times as many.
TEST(Weno, SharedSweepsChangeNoBitOnAnyMesh) {
  for (const int cells : {5, 21, 31, 32, 44, 45, 77}) {
    for (const int degree : {2, 4}) {
      const Overrides keys{"scheme={method: fv, degree: " + std::to_string(degree) + "}",
                           "mesh.cells=[" + std::to_string(cells) + "," + std::to_string(cells) + "]"};
      EXPECT_EQ(count_differences(config::parse_case(unit_box, "box.yaml", keys)), 0) << keys[0] << keys[1];
    }
  }
}

}  // namespace
}  // namespace panta::cartesian

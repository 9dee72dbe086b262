// The curve through a lattice.
#include <gtest/gtest.h>

#include "cartesian/simulation.hpp"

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

}  // namespace
}  // namespace panta::cartesian

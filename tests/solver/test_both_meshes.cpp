// What both meshes take from the model: carried scalars and varying sources.
#include <gtest/gtest.h>

#include <numbers>

#include "io/scratch.hpp"
#include "panta/cartesian/solver.hpp"
#include "panta/solver/system.hpp"
#include "panta/voronoi/solver.hpp"
#include "support/case_run.hpp"

namespace panta::test {
namespace {

using model::VariableSet;

class EachScheme : public Scratch, public testing::WithParamInterface<std::tuple<std::string, std::string>> {
 protected:
  config::Case case_with(int refinement, const Overrides& overrides) const {
    const std::string cells = std::to_string(refinement * (method == "dg" ? 6 : 14));
    const Overrides scheme{"mesh={type: " + mesh + ", cells: [" + cells + ", " + cells + "]}",
                           "scheme.method=" + method};
    return config::parse_case(unit_box, "box.yaml", scheme + overrides);
  }

  static std::unique_ptr<solver::Solver> make(const config::Case& setup,
                                              const parallel::Communicator& ranks) {
    return setup.mesh.type == config::Mesh::Type::voronoi ? voronoi::make_solver(setup, ranks)
                                                          : cartesian::make_solver(setup, ranks);
  }

  /// Runs a mixture of two like gases, with the fractions ½ ± v_z. Returns how far the first is then from
  /// that on average, and their sum from 1: without shear stress, v_z is carried along too.
  std::array<double, 2> scalar_errors(int refinement, const Overrides& flow) {
    const std::string gas = "{density: 1, eos: {type: stiffened_gas, gamma: 2, stiffness: 0.2}}";
    const config::Case setup = case_with(
        refinement,
        Overrides{"material={eos: {type: mixture, components: {a: " + gas + ", b: " + gas + "}}}"} + flow);
    const VariableSet set = solver::reduced_variables(setup);
    CaseRun run(setup, make);
    troubled = run.run().troubled();

    io::CheckpointWriter writer(ranks, folder / "state.h5");
    run->save(writer);
    writer.commit();
    const io::CheckpointReader reader(ranks, folder / "state.h5");
    const std::string table = mesh == "voronoi" ? "voronoi/state" : "level_0/state";
    const int columns = set.count() * (method == "fv" ? 1 : mesh == "voronoi" ? 6 : 9);
    const std::int64_t rows = reader.rows(table);
    const std::vector<double> states = reader.read_rows<double>(table, 0, rows, columns);
    std::array<double, 2> errors{};
    for (const double* q = states.data(); q < states.data() + states.size(); q += columns) {
      const double mass = q[VariableSet::mass()];
      errors[0] +=
          std::abs(q[set.scalar(0)] - mass / 2 - q[VariableSet::momentum(2)]) / static_cast<double>(rows);
      errors[1] += std::abs((q[set.scalar(0)] + q[set.scalar(1)]) / mass - 1) / static_cast<double>(rows);
    }
    return errors;
  }

  /// The force sin 2πx cos 3t along y drives the shear flow v_y = sin 2πx sin 3t / 3.
  solver::ErrorNorms error_of_driven_shear(int refinement, const Overrides& overrides) {
    const config::Case setup =
        case_with(refinement, Overrides{"initial=[{pressure: 1}]", "time.end=0.3",
                                        "exact={velocity_y: sin(2*pi*x) * sin(3*t) / 3}",
                                        "sources=[{force: [0, sin(2*pi*x) * cos(3*t)]}]"} +
                                  overrides);
    CaseRun run(setup, make);
    troubled = run.run().troubled();
    return run.error();
  }

  std::string mesh = std::get<0>(GetParam()), method = std::get<1>(GetParam());
  std::int64_t troubled = 0;
};
INSTANTIATE_TEST_SUITE_P(BothMeshes, EachScheme,
                         testing::Combine(testing::Values("cartesian", "voronoi"),
                                          testing::Values("dg", "fv")));

// The contact flux carries both alike, so most schemes agree to round-off.
TEST_P(EachScheme, AScalarIsCarriedAtTheOrderOfTheScheme) {
  const std::string w = "0.01 * sin(2*pi*(x - y))";
  const Overrides flow{"initial=[{pressure: 1, velocity: [0.5 + 0.3 * sin(2*pi*y), 0.2 * cos(2*pi*x), " + w +
                       "], fractions: {a: 0.5 + " + w + ", b: 0.5 - " + w + "}}]"};
  const auto coarse = scalar_errors(2, flow), fine = scalar_errors(4, flow);
  EXPECT_LT(fine[0], std::max(1e-14, coarse[0] / std::pow(2, 2.5)));
}

TEST_P(EachScheme, AUniformScalarStaysUniformThroughShocksAndSides) {
  const std::string shares = "fractions: {a: 0.51, b: 0.49}";
  const auto errors = scalar_errors(
      1, {"boundaries={all: wall, x_lower: open}", "time.end=0.2",
          "initial=[{pressure: 1, velocity: [0.4, 0, 0.01], " + shares +
              "}, {where: (x - 0.4)^2 + (y - 0.3)^2 < 0.04, pressure: 20, velocity: [0, 0, 0.01], " + shares +
              "}]"});
  EXPECT_GT(troubled, 0);
  EXPECT_LT(errors[1], 1e-12);
}

TEST_P(EachScheme, AVaryingSourceKeepsTheOrder) {
  const Overrides smooth{"scheme.limiter=false"};
  EXPECT_GT(std::log2(error_of_driven_shear(1, smooth).l2 / error_of_driven_shear(2, smooth).l2), 2.5);
}

TEST_P(EachScheme, AVaryingSourceActsOnTroubledCells) {
  const Overrides layers{"initial=[{pressure: 1, velocity: [0, 0, '0.3 * (sin(8*pi*x + 0.3) > 0)']}]"};
  EXPECT_LT(error_of_driven_shear(2, layers).l2, 0.03);  // of 0.18
  EXPECT_GT(troubled, 100);
}

}  // namespace
}  // namespace panta::test

#include "panta/cartesian/factory.hpp"

#include <fmt/format.h>

#include "panta/cartesian/archive.hpp"
#include "panta/cartesian/diagnostics.hpp"
#include "panta/cartesian/initial.hpp"
#include "panta/cartesian/snapshot.hpp"
#include "panta/solver/system.hpp"

namespace panta::cartesian {

namespace {

class CartesianSolver final : public solver::Solver {
 public:
  CartesianSolver(const config::Case& setup, const parallel::Communicator& ranks,
                  model::VariableSet variables)
      : ranks_(ranks), scheme_(setup, variables), level_(scheme_, Geometry(setup), ranks_, clock_) {}

  void initialise() override {
    ranks_.together([&] { set_initial_state(level_); });
    begin(0, scheme_.setup.initial_origin);
  }

  void load(const io::CheckpointReader& checkpoint) override {
    load_level(level_, checkpoint, ranks_);
    begin(checkpoint.read_rows<double>("state_time", 0, 1, 1)[0], "the checkpoint");
  }

  void save(io::CheckpointWriter& checkpoint) const override {
    const double time = level_.time();
    checkpoint.write_rows<double>("state_time", {&time, ranks_.is_root() ? 1U : 0U}, 1);
    save_level(level_, checkpoint);
  }

  double stable_time_step() const override {
    return scheme_.setup.time.cfl * scheme_.stability_limit / level_.signal_rate();
  }

  std::optional<solver::Failure> step(double time, double dt) override {
    clock_.start();
    return level_.step(time, dt);
  }

  solver::Census census() const override { return level_.census(); }

  solver::Totals totals() const override {
    TotalSums sums;
    add_totals(level_, sums);
    ranks_.sum(sums);
    return {sums[0].value(),
            {sums[1].value(), sums[2].value(), sums[3].value()},
            sums[4].value(),
            sums[5].value()};
  }

  std::vector<solver::ErrorNorms> errors(double time) const override {
    std::vector<double> largest(scheme_.setup.exact.size());
    std::vector<parallel::ExactSum> sums(2 * largest.size());
    if (largest.empty()) return {};
    add_errors(level_, time, sums, largest);
    ranks_.sum(sums);
    ranks_.max(largest);
    std::vector<solver::ErrorNorms> norms;
    for (std::size_t f = 0; f < largest.size(); ++f)
      norms.push_back({sums[2 * f].value(), std::sqrt(sums[2 * f + 1].value()), largest[f]});
    return norms;
  }

  void sample(std::span<const Vec3> points, std::span<model::FieldValues> values) const override {
    if (points.empty()) return;
    std::fill(values.begin(), values.end(), model::FieldValues{});
    sample_points(level_, points, values);
    ranks_.merge_on_root({values[0].data(), values.size() * model::field_count});
  }

  io::Piece snapshot(std::span<const model::FieldGroup> fields) const override {
    return draw(level_, fields, ranks_.rank());
  }

  std::vector<std::pair<std::string, double>> phase_seconds() const override { return clock_.seconds(); }

  std::string description() const override {
    return fmt::format("{}D {} of degree {}, {}", scheme_.dimension,
                       scheme_.is_dg ? "ADER-DG" : "ADER-WENO finite volumes", scheme_.nodes - 1,
                       solver::describe(scheme_.set));
  }

 private:
  void begin(double time, const std::string& source) {
    if (const auto failure = level_.refresh(time)) {
      throw input_error(fmt::format(
          "{}: at [{:.6g}], {}", source,
          fmt::join(failure->position.begin(), failure->position.begin() + scheme_.dimension, ", "),
          failure->description));
    }
  }

  parallel::Communicator ranks_;
  Scheme scheme_;
  solver::PhaseClock clock_;
  Level level_;
};

}  // namespace

std::unique_ptr<solver::Solver> make_solver(const config::Case& setup, const parallel::Communicator& ranks,
                                            model::VariableSet variables) {
  return std::make_unique<CartesianSolver>(setup, ranks, variables);
}

std::unique_ptr<solver::Solver> make_solver(const config::Case& setup, const parallel::Communicator& ranks) {
  return make_solver(setup, ranks, solver::reduced_variables(setup));
}

double estimate_memory(const config::Case& setup) {
  const Scheme scheme(setup, solver::reduced_variables(setup));
  const int sides = 2 * scheme.dimension;
  // Two states and a checkpoint's copy of one, the traces, and the indices and links.
  const double numbers = 3 * scheme.state_width() + sides * scheme.trace_width() +
                         3 * SummaryLayout(scheme).width() + 4 + 2 * sides;
  return numbers * sizeof(double) * setup.mesh.cells[0] * setup.mesh.cells[1] * setup.mesh.cells[2];
}

}  // namespace panta::cartesian

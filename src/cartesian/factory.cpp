#include "panta/cartesian/factory.hpp"

#include <fmt/format.h>

#include "panta/cartesian/archive.hpp"
#include "panta/cartesian/diagnostics.hpp"
#include "panta/cartesian/initial.hpp"
#include "panta/cartesian/regrid.hpp"
#include "panta/cartesian/snapshot.hpp"
#include "panta/solver/system.hpp"

namespace panta::cartesian {

namespace {

class CartesianSolver final : public solver::Solver {
 public:
  CartesianSolver(const config::Case& setup, const parallel::Communicator& ranks,
                  model::VariableSet variables)
      : ranks_(ranks), scheme_(setup, variables), tree_({scheme_, ranks_, clock_}) {}

  void initialise() override {
    const Geometry geometry = tree_.geometry(0);
    const auto [first, count] = equal_share(geometry.cell_count(), ranks_);
    std::vector<Member> members(count);
    for (int i = 0; i < count; ++i) members[i] = {geometry.key_at(first + i), false};
    auto base = std::make_unique<Level>(tree_.context(), geometry, std::move(members));
    set_initial_state(*base, ranks_, base->grid().member_slots());
    tree_.append(std::move(base), 0);
    // Each pass adds a level, with the initial data sampled anew; the last finds what only the finest shows.
    for (int pass = 0; pass <= scheme_.refinement().levels; ++pass) {
      regrid(tree_, 0, true);
      tree_.restrict_all(0);
    }
    get_ready();
  }

  void load(const io::CheckpointReader& checkpoint) override {
    const auto clock = checkpoint.read_rows<double>("tree/clock", 0, 1, 2),
               added = checkpoint.read_rows<double>("tree/void", 0, 1, 5);
    time_ = clock[0];
    steps_since_regrid_ = static_cast<int>(clock[1]);
    std::copy(added.begin(), added.end(), added_.begin());
    load_tree(tree_, checkpoint, time_);
    get_ready();
  }

  void save(io::CheckpointWriter& checkpoint) const override {
    const std::array<double, 2> clock{time_, static_cast<double>(steps_since_regrid_)};
    checkpoint.write_rows<double>("tree/clock", std::span(clock).first(ranks_.is_root() ? 2 : 0), 2);
    checkpoint.write_rows<double>("tree/void", std::span(added_).first(ranks_.is_root() ? 5 : 0), 5);
    save_tree(tree_, checkpoint);
  }

  double stable_time_step() const override {
    // With nothing but void, the step is that of material at rest, some of which may yet enter.
    const double rate = tree_.signal_rate() > 0 ? tree_.signal_rate() : rate_at_rest();
    return scheme_.setup.time.cfl * scheme_.stability_limit / rate;
  }

  std::optional<solver::Failure> step(double time, double dt) override {
    clock_.start();
    Interventions interventions;
    if (auto failure = tree_.step(time, dt, interventions)) return failure;
    time_ = time + dt;
    for (std::size_t k = 0; k < added_.size(); ++k) added_[k] += interventions.added[k];
    take_census(interventions.flattened);
    if (++steps_since_regrid_ >= regrid_interval(scheme_)) {
      const std::int64_t dof_updates = census_.dof_updates;
      steps_since_regrid_ = 0;
      regrid(tree_, time_, false);
      take_census(interventions.flattened);
      census_.dof_updates = dof_updates;
      clock_.lap(solver::Phase::regrid);
    }
    return std::nullopt;
  }

  solver::Census census() const override { return census_; }
  double imbalance() const override { return cartesian::imbalance(tree_); }

  solver::Totals totals() const override {
    TotalSums sums;
    for (int l = 0; l < tree_.depth(); ++l) add_totals(tree_.level(l), sums);
    ranks_.sum(sums);
    solver::Totals totals{sums[0].value(),
                          {sums[1].value(), sums[2].value(), sums[3].value()},
                          sums[4].value(),
                          sums[5].value()};
    totals.void_mass = added_[model::VariableSet::mass()];
    totals.void_energy = added_[scheme_.set.energy()];
    for (int i = 0; i < scheme_.set.components(); ++i)
      totals.void_momentum[i] = added_[model::VariableSet::momentum(i)];
    return solver::as_reported(totals, scheme_.setup);
  }

  std::vector<solver::ErrorNorms> errors(double time) const override {
    std::vector<double> largest(scheme_.setup.exact.size());
    std::vector<parallel::ExactSum> sums(2 * largest.size());
    if (largest.empty()) return {};
    for (int l = 0; l < tree_.depth(); ++l) add_errors(tree_.level(l), time, sums, largest);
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
    for (int l = 0; l < tree_.depth(); ++l) sample_points(tree_.level(l), points, values);
    ranks_.merge_on_root({values[0].data(), values.size() * model::field_count});
  }

  std::vector<io::Piece> snapshot(std::span<const model::FieldGroup> fields) const override {
    std::vector<io::Piece> pieces(tree_.depth());
    for (int l = 0; l < tree_.depth(); ++l) pieces[l] = draw(tree_.level(l), l, ranks_.rank(), fields);
    return pieces;
  }

  std::vector<std::pair<std::string, double>> phase_seconds() const override { return clock_.seconds(); }

  std::string description() const override {
    return fmt::format("{}D {} of degree {}, {}", scheme_.dimension,
                       scheme_.is_dg ? "ADER-DG" : "ADER-WENO finite volumes", scheme_.nodes - 1,
                       solver::describe(scheme_.set));
  }

 private:
  void get_ready() {
    for (int l = 0; l < tree_.depth(); ++l) tree_.level(l).reserve_traces();
    take_census(0);
  }

  void take_census(std::int64_t flattened) {
    census_ = {.flattened = flattened};
    const int dof_per_cell = scheme_.in_cell(scheme_.stored);
    for (int l = 0; l < tree_.depth(); ++l) {
      const Level& level = tree_.level(l);
      census_.cells += level.leaf_count();
      census_.dof_updates += level.leaf_count() * dof_per_cell * power(tree_.substeps(), l);
      census_.troubled += level.status().troubled;
      census_.first_order += level.status().first_order;
    }
    census_.dof = census_.cells * dof_per_cell;
  }

  double rate_at_rest() const {
    std::array<Pack, model::max_variables> state;
    scheme_.physics->to_primitive(scheme_.void_state.data(), 1, state.data());
    if (scheme_.set.has_alpha) state[scheme_.set.alpha()] = Pack(1.);
    scheme_.physics->to_conserved(state.data(), 1, state.data());
    const int finest = tree_.depth() - 1;
    return lane(scheme_.physics->signal_rate(state.data(), 1, tree_.geometry(finest).inverse_spacing()), 0) /
           power(tree_.substeps(), finest);
  }

  parallel::Communicator ranks_;
  Scheme scheme_;
  solver::PhaseClock clock_;
  Tree tree_;
  double time_ = 0;
  int steps_since_regrid_ = 0;
  std::array<double, 5> added_{};  ///< Interventions::added, since the start
  solver::Census census_;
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
  const double cells = 1. * setup.mesh.cells[0] * setup.mesh.cells[1] * setup.mesh.cells[2];
  // The share of the cells whose traces are kept at once, as measured on one rank.
  const double front = std::min(1., 20 / std::pow(cells, 1. / scheme.dimension));
  // Two states, the traces, and the summaries, indices and links.
  double numbers = 2 * scheme.state_width() + front * sides * scheme.trace_width() +
                   3 * SummaryLayout(scheme).width() + 16 + sides;
  if (setup.output.snapshots) {
    // The largest of its parts: the fields, or the corners, offset and labels of each sub-cell with the
    // points.
    const int parts = scheme.in_cell(scheme.stored);
    numbers += std::max(solver::snapshot_part * parts,
                        (scheme.in_cell(2) + 4) * parts + 3 * scheme.in_cell(scheme.stored + 1));
  }
  return numbers * sizeof(double) * cells;
}

}  // namespace panta::cartesian

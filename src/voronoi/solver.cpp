#include "panta/voronoi/solver.hpp"

#include <fmt/format.h>

#include "panta/solver/extent.hpp"
#include "panta/solver/outlet_waves.hpp"
#include "panta/solver/system.hpp"
#include "panta/voronoi/io/archive.hpp"
#include "panta/voronoi/io/diagnostics.hpp"
#include "panta/voronoi/io/initial.hpp"
#include "panta/voronoi/io/snapshot.hpp"
#include "panta/voronoi/motion/alignment.hpp"
#include "panta/voronoi/motion/migration.hpp"
#include "panta/voronoi/motion/motion.hpp"
#include "panta/voronoi/motion/sweep.hpp"
#include "panta/voronoi/state/carried_fields.hpp"
#include "panta/voronoi/step/stepper.hpp"

namespace panta::voronoi {

namespace {

/// Neighbours drift apart by a fraction of a cell in a step.
constexpr int steps_between_partitions = 50;

double estimate_memory_of(const Scheme& scheme) {
  // Two states and two copies on their way to another rank, two polynomials, a prediction, and three faces.
  const double numbers = 4 * scheme.state_width() + 2 * scheme.polynomial_width() + prediction_width(scheme) +
                         6 * result_width(scheme);
  const double geometry = 2 * (sizeof(Cell) + sizeof(Polygon)) + 3 * (sizeof(Face) + sizeof(Record)) + 400;
  return (numbers * sizeof(double) + geometry) * static_cast<double>(scheme.box.cell_count());
}

class VoronoiSolver final : public solver::Solver {
 public:
  VoronoiSolver(const config::Case& setup, const parallel::Communicator& ranks)
      : ranks_(ranks),
        scheme_(setup),
        mesh_(scheme_.box, ranks_),
        solution_(scheme_),
        reconstruction_(scheme_, mesh_, solution_),
        motion_(scheme_, mesh_, solution_, reconstruction_),
        sweep_(mesh_, setup.mesh.is_fixed()),
        stepper_(scheme_, mesh_, solution_, reconstruction_, sweep_, clock_),
        diagnostics_(scheme_, mesh_, solution_, reconstruction_, stepper_.band()),
        outlet_waves_(setup) {
    scheme_.outlet_waves = &outlet_waves_;
  }

  void initialise() override {
    mesh_.adopt(lattice_block(scheme_.box, ranks_));
    align_with_jumps(scheme_.setup, mesh_);
    draw_polygons(mesh_, reconstruction_.polygons);
    solver::RegionTally tally(scheme_.setup);
    ranks_.together([&] { set_initial_state(scheme_, mesh_, reconstruction_.polygons, solution_, tally); });
    missed_regions_ = tally.missed(ranks_);
    update_carried_fields(scheme_, mesh_, 0, true, solution_);
    begin();
  }

  void load(const io::CheckpointReader& checkpoint) override {
    const auto clock = checkpoint.read_rows<double>("voronoi/clock", 0, 1, 2);
    time_ = clock[0];
    census_.topology_changes = static_cast<std::int64_t>(clock[1]);
    resets_.load("voronoi/void", checkpoint);
    if (checkpoint.has("voronoi/supplied")) supplied_.load("voronoi/supplied", checkpoint);
    outlet_waves_.load(checkpoint);
    load_cells(scheme_, checkpoint, mesh_, solution_);
    begin();
  }

  void save(io::CheckpointWriter& checkpoint) const override {
    const std::array<double, 2> clock{time_, static_cast<double>(census_.topology_changes)};
    checkpoint.write_rows<double>("voronoi/clock", std::span(clock).first(ranks_.is_root() ? 2 : 0), 2);
    resets_.save(ranks_, "voronoi/void", checkpoint);
    if (scheme_.has_loads) supplied_.save(ranks_, "voronoi/supplied", checkpoint);
    outlet_waves_.save(ranks_, checkpoint);
    save_cells(scheme_, mesh_, solution_, checkpoint);
  }

  double stable_time_step() const override { return motion_.stable_time_step(); }
  Vec3 limiting_position() override { return motion_.limiting_position(); }
  double memory_needed() const override { return estimate_memory_of(scheme_); }
  std::vector<int> missed_regions() const override { return missed_regions_; }

  std::optional<solver::Failure> step(double time, double dt) override {
    clock_.start();
    add_displacement(dt / 2);
    const std::optional<int> inverted =
        sweep_.build(reconstruction_.polygons, motion_.velocities(), dt / mesh_.box.unit);
    clock_.lap(solver::Phase::mesh);
    if (auto failure = stepper_.step(time, dt, inverted)) {
      add_displacement(-dt / 2);
      return failure;
    }
    update_carried_fields(scheme_, mesh_, dt / 2, true, solution_);
    const std::int64_t flattened = ranks_.sum(reconstruction_.flattened) + stepper_.repairs().flattened;
    time_ = time + dt;
    census_.was_braked = motion_.is_braked();
    motion_.remember_velocities();
    census_.topology_changes += stepper_.flips();
    resets_ += stepper_.repairs().resets;
    supplied_ += stepper_.repairs().supplied;
    if (++steps_ % steps_between_partitions == 0) repartition(scheme_, mesh_, solution_);
    look_ahead();
    outlet_waves_.advance(*this, ranks_, dt);
    census_.flattened = flattened;
    census_.dof_updates = census_.dof;
    return std::nullopt;
  }

  void change_unknowns(ChangeUnknowns change) override {
    const std::size_t n = scheme_.variables;
    std::vector<int> divided;
    for (int slot = 0; slot < mesh_.owned(); ++slot) {
      if (solution_.lives_on_subcells(slot)) {
        divided.push_back(slot);
        for (int s = 0; s < solution_.subcell_count(mesh_.cells[slot]); ++s)
          change({solution_.subcells(slot, s), n}, 0, true);
      } else {
        for (int mode = 0; mode < scheme_.stored_modes; ++mode)
          change({solution_.state[slot] + mode * n, n}, 0, mode == 0);
      }
    }
    SubcellMaps maps(scheme_);
    for_each_batch(divided,
                   [&](const Batch& cells) { maps.fit(cells, reconstruction_.polygons, solution_); });
    look_ahead();
  }

  solver::Census census() const override { return census_; }
  double imbalance() const override { return voronoi::imbalance(scheme_, mesh_, solution_); }

  solver::Totals totals() const override {
    solver::Totals totals = diagnostics_.totals();
    resets_.enter_in(scheme_.set, totals);
    supplied_.enter_as_supplied(scheme_.set, totals);
    return solver::as_reported(totals, scheme_.setup);
  }

  std::vector<solver::Extent> extents() const override {
    return {solver::extent_of_cells(*this, scheme_.setup, mesh_.ranks)};
  }
  std::vector<solver::ErrorNorms> errors(double time) const override {
    return diagnostics_.errors(time, time_);
  }
  void sample(std::span<const Vec3> points, std::span<solver::Sample> values) const override {
    diagnostics_.sample(time_, points, values);
  }
  std::vector<io::Piece> snapshot(std::span<const model::FieldGroup> fields) const override {
    return {draw(scheme_, mesh_, solution_, reconstruction_.polygons, fields,
                 diagnostics_.slopes_for(time_, fields))};
  }
  void visit_points(solver::Detail detail, FunctionRef<void(const solver::Points&)> visit) const override {
    diagnostics_.visit_points(time_, detail, visit);
  }
  void visit_surfaces(FunctionRef<void(const solver::SurfacePiece&)> visit) const override {
    diagnostics_.visit_surfaces(time_, visit);
  }
  std::vector<std::pair<std::string, double>> phase_seconds() const override { return clock_.seconds(); }

  std::string description() const override {
    return fmt::format("2D {} of degree {} on a Voronoi mesh, {}",
                       scheme_.is_dg ? "ADER-DG" : "ADER-CWENO finite volumes", scheme_.degree,
                       solver::describe(scheme_.set));
  }

 private:
  void begin() {
    repartition(scheme_, mesh_, solution_);
    look_ahead();
    outlet_waves_.advance(*this, ranks_, 0);
    clock_ = {};
  }

  void add_displacement(double duration) {
    if (update_carried_fields(scheme_, mesh_, duration, false, solution_)) look_ahead();
  }

  /// From the own cells' state to all that outputs and the next step need.
  void look_ahead() {
    solution_.share(mesh_, [&] {
      draw_polygons(mesh_, reconstruction_.polygons);
      clock_.lap(solver::Phase::mesh);
    });
    clock_.lap(solver::Phase::communication);
    reconstruction_.update();
    clock_.lap(solver::Phase::reconstruction);
    take_census();
    clock_.lap(solver::Phase::communication);
    motion_.update(time_);
    clock_.lap(solver::Phase::mesh);
  }

  void take_census() {
    std::array<std::int64_t, 3> counts{};
    const double soft = solver::tensile_limit_modulus(scheme_.setup.material);
    for (int slot = 0; slot < mesh_.owned(); ++slot) {
      const Summary<double>& summary = reconstruction_.summaries[slot];
      counts[2] += summary.modulus > 0 && summary.modulus < soft ? 1 : 0;
    }
    for (int slot = 0; scheme_.degree > 0 && slot < mesh_.owned(); ++slot) {
      const Method method = solution_.methods[slot];
      counts[0] += is_troubled(method) ? 1 : 0;
      counts[1] += is_troubled(method) && method != Method::second_order ? 1 : 0;
    }
    ranks_.sum(counts);
    census_.cells = scheme_.box.cell_count();
    census_.dof = census_.cells * scheme_.stored_modes;
    census_.troubled = counts[0];
    census_.first_order = counts[1];
    census_.at_tensile_limit = counts[2];
  }

  parallel::Communicator ranks_;
  Scheme scheme_;
  solver::PhaseClock clock_;
  Mesh mesh_;
  Solution solution_;
  Reconstruction reconstruction_;
  Motion motion_;
  Sweep sweep_;
  Stepper stepper_;
  Diagnostics diagnostics_;
  solver::OutletWaves outlet_waves_;
  std::vector<int> missed_regions_;
  double time_ = 0;
  int steps_ = 0;
  solver::Resets resets_, supplied_;  ///< since the start
  solver::Census census_;
};

}  // namespace

std::unique_ptr<solver::Solver> make_solver(const config::Case& setup, const parallel::Communicator& ranks) {
  return std::make_unique<VoronoiSolver>(setup, ranks);
}

double estimate_memory(const config::Case& setup) { return estimate_memory_of(Scheme(setup)); }

}  // namespace panta::voronoi

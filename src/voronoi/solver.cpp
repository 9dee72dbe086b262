#include "panta/voronoi/solver.hpp"

#include <fmt/format.h>

#include "panta/diagnostics/extent.hpp"
#include "panta/solver/bodies.hpp"
#include "panta/solver/outlet_waves.hpp"
#include "panta/solver/surface_loads.hpp"
#include "panta/solver/system.hpp"
#include "panta/voronoi/cut/divided_body.hpp"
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

Bodies make_bodies(const std::deque<config::Case>& views, Mesh& mesh) {
  Bodies bodies;
  for (const config::Case& view : views) bodies.emplace_back(view, mesh);
  return bodies;
}

class VoronoiSolver final : public solver::Solver {
 public:
  VoronoiSolver(const config::Case& setup, const parallel::Communicator& ranks)
      : setup_(setup),
        ranks_(ranks),
        views_(solver::views_of_bodies(setup)),
        box_(setup),
        mesh_(box_, ranks_),
        bodies_(make_bodies(views_, mesh_)),
        sweep_(mesh_, setup.mesh.is_fixed()),
        outlet_waves_(setup) {
    connect_bodies();
  }

  void initialise() override {
    mesh_.adopt(lattice_block(box_, ranks_));
    align_with_jumps(bodies_, mesh_);
    draw_polygons(mesh_, polygons());
    initial::RegionTally tally(setup_);
    ranks_.together([&] { set_initial_state(mesh_, bodies_, tally); });
    missed_regions_ = tally.missed(ranks_);
    update_carried_fields(0, true);
    begin();
  }

  void load(const io::CheckpointReader& checkpoint) override {
    const auto clock = checkpoint.read_rows<double>("voronoi/clock", 0, 1, 2);
    time_ = clock[0];
    census_.topology_changes = static_cast<std::int64_t>(clock[1]);
    accounts_.load(checkpoint);
    loads_.load(checkpoint);
    outlet_waves_.load(checkpoint);
    for (const std::int64_t body : self_contact_.load(checkpoint)) add_parts(static_cast<int>(body));
    load_cells(checkpoint, mesh_, bodies_);
    begin();
  }

  void save(io::CheckpointWriter& checkpoint) const override {
    const std::array<double, 2> clock{time_, static_cast<double>(census_.topology_changes)};
    checkpoint.write_rows<double>("voronoi/clock", std::span(clock).first(ranks_.is_root() ? 2 : 0), 2);
    accounts_.save(ranks_, checkpoint);
    loads_.save(ranks_, checkpoint);
    outlet_waves_.save(ranks_, checkpoint);
    self_contact_.save(checkpoint);
    save_cells(mesh_, bodies_, checkpoint);
  }

  double stable_time_step() const override { return motion_->stable_time_step(); }
  Vec3 limiting_position() override { return motion_->limiting_position(); }
  double memory_needed() const override {
    double bytes = 0;
    for (const Body& body : bodies_) bytes += estimate_memory_of(body.scheme);
    return bytes;
  }
  std::vector<int> missed_regions() const override { return missed_regions_; }

  std::optional<solver::Failure> step(double time, double dt) override {
    clock_.start();
    add_displacement(dt / 2);
    if (auto failure = try_step(time, dt)) {
      add_displacement(-dt / 2);
      return failure;
    }
    const double closing = band_ ? dt * band_->band().closing_rate() : 0;
    const std::int64_t flattened = accept_step(dt);
    update_carried_fields(dt / 2, true);
    time_ = time + dt;
    census_.was_braked = motion_->is_braked();
    motion_->remember_velocities();
    if (++steps_ % steps_between_partitions == 0) repartition(mesh_, bodies_);
    look_ahead();
    self_contact_.divide_if_due(closing,
                                [&](int body, bool is_allowed) { return try_to_divide(body, is_allowed); });
    census_.welding = self_contact_.welding();
    outlet_waves_.advance(*this, ranks_, dt);
    census_.flattened = flattened;
    census_.dof_updates = census_.dof;
    return std::nullopt;
  }

  void change_unknowns(ChangeUnknowns change) override {
    for (Body& body : bodies_) change_unknowns_of(body, change);
    look_ahead();
  }

  solver::Census census() const override { return census_; }
  double imbalance() const override { return voronoi::imbalance(mesh_, bodies_); }

  solver::Totals totals() const override {
    solver::Totals totals;
    loads_.enter_in(totals);
    for (int k = 0; k < setup_.material_count(); ++k)
      accounts_.enter(k, bodies_[k].scheme.set, diagnostics_->integrals(k), totals);
    if (setup_.surface_tension) {
      band_->find_profiles(time_);
      totals.surface_energy = band_->band().surface_energy();
    }
    return solver::as_reported(totals, setup_);
  }

  std::vector<solver::Extent> extents() const override {
    return diagnostics::extents_of_cells(*this, setup_, ranks_);
  }
  std::vector<solver::ErrorNorms> errors(double time) const override {
    return diagnostics_->errors(time, time_);
  }
  void sample(std::span<const Vec3> points, std::span<solver::Sample> values) const override {
    diagnostics_->sample(time_, points, {}, values);
  }
  void sample_bodies(std::span<const Vec3> points, std::span<const int> bodies,
                     std::span<solver::Sample> values) const override {
    diagnostics_->sample(time_, points, bodies, values);
  }
  std::vector<io::Piece> snapshot(std::span<const model::FieldGroup> fields) const override {
    if (fields.empty()) return {draw_grid(mesh_, bodies_)};
    return {draw_fields(mesh_, fields, diagnostics_->mean_fields(time_, fields, {}))};
  }
  std::vector<io::Piece> snapshot_of(int body, std::span<const model::FieldGroup> fields) const override {
    return {draw_fields(mesh_, fields, diagnostics_->mean_fields(time_, fields, body))};
  }
  void visit_points(solver::Detail detail,
                    FunctionRef<void(const diagnostics::Points&)> visit) const override {
    diagnostics_->visit_points(time_, detail, visit);
  }
  void visit_surfaces(FunctionRef<void(const diagnostics::SurfacePiece&)> visit) const override {
    diagnostics_->visit_surfaces(time_, visit);
  }
  std::vector<std::pair<std::string, double>> phase_seconds() const override { return clock_.seconds(); }

  std::string description() const override {
    const Scheme& scheme = bodies_.front().scheme;
    return fmt::format("2D {} of degree {} on a Voronoi mesh{}",
                       scheme.is_dg ? "ADER-DG" : "ADER-CWENO finite volumes", scheme.degree,
                       solver::describe_bodies(views_));
  }

 private:
  std::vector<Polygon>& polygons() { return bodies_.front().reconstruction.polygons; }

  /// Makes all that depends on which bodies there are.
  void connect_bodies() {
    steppers_.clear();
    motion_ = std::make_unique<Motion>(bodies_, mesh_);
    if (setup_.material.surface.is_sharp()) band_ = std::make_unique<Band>(bodies_, mesh_, sweep_);
    diagnostics_ = std::make_unique<Diagnostics>(bodies_, mesh_, band_.get());
    for (Body& body : bodies_) {
      body.scheme.outlet_waves = &outlet_waves_;
      steppers_.emplace_back(body, mesh_, sweep_, band_ ? &(*band_)[body.scheme.setup.number] : nullptr,
                             clock_);
    }
  }

  void add_parts(int body) {
    solver::add_parts(views_, body);
    while (bodies_.size() < views_.size()) bodies_.emplace_back(views_[bodies_.size()], mesh_);
    connect_bodies();
  }

  band::Division try_to_divide(int body, bool is_allowed) {
    band_->find_profiles(time_);
    Body& whole = bodies_[body];
    const DividedBody divided(whole, mesh_, *band_);
    if (!divided.has_parts() && !divided.is_too_large()) return band::Division::not_needed;
    if (!divided.has_parts() || !is_allowed) return band::Division::impossible;
    add_parts(body);
    for (const initial::Part part : {initial::Part::second, initial::Part::joint}) {
      Body& added = bodies_.end()[part == initial::Part::second ? -2 : -1];
      added.solution = whole.solution;
      added.reconstruction.polygons = polygons();
      divided.keep(part, added);
    }
    divided.keep(initial::Part::first, whole);
    look_ahead();
    return band::Division::done;
  }

  void begin() {
    repartition(mesh_, bodies_);
    look_ahead();
    outlet_waves_.advance(*this, ranks_, 0);
    clock_ = {};
  }

  /// The band goes before the faces, since the bulk takes its fluxes.
  std::optional<solver::Failure> try_step(double time, double dt) {
    const std::optional<int> inverted = sweep_.build(polygons(), motion_->velocities(), dt / box_.unit);
    clock_.lap(solver::Phase::mesh);
    std::vector<Band::Task> tasks;
    tasks.reserve(steppers_.size());
    for (Stepper& stepper : steppers_) tasks.push_back(stepper.begin(time, dt, inverted));
    if (band_) band_->run(tasks, time, dt);
    clock_.lap(solver::Phase::limiter);
    for (Stepper& stepper : steppers_) {
      if (auto failure = stepper.finish(dt)) return failure;
    }
    return std::nullopt;
  }

  /// Returns the count of flattened cells.
  std::int64_t accept_step(double dt) {
    std::int64_t flattened = 0;
    for (std::size_t k = 0; k < steppers_.size(); ++k) {
      const Repairs& repairs = steppers_[k].repairs();
      steppers_[k].commit();
      flattened += ranks_.sum(bodies_[k].reconstruction.flattened) + repairs.flattened;
      accounts_.resets[views_[k].body] += repairs.resets;
      accounts_.supplied[views_[k].body] += repairs.supplied;
    }
    std::vector<Vec3> impulses;
    if (band_) band_->band().add_impulses({}, impulses);
    loads_.take(impulses, dt);
    mesh_.cells.swap(sweep_.moved);
    census_.topology_changes += steppers_.front().flips();
    if (steppers_.front().flips() > 0) mesh_.rebuild_halo();
    return flattened;
  }

  void change_unknowns_of(Body& body, ChangeUnknowns change) {
    Solution& solution = body.solution;
    const std::size_t n = body.scheme.variables;
    const int material = body.scheme.setup.body;
    std::vector<int> divided;
    for (int slot = 0; slot < mesh_.owned(); ++slot) {
      if (solution.lives_on_subcells(slot)) {
        divided.push_back(slot);
        for (int s = 0; s < solution.subcell_count(mesh_.cells[slot]); ++s)
          change({solution.subcells(slot, s), n}, material, true);
      } else {
        for (int mode = 0; mode < body.scheme.stored_modes; ++mode)
          change({solution.state[slot] + mode * n, n}, material, mode == 0);
      }
    }
    SubcellMaps maps(body.scheme);
    for_each_batch(divided, [&](const Batch& cells) { maps.fit(cells, polygons(), solution); });
  }

  bool update_carried_fields(double duration, bool raises_peaks) {
    bool has_changed = false;
    for (Body& body : bodies_)
      has_changed =
          voronoi::update_carried_fields(body.scheme, mesh_, duration, raises_peaks, body.solution) ||
          has_changed;
    return has_changed;
  }

  void add_displacement(double duration) {
    if (update_carried_fields(duration, false)) look_ahead();
  }

  /// From the own cells' state to all that outputs and the next step need.
  void look_ahead() {
    for (Body& body : bodies_) {
      body.solution.share(mesh_, [&] {
        if (&body == &bodies_.front()) draw_polygons(mesh_, polygons());
        body.reconstruction.polygons = polygons();
        clock_.lap(solver::Phase::mesh);
      });
      clock_.lap(solver::Phase::communication);
      body.reconstruction.update();
      clock_.lap(solver::Phase::reconstruction);
    }
    take_census();
    clock_.lap(solver::Phase::communication);
    motion_->update(time_);
    clock_.lap(solver::Phase::mesh);
  }

  /// A cell counts once, however many bodies are troubled in it.
  void take_census() {
    const Scheme& scheme = bodies_.front().scheme;
    std::array<std::int64_t, 3> counts{};
    std::vector<char> troubled(mesh_.owned());
    for (const Body& body : bodies_) {
      const double soft = solver::tensile_limit_modulus(body.scheme.setup.material);
      for (int slot = 0; slot < mesh_.owned(); ++slot) {
        const double modulus = body.reconstruction.summaries[slot].modulus;
        counts[2] += modulus > 0 && modulus < soft ? 1 : 0;
        const Method method = body.solution.methods[slot];
        if (scheme.degree == 0 || !is_troubled(method)) continue;
        troubled[slot] = 1;
        counts[1] += method != Method::second_order ? 1 : 0;
      }
    }
    counts[0] = std::ranges::count(troubled, 1);
    ranks_.sum(counts);
    census_.cells = box_.cell_count();
    census_.dof = census_.cells * scheme.stored_modes;
    census_.troubled = counts[0];
    census_.first_order = counts[1];
    census_.at_tensile_limit = counts[2];
  }

  const config::Case& setup_;
  parallel::Communicator ranks_;
  std::deque<config::Case> views_;
  solver::PhaseClock clock_;
  Box box_;
  Mesh mesh_;
  Bodies bodies_;
  std::unique_ptr<Motion> motion_;
  Sweep sweep_;
  std::unique_ptr<Band> band_;  ///< with a sharp surface
  std::deque<Stepper> steppers_;
  std::unique_ptr<Diagnostics> diagnostics_;
  band::SelfContact self_contact_{views_, ranks_, "voronoi"};
  solver::OutletWaves outlet_waves_;
  solver::Accounts accounts_{setup_, "voronoi"};
  solver::SurfaceLoads loads_{setup_};
  std::vector<int> missed_regions_;
  double time_ = 0;
  int steps_ = 0;
  solver::Census census_;
};

}  // namespace

std::unique_ptr<solver::Solver> make_solver(const config::Case& setup, const parallel::Communicator& ranks) {
  return std::make_unique<VoronoiSolver>(setup, ranks);
}

double estimate_memory(const config::Case& setup) {
  double bytes = 0;
  for (int k = 0; k < setup.material_count(); ++k) bytes += estimate_memory_of(Scheme(setup.seen_by(k)));
  return bytes;
}

}  // namespace panta::voronoi

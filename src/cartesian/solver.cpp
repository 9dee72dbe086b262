#include "panta/cartesian/solver.hpp"

#include <fmt/format.h>

#include "panta/band/slow_waves.hpp"
#include "panta/cartesian/amr/bodies.hpp"
#include "panta/cartesian/amr/memory.hpp"
#include "panta/cartesian/amr/regrid.hpp"
#include "panta/cartesian/io/archive.hpp"
#include "panta/cartesian/io/diagnostics.hpp"
#include "panta/cartesian/io/extent.hpp"
#include "panta/cartesian/io/gradient_reader.hpp"
#include "panta/cartesian/io/initial.hpp"
#include "panta/cartesian/io/quadrature.hpp"
#include "panta/cartesian/io/snapshot.hpp"
#include "panta/cartesian/io/walls.hpp"
#include "panta/diagnostics/extent.hpp"
#include "panta/solver/bodies.hpp"
#include "panta/solver/outlet_waves.hpp"
#include "panta/solver/surface_loads.hpp"
#include "panta/solver/system.hpp"
#include "panta/solver/time_step.hpp"

namespace panta::cartesian {

namespace {

class CartesianSolver final : public solver::Solver {
 public:
  CartesianSolver(const config::Case& setup, const parallel::Communicator& ranks,
                  model::VariableSet variables, double memory_limit)
      : ranks_(ranks),
        bodies_(setup, variables),
        scheme_(bodies_.schemes.front()),
        tree_({bodies_.schemes, ranks_, clock_, bodies_.obstacles ? &*bodies_.obstacles : nullptr}),
        outlet_waves_(scheme_.setup),
        memory_limit_(memory_limit) {
    for (Scheme& scheme : bodies_.schemes) scheme.outlet_waves = &outlet_waves_;
  }

  void initialise() override {
    const Geometry geometry = tree_.geometry(0);
    const auto [first, count] = equal_share(geometry.cell_count(), ranks_);
    std::vector<Member> members(count);
    for (int i = 0; i < count; ++i) members[i] = {geometry.key_at(first + i), false};
    auto base = std::make_unique<Level>(tree_.context(), geometry, std::move(members));
    initial::RegionTally tally(scheme_.setup);
    const InitialState start = [&](Level& level, std::span<const int> slots) {
      set_initial_state(level, ranks_, slots, tally);
    };
    start(*base, base->grid().member_slots());
    tree_.append(std::move(base), 0);
    // Each pass adds a level, with the initial data sampled anew; the last finds what only the finest shows.
    for (int pass = 0; pass <= scheme_.refinement().levels && memory_ <= memory_limit_; ++pass) {
      memory_ = regrid(tree_, 0, start, memory_limit_);
      tree_.restrict_all(0);
    }
    missed_regions_ = tally.missed(ranks_);
    update_carried_fields(0, true);
    get_ready();
  }

  void load(const io::CheckpointReader& checkpoint) override {
    const auto clock = checkpoint.read_rows<double>("tree/clock", 0, 1, 2);
    time_ = clock[0];
    steps_since_regrid_ = static_cast<int>(clock[1]);
    for (const std::int64_t body : self_contact_.load(checkpoint)) bodies_.add_parts(static_cast<int>(body));
    tree_.use(bodies_.schemes);
    load_tree(tree_, checkpoint, time_);
    accounts_.load(checkpoint);
    loads_.load(checkpoint);
    outlet_waves_.load(checkpoint);
    if (bodies_.obstacles) bodies_.obstacles->load(checkpoint, time_);
    if (checkpoint.version() < io::first_format_with_cut_cells && with_obstacles() > 1) fit_to_exact_shapes();
    regrid_if_due();  // as it is after a stop for want of memory
    get_ready();
  }

  void save(io::CheckpointWriter& checkpoint) const override {
    const std::array<double, 2> clock{time_, static_cast<double>(steps_since_regrid_)};
    checkpoint.write_rows<double>("tree/clock", std::span(clock).first(ranks_.is_root() ? 2 : 0), 2);
    self_contact_.save(checkpoint);
    accounts_.save(ranks_, checkpoint);
    loads_.save(ranks_, checkpoint);
    outlet_waves_.save(ranks_, checkpoint);
    if (bodies_.obstacles) bodies_.obstacles->save(ranks_, checkpoint);
    save_tree(tree_, checkpoint);
  }

  double stable_time_step() const override { return time_step_; }

  Vec3 limiting_position() override {
    for (int body = body_count() - 1; body >= 0; --body) {
      if (const auto position = bodies_.boundary_waves[body].limiting_position(ranks_)) return *position;
    }
    return tree_.level(tree_.fastest_level()).fastest_body().describe_fastest().position;
  }

  double memory_needed() const override { return memory_; }
  std::vector<int> missed_regions() const override { return missed_regions_; }

  std::optional<solver::Failure> step(double time, double dt) override {
    clock_.start();
    Interventions interventions;
    if (const int finest = scheme_.refinement().levels;
        finest == 0 || (steps_since_regrid_ == 0 && finest < tree_.depth()))
      tree_.level(finest).allow_cracks();
    if (bodies_.obstacles) bodies_.obstacles->plan(time, dt, power(tree_.substeps(), tree_.depth() - 1));
    update_carried_fields(dt / 2, false);
    std::optional<solver::Failure> failure = tree_.step(time, dt, interventions);
    if (bodies_.obstacles) failure ? bodies_.obstacles->reject() : bodies_.obstacles->accept();
    if (!failure) time_ = time + dt;
    update_carried_fields(failure ? -dt / 2 : dt / 2, !failure);
    if (failure) return failure;
    for (int body = 0; body < material_count(); ++body) {
      accounts_.resets[body] += interventions.resets[body];
      accounts_.supplied[body] += interventions.supplied[body];
    }
    loads_.take(interventions.impulses, dt);
    take_census(interventions.flattened);
    ++steps_since_regrid_;
    const std::int64_t dof_updates = census_.dof_updates;
    const bool has_regridded = regrid_if_due();
    const auto divide_body = [&](int body, bool is_allowed) { return try_to_divide(body, is_allowed); };
    if (self_contact_.divide_if_due(interventions.closing, divide_body) || has_regridded) {
      take_census(interventions.flattened);
      census_.dof_updates = dof_updates;
      clock_.lap(solver::Phase::regrid);
    }
    census_.welding = self_contact_.welding();
    outlet_waves_.advance(*this, ranks_, dt);
    time_step_ = find_time_step();
    return std::nullopt;
  }

  void change_unknowns(ChangeUnknowns change) override {
    for (int l = 0; l < tree_.depth(); ++l) {
      for (Body& body : tree_.level(l).bodies())
        body.change_states([&](std::span<double> state) { change(state, body.scheme().setup.body, true); });
      tree_.level(l).share(time_);
    }
    tree_.restrict_all(time_);
  }

  solver::Census census() const override { return census_; }
  double imbalance() const override { return cartesian::imbalance(tree_); }

  solver::Totals totals() const override {
    solver::Totals totals;
    loads_.enter_in(totals);
    for (int body = 0; body < material_count(); ++body)
      accounts_.enter(body, scheme_.set, integrals_of(body), totals);
    totals.surface_energy = tree_.surface_energy().value_or(0);
    for (int l = 0; scheme_.setup.surface_tension && !tree_.surface_energy() && l < tree_.depth(); ++l) {
      if (const CutBand* band = whole_band(tree_.level(l), time_))
        totals.surface_energy += band->band().surface_energy();
    }
    return solver::as_reported(totals, scheme_.setup);
  }

  std::vector<solver::Extent> extents() const override {
    if (!scheme_.surface().is_sharp()) return diagnostics::extents_of_cells(*this, scheme_.setup, ranks_);
    std::vector<solver::Extent> found(with_obstacles());
    for (int l = 0; l < tree_.depth(); ++l) {
      for (Body& body : tree_.level(l).bodies()) widen_extent(body, time_, found[body.scheme().setup.body]);
      widen_by_obstacles(tree_.level(l), std::span(found).subspan(material_count()));
    }
    for (solver::Extent& extent : found)
      extent = diagnostics::over_all_ranks(extent, scheme_.dimension, ranks_);
    return found;
  }

  std::vector<solver::ErrorNorms> errors(double time) const override {
    if (scheme_.setup.exact.empty()) return {};
    diagnostics::ErrorIntegrals integrals(scheme_.setup, time);
    for (int l = 0; l < tree_.depth(); ++l) add_errors(tree_.level(l), time_, integrals);
    return integrals.norms(ranks_);
  }

  void sample(std::span<const Vec3> points, std::span<solver::Sample> values) const override {
    sample_bodies(points, {}, values);
  }

  void sample_bodies(std::span<const Vec3> points, std::span<const int> bodies,
                     std::span<solver::Sample> values) const override {
    if (points.empty()) return;
    for (solver::Sample& sample : values) sample.clear(scheme_.setup);
    for (int l = 0; l < tree_.depth(); ++l) sample_points(tree_.level(l), time_, points, bodies, values);
    diagnostics::combine_samples(values, [&](std::span<double> all) { ranks_.merge_on_root(all); });
  }

  std::vector<io::Piece> snapshot(std::span<const model::FieldGroup> fields) const override {
    std::vector<io::Piece> pieces(tree_.depth());
    for (int l = 0; l < tree_.depth(); ++l)
      pieces[l] = fields.empty() ? draw_grid(tree_.level(l), l, ranks_.rank())
                                 : draw_fields(tree_.level(l), time_, fields, {});
    return pieces;
  }

  std::vector<io::Piece> snapshot_of(int body, std::span<const model::FieldGroup> fields) const override {
    std::vector<io::Piece> pieces(tree_.depth());
    for (int l = 0; l < tree_.depth(); ++l) pieces[l] = draw_fields(tree_.level(l), time_, fields, body);
    return pieces;
  }

  void visit_points(solver::Detail detail,
                    FunctionRef<void(const diagnostics::Points&)> visit) const override {
    for (int l = 0; l < tree_.depth(); ++l) cartesian::visit_points(tree_.level(l), time_, detail, visit);
  }

  void visit_surfaces(FunctionRef<void(const diagnostics::SurfacePiece&)> visit) const override {
    for (int l = 0; l < tree_.depth(); ++l) {
      if (const CutBand* band = whole_band(tree_.level(l), time_)) band->band().visit_surfaces(visit);
    }
  }

  std::vector<std::pair<std::string, double>> phase_seconds() const override { return clock_.seconds(); }

  std::string description() const override {
    const int hoops = scheme_.symmetry().hoops;
    const char* geometry = hoops == 0               ? ""
                           : hoops == 2             ? "spherical "
                           : scheme_.dimension == 2 ? "axisymmetric "
                                                    : "cylindrical ";
    if (scheme_.setup.time.has_implicit_acoustics)
      return fmt::format("{}D {}finite volumes with implicit acoustics{}", scheme_.dimension, geometry,
                         solver::describe_bodies(bodies_.views));
    return fmt::format("{}D {}{} of degree {}{}", scheme_.dimension, geometry,
                       scheme_.is_dg ? "ADER-DG" : "ADER-WENO finite volumes", scheme_.nodes - 1,
                       solver::describe_bodies(bodies_.views));
  }

 private:
  int body_count() const { return static_cast<int>(bodies_.schemes.size()); }
  int with_obstacles() const { return static_cast<int>(scheme_.setup.bodies.size()); }
  int material_count() const { return scheme_.setup.material_count(); }

  /// An earlier checkpoint has obstacles as fractions that were carried along, and bodies that may overlap.
  /// What each material gains by fitting counts as a reset.
  void fit_to_exact_shapes() {
    std::vector<solver::Integrals> before(body_count());
    for (int body = 0; body < body_count(); ++body) before[body] = integrals_of(body);
    for (int l = 0; l < tree_.depth(); ++l) {
      Level& level = tree_.level(l);
      fit_to_obstacles(level, level.grid().member_slots(), StoredFraction::of_subcell);
      for (Body& body : level.bodies()) {
        if (const auto failure = body.summarise_members())
          throw refuse_state("the checkpoint", *failure, scheme_.dimension);
      }
      level.share(time_);
    }
    tree_.restrict_all(time_);
    for (int body = 0; body < body_count(); ++body) {
      const solver::Integrals after = integrals_of(body);
      const model::VariableSet& set = bodies_.schemes[body].set;
      for (int k = 0; k <= set.energy(); ++k) {
        const int place = k == set.energy() ? 4 : k;
        accounts_.resets[body].added[k] += after[place] - before[body][place];
      }
    }
  }

  void update_carried_fields(double duration, bool raises_peaks) {
    const config::Output& output = scheme_.setup.output;
    if (!output.needs(model::field::displacement) && (!raises_peaks || output.peaks.empty())) return;
    for (int l = 0; l < tree_.depth(); ++l) {
      for (Body& body : tree_.level(l).bodies())
        cartesian::update_carried_fields(body, duration, raises_peaks);
      tree_.level(l).share(time_);
    }
    tree_.restrict_all(time_);
  }

  solver::Integrals integrals_of(int material) const {
    TotalSums sums;
    for (int l = 0; l < tree_.depth(); ++l) {
      for (const Body& body : tree_.level(l).bodies()) {
        if (body.scheme().setup.body == material) add_totals(body, sums);
      }
    }
    ranks_.sum(sums);
    solver::Integrals integrals{};
    std::ranges::transform(sums, integrals.begin(), &parallel::ExactSum::value);
    return integrals;
  }

  void get_ready() {
    for (int l = 0; l < tree_.depth(); ++l) {
      for (Body& body : tree_.level(l).bodies()) body.reserve_traces();
    }
    take_census(0);
    outlet_waves_.advance(*this, ranks_, 0);
    time_step_ = find_time_step();
  }

  bool regrid_if_due() {
    if (steps_since_regrid_ < regrid_interval(scheme_)) return false;
    memory_ = regrid(tree_, time_, {}, memory_limit_);
    if (memory_ <= memory_limit_) steps_since_regrid_ = 0;
    return true;
  }

  band::Division try_to_divide(int body, bool is_allowed) {
    const DividedBody divided(tree_, body, time_);
    if (!divided.has_parts() && !divided.is_too_large()) return band::Division::not_needed;
    if (!divided.has_parts() || !is_allowed) return band::Division::impossible;
    if (scheme_.refinement().levels > 0) memory_ = regrid(tree_, time_, {}, memory_limit_, &divided);
    if (memory_ > memory_limit_) return band::Division::postponed;
    bodies_.add_parts(body);
    divide(tree_, time_, body, divided, bodies_.schemes);
    return band::Division::done;
  }

  /// 1/Δx_d of a level, per step of the base level.
  Vec3 rate_weights(int level) const {
    Vec3 weights = scheme_.courant_weights(tree_.level(level).grid().geometry());
    for (double& weight : weights) weight /= power(tree_.substeps(), level);
    return weights;
  }

  void visit_boundary(const Scheme& scheme, int side, solver::BoundaryWaves::Visit visit) const {
    const bool is_uniform = !scheme.setup.side_has(side, &config::Formula::uses_position);
    for (int l = 0; l < tree_.depth(); ++l) {
      const Grid& grid = tree_.level(l).grid();
      const Vec3 weights = rate_weights(l);
      for (const int slot : grid.boundary_leaves(side)) {
        for (const Vec3& offset : scheme_.side_rules[side].points) {
          const Vec3 position = grid.geometry().position(grid.index(slot), offset);
          visit(scheme.setup.time.has_implicit_acoustics
                    ? band::site_without_sound(position, weights)
                    : solver::BoundaryWaves::Site{position, weights[0] + weights[1] + weights[2], weights});
          if (is_uniform) break;
        }
        if (is_uniform) break;
      }
    }
  }

  /// What an obstacle strikes may fly off at twice its speed.
  double obstacle_rate(double dt) const {
    constexpr int intervals = 16;
    const Vec3 weights = rate_weights(tree_.depth() - 1);
    double rate = 0;
    for (int body = material_count(); bodies_.obstacles && body < with_obstacles(); ++body) {
      for (int k = 0; k <= intervals; ++k) {
        const double time = time_ + dt * k / intervals;
        const Vec3 v = bodies_.obstacles->greatest_velocity(body, time);
        rate = std::max(rate, 2 * dot(weights, Vec3{std::abs(v[0]), std::abs(v[1]), std::abs(v[2])}));
      }
    }
    return rate;
  }

  double find_time_step() {
    // With nothing but void, the step is that of material at rest, some of which may yet enter.
    double rate = tree_.signal_rate();
    for (int body = 0; tree_.signal_rate() == 0 && body < body_count(); ++body)
      rate = std::max(rate, bodies_.schemes[body].signal_rate_at_rest(rate_weights(tree_.depth() - 1)));
    // Implicit steps that have left it all at rest may grow.
    if (tree_.signal_rate() == 0 && scheme_.setup.time.has_implicit_acoustics) rate /= 1 + rate * time_;
    const double courant =
        std::ranges::min_element(bodies_.schemes, {}, &Scheme::courant_number)->courant_number;
    double growth = 0;
    for (int d = 0; d < 3; ++d)
      growth += std::abs(scheme_.source.acceleration()[d]) * rate_weights(tree_.depth() - 1)[d];
    if (scheme_.setup.time.has_implicit_acoustics) growth *= band::margin_of_gravity(scheme_.setup);
    double dt = solver::step_under_acceleration(courant, rate, growth);
    if (material_count() < with_obstacles())
      dt = solver::step_under_acceleration(courant, rate + obstacle_rate(dt), growth);
    const double width =
        1 / (scheme_.subcells * std::ranges::max(tree_.geometry(tree_.depth() - 1).inverse_spacing()));
    dt = std::min(dt, solver::longest_step(scheme_.setup, width, power(tree_.substeps(), tree_.depth() - 1)));
    for (int body = 0; body < body_count(); ++body) {
      const auto sites = [&](int side, solver::BoundaryWaves::Visit visit) {
        visit_boundary(bodies_.schemes[body], side, visit);
      };
      dt = bodies_.boundary_waves[body].limit_step(ranks_, sites, courant, time_, dt);
    }
    return dt;
  }

  void take_census(std::int64_t flattened) {
    census_ = {.flattened = flattened};
    const int dof_per_cell = scheme_.in_cell(scheme_.stored);
    for (int l = 0; l < tree_.depth(); ++l) {
      const Level& level = tree_.level(l);
      census_.cells += level.leaf_count();
      census_.dof_updates += level.leaf_count() * dof_per_cell * power(tree_.substeps(), l);
      for (const Body& body : level.bodies()) {
        census_.troubled += body.status().troubled;
        census_.first_order += body.status().first_order;
        census_.at_tensile_limit += body.status().at_tensile_limit;
      }
    }
    census_.dof = census_.cells * dof_per_cell;
    if (body_count() > 1) census_.troubled = count_troubled_cells();
  }

  /// A cell counts once, however many bodies are troubled in it.
  std::int64_t count_troubled_cells() const {
    std::int64_t count = 0;
    for (int l = 0; l < tree_.depth(); ++l) {
      const Level& level = tree_.level(l);
      for (int slot = 0; slot < level.grid().leaves(); ++slot) count += level.is_troubled(slot) ? 1 : 0;
    }
    return ranks_.sum(count);
  }

  parallel::Communicator ranks_;
  Bodies bodies_;
  const Scheme& scheme_;  ///< for what is alike in all bodies
  solver::PhaseClock clock_;
  mutable Tree tree_;  ///< reading a band with cut cells prepares it
  band::SelfContact self_contact_{bodies_.views, ranks_, "tree"};
  solver::OutletWaves outlet_waves_;
  solver::Accounts accounts_{scheme_.setup, "tree"};
  solver::SurfaceLoads loads_{scheme_.setup};
  double memory_limit_;
  double memory_ = 0;
  std::vector<int> missed_regions_;
  double time_ = 0;
  double time_step_ = 0;
  int steps_since_regrid_ = 0;
  solver::Census census_;
};

}  // namespace

std::unique_ptr<solver::Solver> make_solver(const config::Case& setup, const parallel::Communicator& ranks,
                                            model::VariableSet variables) {
  return std::make_unique<CartesianSolver>(setup, ranks, variables, std::numeric_limits<double>::infinity());
}

std::unique_ptr<solver::Solver> make_solver(const config::Case& setup, const parallel::Communicator& ranks,
                                            double memory_limit) {
  return std::make_unique<CartesianSolver>(setup, ranks, solver::reduced_variables(setup), memory_limit);
}

double estimate_memory(const config::Case& setup) {
  double bytes = 0;
  for (int body = 0; body < setup.material_count(); ++body) {
    config::Case view = setup.seen_by(body);
    view.number = body;
    bytes += memory_for(Scheme(view, solver::reduced_variables(view)), cells_at_start(view));
  }
  return bytes;
}

}  // namespace panta::cartesian

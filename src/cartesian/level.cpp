#include "panta/cartesian/level.hpp"

#include <algorithm>
#include <limits>

#include "panta/solver/system.hpp"

namespace panta::cartesian {

using solver::Phase;

Level::Level(const Context& context, const Geometry& geometry, std::vector<Member> members)
    : scheme_(context.scheme),
      ranks_(context.ranks),
      clock_(context.clock),
      grid_(geometry, ranks_, scheme_.reach, std::move(members)),
      now_(scheme_, grid_),
      next_(scheme_, grid_),
      virtual_polynomials_(scheme_.is_dg ? 0 : static_cast<int>(grid_.virtual_slots().size()),
                           scheme_.polynomial_width()),
      traces_(grid_, scheme_.trace_width()),
      jumps_(grid_.leaves(), SummaryLayout(scheme_).watched),
      flat_(grid_.batches(), Mask(false)),
      imposed_{{grid_.leaves() * grid_.sides(), scheme_.trace_width() / 2},
               {grid_.leaves() * grid_.sides(), scheme_.on_face(scheme_.subcells) * scheme_.variables}},
      coverage_(scheme_, grid_),
      shocks_(scheme_, grid_),
      boundaries_(scheme_),
      maps_(scheme_, grid_),
      predictor_(scheme_, geometry),
      corrector_(scheme_, grid_, traces_, imposed_, shocks_, boundaries_),
      limiter_(scheme_, grid_, maps_, boundaries_, corrector_),
      to_mean_(basis::part_averages(scheme_.nodes, 1), scheme_.dimension, scheme_.variables),
      to_subcell_faces_(basis::part_averages(scheme_.stored, scheme_.subcells), scheme_.dimension - 1,
                        scheme_.variables),
      polynomial_(std::max(scheme_.polynomial_width(), scheme_.subcell_width())),
      evolved_(scheme_.polynomial_width()),
      leaf_count_(ranks_.sum(std::int64_t{grid_.leaves()})) {
  if (scheme_.stored < scheme_.nodes) weno_.emplace(scheme_, grid_, boundaries_);
}

void Level::polynomials(const Slots& cells, Pack* values) const {
  if (weno_) {
    weno_->reconstruct(cells, now_.state, time_, values);
  } else {
    now_.state.gather(cells, values);
  }
}

std::span<double> Level::scratch() const {
  std::fill(next_.is_void.begin(), next_.is_void.end(), false);
  return {reinterpret_cast<double*>(next_.state.batch(0)), grid_.members().size() * next_.state.width()};
}

void Level::summarise(std::span<const int> slots) {
  for_each_selection(slots, [&](const Selection& cells) {
    const int batch = cells.items[0] / lane_count;
    maps_.summarise_state(now_.state.batch(batch), now_.summary.batch(batch));
    Selection troubled{cells.items, 0};
    for (int l = 0; l < cells.count; ++l) {
      if (now_.is_troubled(cells.items[l])) troubled.items[troubled.count++] = cells.items[l];
    }
    if (troubled.count == 0) return;
    now_.subcells.gather(troubled.items, polynomial_.data());
    maps_.adopt(troubled, polynomial_.data(), now_);
  });
}

std::optional<solver::Failure> Level::summarise_members() {
  for (int b = 0; b < grid_.batches(); ++b) {
    const Selection cells = grid_.batch(b);
    summarise(std::span(cells.items).first(cells.count));
  }
  summarise(grid_.covered_slots());
  limiter_.begin(next_);
  status_.signal_rate = agree(now_).signal_rate;
  if (!std::isfinite(status_.signal_rate)) {
    return describe(now_,
                    [&](int slot) { return !std::isfinite(now_.summary.at(slot, SummaryLayout::rate())); });
  }
  Interventions none;
  count_methods(none);
  return std::nullopt;
}

void Level::share(double time) {
  time_ = time;
  const int summary = now_.summary.width(), state = scheme_.is_dg ? 0 : now_.state.width();
  grid_.cell_halo().start(summary + state, [&](int slot, std::span<double> values) {
    now_.summary.read(slot, 0, values.first(summary));
    if (state > 0) now_.state.read(slot, 0, values.last(state));
  });
  grid_.cell_halo().finish([&](int slot, std::span<const double> values) {
    now_.summary.write(slot, 0, values.first(summary));
    if (state > 0) now_.state.write(slot, 0, values.last(state));
  });
}

void Level::restore(const Solution& solution, const Status& status) {
  now_ = solution;
  status_ = status;
}

/// What the step will next take from memory. For DG the summaries are too small a part to matter.
void Level::expect_after(int batch) {
  const int next = std::min(batch + 1, grid_.batches() - 1);
  if (!weno_) return predictor_.expect({now_.state.packs(next), next_.state.packs(next)});
  predictor_.expect({now_.state.packs(weno_->upper_corner(next)), next_.state.packs(next),
                     now_.summary.packs(batch), next_.summary.packs(batch), jumps_.packs(batch)});
}

void Level::predict(int batch, double dt) {
  if (!coverage_.has_bulk(batch)) return;
  expect_after(batch);
  if (weno_) {
    predict_finite_volumes(batch, dt);
  } else {
    const Pack* state = now_.state.batch(batch);
    predictor_.run(state, dt, next_.state.batch(batch), traces_.provide(batch));
  }
  clock_.lap(Phase::predictor);
}

void Level::predict_finite_volumes(int batch, double dt) {
  const Selection cells = grid_.batch(batch);
  const Mask flat = flat_[batch] = weno_->reconstruct_bulk(batch, now_.state, time_, polynomial_.data());
  for (int l = 0; any(flat) && l < cells.count; ++l)
    flattened_ += flat.get(l) && coverage_.is_bulk(cells.items[l]) ? 1 : 0;
  clock_.lap(Phase::reconstruction);
  // The mean of the change, since the reconstruction need not have the cell's mean exactly.
  Pack* mean = next_.state.batch(batch);
  predictor_.find_mean_change(polynomial_.data(), dt, mean, traces_.provide(batch));
  for (int k = 0; k < scheme_.variables; ++k) mean[k] += now_.state.batch(batch)[k];
}

/// A virtual cell that is troubled, void, or would turn inadmissible stays as it is.
void Level::predict_virtual(const Selection& cells, double dt) {
  const int batch = cells.items[0] / lane_count, points = scheme_.in_cell(scheme_.nodes);
  Pack* polynomial = virtual_polynomials(batch);
  const Mask moves = lanes_where(
      [&](int l) { return !now_.is_troubled(cells.items[l]) && !coverage_.is_void(cells.items[l]); });
  predictor_.run(polynomial, dt, evolved_.data(), traces_.provide(batch));
  scheme_.settle(evolved_.data(), points, dt);
  copy_where(!(moves && scheme_.physics->admissible(evolved_.data(), points)), polynomial,
             scheme_.polynomial_width(), evolved_.data());
  copy_packs(evolved_.data(), scheme_.polynomial_width(),
             scheme_.is_dg ? next_.state.batch(batch) : polynomial);
  if (!scheme_.is_dg) to_mean_.apply(polynomial, next_.state.batch(batch));
  maps_.summarise_state(next_.state.batch(batch), next_.summary.batch(batch));
  for (int l = 0; l < cells.count; ++l) {
    const int slot = cells.items[l];
    if (!now_.is_troubled(slot)) continue;
    next_.methods[slot] = now_.methods[slot];
    next_.subcells.put(slot, now_.subcells.ref(slot).packs, now_.subcells.ref(slot).lane);
    next_.summary.put(slot, now_.summary.batch(batch), l);
  }
}

void Level::recall_traces(int slot, double dt) {
  const int batch = slot / lane_count;
  if (slot >= grid_.leaves() || traces_.has(batch) || !coverage_.is_bulk(slot)) return;
  if (weno_) {
    weno_->reconstruct_bulk(batch, now_.state, time_, polynomial_.data());
    predictor_.find_mean_change(polynomial_.data(), dt, evolved_.data(), traces_.provide(batch));
  } else {
    predictor_.run(now_.state.batch(batch), dt, evolved_.data(), traces_.provide(batch));
  }
}

void Level::fill_void(int batch) {
  const bool was_filled = next_.is_void[batch];
  next_.is_void[batch] = coverage_.is_all_void(batch);
  if (!coverage_.has_void(batch) || (was_filled && next_.is_void[batch])) return;
  const Slots cells = grid_.batch(batch).items;
  const Mask is_void = lanes_where([&](int l) { return coverage_.is_void(cells[l]); });
  for (int i = 0; i < scheme_.in_cell(scheme_.stored); ++i) {
    copy_where(is_void, scheme_.void_state.data(), scheme_.variables,
               next_.state.batch(batch) + i * scheme_.variables);
  }
  maps_.summarise_state(next_.state.batch(batch), next_.summary.batch(batch));
}

void Level::correct(int batch, const Step& step) {
  if (coverage_.has_bulk(batch)) correct_bulk(batch, step);
  if (scheme_.surface().is_sharp()) fill_void(batch);
  const auto methods = std::span(next_.methods).subspan(batch * lane_count, lane_count);
  traces_.note_corrected(batch, std::count(methods.begin(), methods.end(), Method::high_order) < lane_count);
}

void Level::correct_bulk(int batch, const Step& step) {
  Pack* state = next_.state.batch(batch);
  std::array<Pack, model::max_variables> predicted;
  if (!scheme_.is_dg) copy_packs(state, scheme_.variables, predicted.data());
  corrector_.run(batch, step.time, step.dt, state, jumps_.batch(batch));
  // In finite volumes much of the strain comes from the faces, and the predictor has not relaxed that part.
  // Degree 0 has no implicit predictor at all.
  if (!scheme_.is_dg) scheme_.physics->relax(state, 1, step.dt, weno_ ? predicted.data() : nullptr);
  scheme_.settle(state, scheme_.in_cell(scheme_.stored), step.dt);
  maps_.summarise_state(state, next_.summary.batch(batch));
  limiter_.check(grid_.batch(batch), step, next_.summary.batch(batch), jumps_.batch(batch),
                 flat_[batch] && Mask(scheme_.setup.scheme.limiter));
}

/// The border's traces travel while the other batches are predicted and corrected.
void Level::predict_and_correct(const Step& step) {
  const auto correct_ready = [&](std::span<const int> batches) {
    for (const int b : batches) correct(b, step);
    if (std::any_of(batches.begin(), batches.end(), [&](int b) { return coverage_.has_bulk(b); }))
      clock_.lap(Phase::corrector);
  };
  traces_.begin_step();
  if (weno_) weno_->begin_step();
  for (const int b : grid_.border_batches()) predict(b, step.dt);
  grid_.face_halo().start(scheme_.trace_width(),
                          [&](int face, std::span<double> values) { traces_.read(face, values); });
  clock_.lap(Phase::communication);
  for_each_selection(grid_.virtual_slots(), [&](const Selection& cells) { predict_virtual(cells, step.dt); });
  clock_.lap(Phase::predictor);
  for (const int b : grid_.border_batches()) correct_ready(traces_.note_predicted(b));
  for (const int b : grid_.inner_batches()) {
    predict(b, step.dt);
    correct_ready(traces_.note_predicted(b));
  }
  clock_.lap(Phase::corrector);
  grid_.face_halo().finish([&](int face, std::span<const double> values) { traces_.write(face, values); });
  clock_.lap(Phase::communication);
  correct_ready(grid_.border_batches());
}

std::optional<solver::Failure> Level::step(double time, double dt, Interventions& interventions) {
  const auto recall = [&](int slot) { recall_traces(slot, dt); };
  const Step step{now_, next_, jumps_, imposed_, coverage_, shocks_, recall, time, dt};
  time_ = time;
  flattened_ = 0;
  limiter_.begin(next_);
  classify();
  shocks_.update(now_);
  corrector_.set_start(now_.state);
  if (scheme_.surface().is_sharp()) limiter_.presume(step);
  clock_.lap(Phase::limiter);

  predict_and_correct(step);
  Verdict verdict = agree(next_);
  const bool limited = verdict.needs_limiter;
  clock_.lap(Phase::communication);
  for (; verdict.needs_limiter && !verdict.has_failed; verdict = agree(next_)) limiter_.run_round(step);
  if (verdict.has_failed)
    return describe(next_, [&](int slot) { return next_.methods[slot] == Method::failed; });

  std::swap(now_, next_);
  corrector_.set_start(next_.state);
  status_ = {.signal_rate = verdict.signal_rate};
  if (limited || weno_ || verdict.has_tensile_limit) count_methods(interventions);
  clock_.lap(Phase::limiter);
  return std::nullopt;
}

void Level::outer_flux(const Slots& cells, int side, double time, double dt, Pack* flux) {
  const int width = limiter_.offered().width();
  to_subcell_faces_.apply(corrector_.felt_flux(cells, side, time, dt, true), flux);
  if (const Mask troubled = lanes_where([&](int l) { return now_.is_troubled(cells[l]); }); any(troubled)) {
    limiter_.offered().gather(grid_.faces(cells, side), polynomial_.data());
    copy_where(troubled, polynomial_.data(), width, flux);
  }
  const Mask is_void = lanes_where([&](int l) { return coverage_.is_void(cells[l]); });
  for (int i = 0; any(is_void) && i < width; ++i) flux[i] = select(is_void, Pack(0.), flux[i]);
}

Level::Verdict Level::agree(const Solution& solution) const {
  const Pack soft(solver::tensile_limit_modulus(scheme_.setup.material));
  Pack rate(0.);
  Mask at_limit(false);
  for (int b = 0; b < grid_.batches(); ++b) {
    rate = max(rate, solution.summary.batch(b)[SummaryLayout::rate()]);
    at_limit = at_limit || solution.summary.batch(b)[SummaryLayout::modulus()] < soft;
  }
  std::array<double, 4> values{0, limiter_.has_work() ? 1. : 0., limiter_.has_failed() ? 1. : 0.,
                               any(at_limit) ? 1. : 0.};
  for (int l = 0; l < lane_count; ++l) values[0] = std::max(values[0], lane(rate, l));
  ranks_.max(values);
  return {values[0], values[1] > 0, values[2] > 0, values[3] > 0};
}

std::int64_t Level::count_at_tensile_limit() const {
  const Pack soft(solver::tensile_limit_modulus(scheme_.setup.material));
  std::int64_t count = 0;
  for (int b = 0; b < grid_.batches(); ++b) {
    const Mask at_limit = now_.summary.batch(b)[SummaryLayout::modulus()] < soft;
    for (int l = 0; any(at_limit) && l < grid_.batch(b).count; ++l) count += at_limit.get(l) ? 1 : 0;
  }
  return count;
}

void Level::count_methods(Interventions& interventions) {
  const auto count = [&](Method method) {
    return std::count(now_.methods.begin(), now_.methods.begin() + grid_.leaves(), method);
  };
  std::array<std::int64_t, 4> counts{grid_.leaves() - count(Method::high_order), count(Method::first_order),
                                     flattened_, count_at_tensile_limit()};
  std::array<parallel::ExactSum, 5> all_added;
  const std::span added(all_added.data(), scheme_.surface().is_sharp() ? all_added.size() : 0);
  limiter_.add_repairs(now_, counts[2], added);
  ranks_.sum(counts);
  if (!added.empty()) ranks_.sum(added);
  status_.troubled = counts[0];
  status_.first_order = counts[1];
  status_.at_tensile_limit = counts[3];
  interventions.flattened += counts[2];
  for (std::size_t k = 0; k < added.size(); ++k) interventions.added[k] += added[k].value();
}

solver::Failure Level::describe_fastest() {
  solver::Failure failure = describe(
      now_, [&](int slot) { return now_.summary.at(slot, SummaryLayout::rate()) == status_.signal_rate; });
  failure.description = "the signal speed has grown beyond what the step allows";
  return failure;
}

/// Describes the first inadmissible point of the first leaf on the curve that is at fault.
solver::Failure Level::describe(const Solution& solution, const std::function<bool(int)>& is_at_fault) {
  ranks_.together([&] { boundaries_.report_bad_formula(); });
  int slot = 0;
  while (slot < grid_.leaves() && !is_at_fault(slot)) ++slot;
  const int reporter =
      static_cast<int>(ranks_.min(std::int64_t{slot < grid_.leaves() ? ranks_.rank() : ranks_.size()}));

  solver::Failure failure;
  failure.position.fill(std::numeric_limits<double>::lowest());
  if (ranks_.rank() == reporter) {
    const bool on_subcells = solution.is_troubled(slot) && solution.subcells.has(slot);
    const LaneRef values = on_subcells ? solution.subcells.ref(slot) : solution.state.ref(slot);
    const basis::BoxRule rule = basis::box_rule(
        on_subcells ? basis::midpoints(scheme_.subcells) : basis::gauss_legendre(scheme_.stored),
        scheme_.dimension);
    std::size_t i = 0;
    const auto point = [&] { return values.packs + i * scheme_.variables; };
    while (i + 1 < rule.points.size() && scheme_.physics->admissible(point(), 1).get(values.lane)) ++i;
    failure = {grid_.geometry().position(grid_.index(slot), rule.points[i]),
               scheme_.physics->describe_fault(point(), values.lane)};
  }
  ranks_.max(failure.position);
  ranks_.broadcast(failure.description, reporter);
  return failure;
}

}  // namespace panta::cartesian

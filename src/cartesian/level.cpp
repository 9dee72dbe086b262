#include "panta/cartesian/level.hpp"

#include <algorithm>
#include <limits>

namespace panta::cartesian {

using solver::Phase;

namespace {

/// Starts to send a whole field to the ghosts.
void start_sharing(const Grid& grid, const CellField& field) {
  grid.cell_halo().start(field.width(),
                         [&](int slot, std::span<double> values) { field.read(slot, 0, values); });
}

void finish_sharing(const Grid& grid, CellField& field) {
  grid.cell_halo().finish([&](int slot, std::span<const double> values) { field.write(slot, 0, values); });
}

}  // namespace

Level::Level(const Scheme& scheme, const Geometry& geometry, const parallel::Communicator& ranks,
             solver::PhaseClock& clock)
    : scheme_(scheme),
      ranks_(ranks),
      clock_(clock),
      grid_(geometry, ranks, scheme.reach),
      now_(scheme, grid_),
      next_(scheme, grid_),
      traces_(grid_.slots(), grid_.sides() * scheme.trace_width()),
      jumps_(grid_.owned(), SummaryLayout(scheme).watched),
      boundaries_(scheme),
      maps_(scheme, grid_),
      predictor_(scheme, geometry),
      corrector_(scheme, grid_, traces_, boundaries_),
      limiter_(scheme, grid_, maps_, boundaries_, corrector_),
      to_mean_(basis::part_averages(scheme.nodes, 1), scheme.dimension, scheme.variables),
      polynomial_(scheme.polynomial_width()),
      evolved_(scheme.polynomial_width()) {
  if (scheme.stored < scheme.nodes) weno_.emplace(scheme, grid_, boundaries_);
  census_.cells = geometry.cell_count();
  census_.dof = census_.cells * scheme.in_cell(scheme.stored);
}

void Level::polynomials(const Slots& cells, Pack* values) const {
  if (weno_) {
    weno_->reconstruct(cells, now_.state, time_, values);
  } else {
    now_.state.gather(cells, values);
  }
}

std::optional<solver::Failure> Level::refresh(double time) {
  time_ = time;
  std::vector<int> troubled;
  for (int slot = 0; slot < grid_.owned(); ++slot) {
    if (now_.is_troubled(slot)) troubled.push_back(slot);
  }
  for (int b = 0; b < grid_.batches(); ++b) maps_.summarise_state(now_.state.batch(b), now_.summary.batch(b));
  std::vector<Pack> subcells(scheme_.subcell_width());
  for_each_selection(troubled, [&](const Selection& cells) {
    now_.subcells.gather(cells.items, subcells.data());
    maps_.adopt(cells, subcells.data(), now_);
  });
  limiter_.begin(next_);
  const Verdict verdict = agree(now_);
  if (!std::isfinite(verdict.signal_rate)) return describe_failure(now_);
  accept(verdict.signal_rate, true);
  return std::nullopt;
}

void Level::predict(const std::vector<int>& batches, double dt) {
  for (const int b : batches) {
    if (!weno_) {
      predictor_.run(now_.state.batch(b), dt, next_.state.batch(b), traces_.batch(b));
      continue;
    }
    const Selection cells = grid_.batch(b);
    const Mask flat = weno_->reconstruct(cells.items, now_.state, time_, polynomial_.data());
    for (int l = 0; any(flat) && l < cells.count; ++l) flattened_ += flat.get(l) ? 1 : 0;
    clock_.lap(Phase::reconstruction);
    predictor_.run(polynomial_.data(), dt, evolved_.data(), traces_.batch(b));
    // The mean of the change, so that the round-off of the reconstruction's mean does not add up.
    for (std::size_t i = 0; i < evolved_.size(); ++i) evolved_[i] -= polynomial_[i];
    Pack* mean = next_.state.batch(b);
    to_mean_.apply(evolved_.data(), mean);
    for (int k = 0; k < scheme_.variables; ++k) mean[k] += now_.state.batch(b)[k];
    clock_.lap(Phase::predictor);
  }
  clock_.lap(Phase::predictor);
}

void Level::correct(int batch, const Step& step) {
  Pack* state = next_.state.batch(batch);
  std::array<Pack, model::max_variables> predicted;
  if (!scheme_.is_dg) std::copy_n(state, scheme_.variables, predicted.begin());
  corrector_.run(batch, step.time, step.dt, state, jumps_.width(), jumps_.batch(batch));
  // In finite volumes much of the strain comes from the faces, and the predictor has not relaxed that part.
  // Degree 0 has no implicit predictor at all.
  if (!scheme_.is_dg) scheme_.physics->relax(state, 1, step.dt, weno_ ? predicted.data() : nullptr);
  scheme_.settle(state, scheme_.in_cell(scheme_.stored), step.dt);
  maps_.summarise_state(state, next_.summary.batch(batch));
  limiter_.check(grid_.batch(batch), step, next_.summary.batch(batch), jumps_.batch(batch));
}

std::optional<solver::Failure> Level::step(double time, double dt) {
  const Step step{now_, next_, jumps_, time, dt};
  const int width = scheme_.trace_width(), sides = grid_.sides();
  time_ = time;
  flattened_ = 0;
  limiter_.begin(next_);
  if (jumps_.width() > 0) start_sharing(grid_, now_.summary);
  predict(grid_.border_batches(), dt);
  grid_.face_halo().start(width, [&](int face, std::span<double> values) {
    traces_.read(face / sides, face % sides * width, values);
  });
  clock_.lap(Phase::communication);
  predict(grid_.inner_batches(), dt);
  if (jumps_.width() > 0) finish_sharing(grid_, now_.summary);
  grid_.face_halo().finish([&](int face, std::span<const double> values) {
    traces_.write(face / sides, face % sides * width, values);
  });
  clock_.lap(Phase::communication);
  for (int b = 0; b < grid_.batches(); ++b) correct(b, step);
  clock_.lap(Phase::corrector);

  Verdict verdict = agree(next_);
  const bool limited = verdict.needs_limiter;
  clock_.lap(Phase::communication);
  for (; verdict.needs_limiter && !verdict.has_failed; verdict = agree(next_)) limiter_.run_round(step);
  clock_.lap(Phase::limiter);
  if (verdict.has_failed) return describe_failure(next_);

  std::swap(now_, next_);
  time_ = time + dt;
  accept(verdict.signal_rate, limited || weno_);
  clock_.lap(Phase::communication);
  return std::nullopt;
}

Level::Verdict Level::agree(const Solution& solution) const {
  Pack rate(0.);
  for (int b = 0; b < grid_.batches(); ++b)
    rate = max(rate, solution.summary.batch(b)[SummaryLayout::rate()]);
  std::array<double, 3> values{0, limiter_.has_work() ? 1. : 0., limiter_.has_failed() ? 1. : 0.};
  for (int l = 0; l < lane_count; ++l) values[0] = std::max(values[0], lane(rate, l));
  ranks_.max(values);
  return {values[0], values[1] > 0, values[2] > 0};
}

void Level::accept(double signal_rate, bool count_troubled) {
  signal_rate_ = signal_rate;
  if (weno_) start_sharing(grid_, now_.state);
  std::array<std::int64_t, 3> counts{};
  if (count_troubled) {
    const auto count = [&](Method method) {
      return std::count(now_.methods.begin(), now_.methods.begin() + grid_.owned(), method);
    };
    counts = {grid_.owned() - count(Method::high_order), count(Method::first_order),
              flattened_ + limiter_.flattened()};
    ranks_.sum(counts);
  }
  census_.troubled = counts[0];
  census_.first_order = counts[1];
  census_.flattened = counts[2];
  if (weno_) finish_sharing(grid_, now_.state);
}

/// Describes the first inadmissible point of the first cell on the curve that has no method left.
solver::Failure Level::describe_failure(const Solution& solution) {
  ranks_.together([&] { boundaries_.report_bad_formula(); });
  const Geometry& geometry = grid_.geometry();
  const auto has_failed = [&](int slot) {
    return &solution == &now_ ? !std::isfinite(solution.summary.at(slot, SummaryLayout::rate()))
                              : solution.methods[slot] == Method::failed;
  };
  int slot = 0;
  while (slot < grid_.owned() && !has_failed(slot)) ++slot;
  const int reporter =
      static_cast<int>(ranks_.min(std::int64_t{slot < grid_.owned() ? ranks_.rank() : ranks_.size()}));

  solver::Failure failure;
  if (ranks_.rank() == reporter) {
    const bool on_subcells = solution.subcells.has(slot);
    const LaneRef values = on_subcells ? solution.subcells.ref(slot) : solution.state.ref(slot);
    const basis::BoxRule rule = basis::box_rule(
        on_subcells ? basis::midpoints(scheme_.subcells) : basis::gauss_legendre(scheme_.stored),
        scheme_.dimension);
    std::size_t i = 0;
    const auto point = [&] { return values.packs + i * scheme_.variables; };
    while (i + 1 < rule.points.size() && scheme_.physics->admissible(point(), 1).get(values.lane)) ++i;
    failure = {geometry.position(grid_.index(slot), rule.points[i]),
               scheme_.physics->describe_fault(point(), values.lane)};
  } else {
    failure.position.fill(std::numeric_limits<double>::lowest());
  }
  ranks_.max(failure.position);
  ranks_.broadcast(failure.description, reporter);
  return failure;
}

}  // namespace panta::cartesian

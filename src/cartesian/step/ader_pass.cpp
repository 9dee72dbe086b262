#include "panta/cartesian/step/ader_pass.hpp"

namespace panta::cartesian {

using solver::Phase;

AderPass::AderPass(const BodyParts& parts)
    : parts_(parts),
      scheme_(parts.scheme),
      grid_(parts.grid),
      traces_(grid_, scheme_.trace_width()),
      jumps_(grid_.leaves(), SummaryLayout(scheme_).watched,
             std::vector<Pack>(scheme_.surface().is_sharp() ? scheme_.watched.size() : 0)),
      flat_(grid_.batches(), Mask(false)),
      from_source_(parts.ledger.is_kept() ? grid_.batches() : 0),
      nodal_gains_(parts.ledger.is_kept() && scheme_.source.exists() ? scheme_.in_cell(scheme_.nodes) : 0),
      shocks_(scheme_, grid_),
      still_(scheme_, grid_, parts.coverage),
      predictor_(scheme_, grid_.geometry()),
      corrector_(scheme_, grid_, traces_, parts.imposed, shocks_, parts.boundaries),
      detector_(scheme_, grid_),
      to_mean_(scheme_, scheme_.nodes),
      polynomial_(scheme_.polynomial_width()),
      evolved_(scheme_.polynomial_width()) {
  if (scheme_.stored < scheme_.nodes) weno_.emplace(scheme_, grid_, parts.boundaries);
}

void AderPass::polynomials(const Solution& solution, double time, const Slots& cells, Pack* values) const {
  if (weno_) {
    weno_->reconstruct(cells, solution.state, time, values);
  } else {
    solution.state.gather(cells, values);
  }
}

/// What the step will next take from memory. For DG the summaries are too small a part to matter.
void AderPass::expect_after(int batch, const Step& step) {
  const int following = std::min(batch + 1, grid_.batches() - 1);
  const Solution &old = step.old, &next = step.next;
  if (!weno_)
    return predictor_.prefetcher().expect({old.state.packs(following), next.state.packs(following)});
  predictor_.prefetcher().expect({old.state.packs(weno_->upper_corner(following)),
                                  next.state.packs(following), old.summary.packs(batch),
                                  next.summary.packs(batch), jumps_.packs(batch)});
}

Mask AderPass::evolve(int batch, const Step& step, Pack* result) {
  const auto position = [&](int node) {
    return position_in(grid_, grid_.batch(batch).items, scheme_.cell_rule.points[node]);
  };
  const Mask is_forced = forced_lanes(scheme_, grid_, grid_.batch(batch).items);
  has_gains_ = !nodal_gains_.empty() && (any(is_forced) || scheme_.source.acceleration() != Vec3{});
  const SpaceTimeSlab slab{position,
                           Rings(grid_, grid_.batch(batch).items),
                           step.time,
                           step.dt,
                           std::span(nodal_gains_).first(has_gains_ ? nodal_gains_.size() : 0),
                           is_forced};
  const Pack* state = step.old.state.batch(batch);
  if (!weno_) {
    predictor_.run(state, slab, result, traces_.provide(batch));
    return Mask(false);
  }
  const Mask flat = weno_->reconstruct_bulk(batch, step.old.state, step.time, polynomial_.data());
  parts_.clock.lap(Phase::reconstruction);
  // The mean of the change, since the reconstruction need not have the cell's mean exactly.
  predictor_.find_mean_change(polynomial_.data(), slab, result, traces_.provide(batch));
  for (int k = 0; k < scheme_.variables; ++k) result[k] += state[k];
  return flat;
}

/// Sets a batch's traces, and `result` to its evolved state. Returns the lanes that had no reconstruction.
Mask AderPass::predict_into(int batch, const Step& step, Pack* result) {
  const Mask still = still_.still_lanes(batch);
  if (!any(still)) return evolve(batch, step, result);
  const bool is_all_still = still_.is_whole_bulk(batch, still);
  const Mask flat = is_all_still ? Mask(false) : evolve(batch, step, result);
  still_.predict(batch, step, is_all_still ? nullptr : &still, result, traces_.provide(batch));
  return flat && !still;
}

void AderPass::predict(int batch, const Step& step) {
  if (traces_.has(batch)) return;
  expect_after(batch, step);
  has_gains_ = false;
  const Mask flat = flat_[batch] = predict_into(batch, step, step.next.state.writable(batch));
  for (int l = 0; any(flat) && l < grid_.batch(batch).count; ++l)
    flattened_ += flat.get(l) && parts_.coverage.is_bulk(batch * lane_count + l) ? 1 : 0;
  if (has_gains_)
    parts_.ledger.add_at_nodes(grid_.batch(batch).items, nodal_gains_, from_source_[batch] = {});
  parts_.clock.lap(Phase::predictor);
}

void AderPass::recall_traces(int slot, const Step& step) {
  const int batch = slot / lane_count;
  if (slot >= grid_.leaves() || traces_.has(batch) || !parts_.coverage.is_bulk(slot)) return;
  parts_.clock.lap(Phase::limiter);
  predict_into(batch, step, evolved_.data());
}

/// A virtual cell that is troubled, void, or would turn inadmissible stays as it is.
void AderPass::predict_virtual(const Selection& cells, const Step& step) {
  const int batch = cells.items[0] / lane_count, points = scheme_.in_cell(scheme_.nodes);
  Pack* state = step.next.state.writable(batch);
  Pack* kept = scheme_.is_dg
                   ? state
                   : parts_.virtual_polynomials.batch(batch - grid_.virtual_slots().front() / lane_count);
  const Pack* polynomial = scheme_.is_dg ? step.old.state.batch(batch) : kept;
  const Mask moves = lanes_where([&](int l) {
    return !step.old.is_troubled(cells.items[l]) && !parts_.coverage.is_void(cells.items[l]);
  });
  const auto position = [&](int node) {
    return position_in(grid_, cells.items, scheme_.cell_rule.points[node]);
  };

  const Rings rings(grid_, cells.items);
  predictor_.run(polynomial,
                 {position, rings, step.time, step.dt, {}, forced_lanes(scheme_, grid_, cells.items)},
                 evolved_.data(), traces_.provide(batch));
  scheme_.strength.apply_split_parts(evolved_.data(), points, step.dt);
  copy_where(!(moves && scheme_.physics->admissible(evolved_.data(), points)), polynomial,
             scheme_.polynomial_width(), evolved_.data());
  copy_packs(evolved_.data(), scheme_.polynomial_width(), kept);
  if (!scheme_.is_dg) to_mean_.apply(rings, kept, state);
  parts_.maps.summarise_state(state, step.next.summary.writable(batch));

  for (int l = 0; l < cells.count; ++l) {
    const int slot = cells.items[l];
    if (!step.old.is_troubled(slot)) continue;
    step.next.methods[slot] = step.old.methods[slot];
    step.next.subcells.put(slot, step.old.subcells.ref(slot).packs, step.old.subcells.ref(slot).lane);
    step.next.summary.put(slot, step.old.summary.batch(batch), l);
  }
}

void AderPass::fill_void(int batch, Solution& next) {
  if (!parts_.coverage.has_void(batch)) return;
  if (parts_.coverage.is_all_void(batch)) {
    next.state.release(batch);
    next.summary.release(batch);
    jumps_.release(batch);
    return;
  }
  const Slots cells = grid_.batch(batch).items;
  const Mask is_void = lanes_where([&](int l) { return parts_.coverage.is_void(cells[l]); });
  Pack* state = next.state.writable(batch);
  for (int i = 0; i < scheme_.state_width(); i += scheme_.variables)
    copy_where(is_void, scheme_.void_state.data(), scheme_.variables, state + i);
  parts_.maps.summarise_state(state, next.summary.writable(batch));
}

void AderPass::enter_supplies(int batch, const Step& step) {
  const Selection cells = grid_.batch(batch);
  Amounts sum = from_source_[batch];
  for (int side = 0; side < grid_.sides(); ++side) {
    if (!any(parts_.ledger.on_side(cells.items, side))) continue;
    parts_.ledger.add_inflow(cells.items, side, Ledger::Book::of_polynomials,
                             corrector_.numerical_flux(cells.items, side, step.time, step.dt), step.dt, sum);
  }
  parts_.ledger.enter(Ledger::Book::of_polynomials, cells, sum);
}

/// Returns the lanes that the check rejects.
Mask AderPass::correct_bulk(int batch, const Step& step) {
  Pack *state = step.next.state.writable(batch), *summary = step.next.summary.writable(batch);
  const Mask idle = still_.settled().has(batch) ? Mask(true) : still_.idle_lanes(batch, traces_);
  if (still_.is_whole_bulk(batch, idle)) {
    if (all(idle)) still_.settled().note_idle(batch);
    copy_packs(step.old.state.batch(batch), scheme_.state_width(), state);
    copy_packs(step.old.summary.batch(batch), step.old.summary.width(), summary);
    std::fill_n(jumps_.writable(batch), jumps_.width(), Pack(0.));
    return Mask(false);
  }
  std::array<Pack, model::max_variables> predicted;
  if (!scheme_.is_dg) copy_packs(state, scheme_.variables, predicted.data());
  corrector_.run(batch, step.time, step.dt, state, jumps_.writable(batch));
  if (scheme_.is_dg) {
    scheme_.strength.apply_split_parts(state, scheme_.in_cell(scheme_.stored), step.dt);
  } else {
    // Much of the strain comes from the faces, and the predictor has not relaxed that part. Degree 0 has no
    // implicit predictor at all.
    scheme_.strength.complete_step(state, 1, step.dt, weno_ ? predicted.data() : nullptr);
  }
  if (any(idle)) {
    const std::array<Pack, model::max_variables> none{};
    copy_where(idle, step.old.state.batch(batch), scheme_.state_width(), state);
    copy_where(idle, none.data(), jumps_.width(), jumps_.writable(batch));
  }
  parts_.maps.summarise_state(state, summary);
  const Mask is_rough = weno_ ? flat_[batch] || shocks_.is_in_shock(grid_.batch(batch).items) : Mask(false);
  return (is_rough && Mask(scheme_.setup.scheme.limiter)) ||
         detector_.rejects(grid_.batch(batch).items, step.old, summary, jumps_.batch(batch));
}

void AderPass::correct(std::span<const int> batches, const Step& step) {
  for (const int batch : batches) {
    const std::size_t rejected_before = rejected_.size();
    const Mask rejected = correct_bulk(batch, step);
    if (parts_.ledger.is_kept()) enter_supplies(batch, step);
    for (int l = 0, slot = batch * lane_count; any(rejected) && l < grid_.batch(batch).count; ++l, ++slot) {
      if (rejected.get(l) && parts_.coverage.is_bulk(slot)) rejected_.push_back(slot);
    }
    fill_void(batch, step.next);
    traces_.note_corrected(batch, rejected_.size() > rejected_before);
  }
  if (!batches.empty()) parts_.clock.lap(Phase::corrector);
}

/// Lists the batches that have bulk, and fills the void of the others. Those among settled ones are left out,
/// since the next solution has their state already. Returns how many are on the border.
std::size_t AderPass::choose_batches(Solution& next) {
  chosen_.clear();
  const auto choose = [&](std::span<const int> batches) {
    for (const int b : batches) {
      if (std::ranges::all_of(traces_.around(b), [&](int other) { return still_.settled().has(other); }))
        continue;
      parts_.coverage.has_bulk(b) ? chosen_.push_back(b) : fill_void(b, next);
    }
    return chosen_.size();
  };
  const std::size_t on_border = choose(grid_.border_batches());
  choose(grid_.inner_batches());
  return on_border;
}

/// Each face says too whether its cell is still.
void AderPass::send_traces() {
  grid_.face_halo().start(scheme_.trace_width() + 1, [&](int face, std::span<double> values) {
    traces_.read(face, values.subspan(1));
    values[0] = still_.is_still(face / grid_.sides()) ? 1 : 0;
  });
}

void AderPass::receive_traces() {
  grid_.face_halo().finish([&](int face, std::span<const double> values) {
    traces_.write(face, values.subspan(1));
    if (values[0] != 0) still_.add_ghost(face / grid_.sides());
  });
}

void AderPass::begin(const Step& step, std::span<const int> limited) {
  rejected_.clear();
  flattened_ = 0;
  shocks_.update(step.old);
  corrector_.begin_step(step.old.state, limited);

  on_border_ = choose_batches(step.next);
  traces_.begin_step(chosen_);
  if (weno_) weno_->begin_step();
  parts_.clock.lap(Phase::limiter);
}

void AderPass::predict_traces(const Slots& cells, int side, const Step& step, Pack* traces) {
  parts_.clock.lap(Phase::limiter);
  for (const int slot : cells) predict(slot / lane_count, step);
  traces_.lanes(cells).copy(side * scheme_.trace_width(), scheme_.trace_width(), traces);
}

// The border's traces travel while the other batches are predicted and corrected.
std::span<const int> AderPass::run(const Step& step) {
  const std::span<const int> border = std::span(chosen_).first(on_border_);
  for (const int b : border) predict(b, step);
  send_traces();
  parts_.clock.lap(Phase::communication);

  for_each_selection(grid_.virtual_slots(), [&](const Selection& cells) { predict_virtual(cells, step); });
  parts_.clock.lap(Phase::predictor);
  for (const int b : border) correct(traces_.note_predicted(b), step);
  for (const int b : std::span(chosen_).subspan(on_border_)) {
    constexpr int run_length = 4, runs = 7;  // odd, to fall on all parts of the curve's pattern
    parts_.clock.set_timing(b / run_length % runs == 0);
    predict(b, step);
    correct(traces_.note_predicted(b), step);
  }
  parts_.clock.set_timing(true);
  parts_.clock.lap(Phase::corrector);

  receive_traces();
  parts_.clock.lap(Phase::communication);
  correct(border, step);
  return rejected_;
}

}  // namespace panta::cartesian

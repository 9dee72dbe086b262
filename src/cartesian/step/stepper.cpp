#include "panta/cartesian/step/stepper.hpp"

namespace panta::cartesian {

using solver::Phase;

Stepper::Stepper(const BodyParts& parts, const parallel::Communicator& ranks)
    : parts_(parts),
      ranks_(ranks),
      ader_(parts),
      troubled_(parts.scheme, parts.grid),
      repairs_(parts.scheme, parts.grid),
      subcells_(parts.scheme, parts.grid, parts.maps, parts.boundaries, repairs_, parts.ledger),
      averages_(parts.scheme, parts.grid, parts.maps, subcells_.reach()),
      neighbours_(parts.scheme, parts.grid, parts.maps, ader_.corrector()),
      to_subcell_faces_(FaceMap::To::subcells, parts.grid, parts.scheme.stored, parts.scheme.subcells,
                        parts.scheme.variables),
      offered_(subcells_.offered().on_subcells.width()) {}

BandParts Stepper::parts_for_band() {
  return {parts_.scheme,     parts_.grid,    parts_.maps, parts_.coverage,
          parts_.boundaries, parts_.imposed, repairs_,    parts_.ledger};
}

std::span<const int> Stepper::begin(const Step& step) {
  parts_.clock.lap(Phase::limiter);
  ader_.find_still_cells(step);
  parts_.clock.lap(Phase::predictor);
  troubled_.begin_step(step.next);
  averages_.begin_step();
  subcells_.begin_step();
  neighbours_.begin_step();
  repairs_.clear();
  for (const int slot : parts_.coverage.surface_leaves()) troubled_.demote(slot, step.next);
  const auto band = parts_.scheme.surface().is_sharp() ? troubled_.share(step.next) : std::span<const int>{};
  ader_.begin(step, band);
  return band;
}

void Stepper::run_high_order(const Step& step) {
  for (const int slot : ader_.run(step)) troubled_.demote(slot, step.next);
  troubled_.end_round();
}

bool Stepper::run_limiter(const Step& step) {
  for (const int slot : parts_.coverage.surface_leaves()) {
    if (!std::isfinite(step.next.summary.at(slot, SummaryLayout::rate()))) troubled_.give_up(slot, step.next);
  }
  verdict_ = agree(step.next);
  was_limited_ = verdict_.needs_limiter || parts_.scheme.surface().is_sharp();
  parts_.clock.lap(Phase::communication);
  for (; verdict_.needs_limiter && !verdict_.has_failed; verdict_ = agree(step.next)) run_round(step);
  return !verdict_.has_failed;
}

void Stepper::run_round(const Step& step) {
  const Grid& grid = parts_.grid;
  const TroubledCells::Round round =
      troubled_.begin_round(step.next, [&](int slot) { return parts_.coverage.is_bulk(slot); });
  const SparseField& old_averages = averages_.provide(step.old, round.changed);
  const auto faces = subcells_.run(round.repeated, {old_averages, parts_.imposed, ader_.shocks()}, step);
  troubled_.end_round();
  for (const int slot : round.repeated) {
    if (!std::isfinite(step.next.summary.at(slot, SummaryLayout::rate()))) troubled_.demote(slot, step.next);
  }

  for (const int face : faces) {
    if (grid.beyond(face) >= grid.leaves()) continue;
    ader_.recall_traces(grid.beyond(face), step);
    ader_.recall_traces(face / grid.sides(), step);
  }
  const auto applied_flux = [&](const Slots& cells, int side) {
    return ader_.corrector().numerical_flux(cells, side, step.time, step.dt);
  };
  for (const int slot : neighbours_.run(faces, {subcells_.offered(), ader_.jumps(), applied_flux}, step))
    troubled_.demote(slot, step.next);
}

Stepper::Verdict Stepper::agree(const Solution& next) const {
  const Status own = own_status(parts_.scheme, parts_.grid, next, false);
  std::array<double, 4> values{own.signal_rate, troubled_.has_work() ? 1. : 0.,
                               troubled_.has_failed() ? 1. : 0., static_cast<double>(own.at_tensile_limit)};
  ranks_.max(values);
  return {values[0], values[1] > 0, values[2] > 0, values[3] > 0};
}

solver::Resets Stepper::supplied(const Solution& solution) const {
  std::array<parallel::ExactSum, solver::Resets::size> sums;
  for (int slot = 0; slot < parts_.grid.leaves(); ++slot) {
    if (parts_.coverage.is_void(slot)) continue;
    const bool is_divided = solution.is_troubled(slot) || parts_.coverage.is_surface(slot);
    parts_.ledger.add_up(is_divided ? Ledger::Book::of_subcells : Ledger::Book::of_polynomials, slot, sums);
  }
  ranks_.sum(sums);
  solver::Resets total;
  std::ranges::transform(sums, total.added.begin(), &parallel::ExactSum::value);
  return total;
}

Status Stepper::take_status(const Solution& solution, Interventions& interventions) const {
  const Scheme& scheme = parts_.scheme;
  if (parts_.ledger.is_kept()) interventions.supplied[scheme.setup.body] += supplied(solution);
  const bool reconstructs = scheme.stored < scheme.nodes;
  if (!was_limited_ && !reconstructs && !verdict_.has_tensile_limit)
    return {.signal_rate = verdict_.signal_rate};

  const Status own = own_status(scheme, parts_.grid, solution, was_limited_);
  std::array counts{own.troubled, own.first_order, own.at_tensile_limit,
                    ader_.flattened() + averages_.flattened()};
  auto& [troubled, first_order, at_tensile_limit, flattened] = counts;
  std::array<parallel::ExactSum, solver::Resets::size> sums;
  const std::span added(sums.data(), scheme.surface().is_sharp() ? sums.size() : 0);
  repairs_.add_up(solution, flattened, added);
  ranks_.sum(counts);
  if (!added.empty()) ranks_.sum(added);

  interventions.flattened += flattened;
  for (std::size_t k = 0; k < added.size(); ++k)
    interventions.resets[scheme.setup.body].added[k] += added[k].value();
  return {verdict_.signal_rate, troubled, first_order, at_tensile_limit};
}

void Stepper::outer_flux(const Slots& cells, int side, const Solution& solution, double time, double dt,
                         Pack* flux) {
  const int width = static_cast<int>(offered_.size());
  to_subcell_faces_.apply(cells, side, ader_.corrector().numerical_flux(cells, side, time, dt, true), flux);
  if (const Mask troubled = lanes_where(
          [&](int l) { return solution.is_troubled(cells[l]) && parts_.coverage.is_bulk(cells[l]); });
      any(troubled)) {
    subcells_.offered().on_subcells.gather(parts_.grid.faces(cells, side), offered_.data());
    copy_where(troubled, offered_.data(), width, flux);
  }
  // The band meets another level in the void only.
  const Mask is_void = lanes_where([&](int l) { return !parts_.coverage.is_bulk(cells[l]); });
  for (int i = 0; any(is_void) && i < width; ++i) flux[i] = select(is_void, Pack(0.), flux[i]);
}

}  // namespace panta::cartesian

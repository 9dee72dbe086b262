#include "panta/cartesian/limiter.hpp"

#include <algorithm>

namespace panta::cartesian {

const std::vector<int>& Limiter::Marks::sorted() {
  std::sort(list_.begin(), list_.end());
  return list_;
}

void Limiter::Marks::clear() {
  for (const int item : list_) flags_[item] = 0;
  list_.clear();
}

Limiter::Limiter(const Scheme& scheme, const Grid& grid, const SubcellMaps& maps, Boundaries& boundaries,
                 Corrector& corrector)
    : scheme_(scheme),
      grid_(grid),
      maps_(maps),
      corrector_(corrector),
      detector_(scheme, grid),
      muscl_(scheme, grid, boundaries),
      to_face_nodes_(basis::fit_to_averages(scheme.stored, scheme.subcells), scheme.dimension - 1,
                     scheme.variables),
      changed_(grid.slots()),
      chosen_(grid.slots()),
      wanted_(grid.slots()),
      provided_(grid.slots()),
      fresh_faces_(grid.slots() * grid.sides()),
      offered_(grid.slots() * grid.sides(), scheme.trace_width() / 2),
      taken_(grid.owned() * grid.sides(), scheme.trace_width() / 2),
      state_(scheme.state_width()),
      anchor_(scheme.state_width()),
      summary_(SummaryLayout(scheme).width()),
      jumps_(SummaryLayout(scheme).watched),
      flux_(offered_.width()),
      applied_(offered_.width()),
      previous_(offered_.width()) {}

void Limiter::begin(Solution& next) {
  std::fill(next.methods.begin(), next.methods.end(), Method::high_order);
  next.subcells.clear();
  demoted_.clear();
  provided_.clear();
  offered_.clear();
  taken_.clear();
  has_failed_ = false;
  flattened_ = 0;
}

void Limiter::demote(int slot, Solution& next) {
  Method& method = next.methods[slot];
  method = scheme_.setup.scheme.limiter ? static_cast<Method>(static_cast<int>(method) + 1) : Method::failed;
  has_failed_ = has_failed_ || method == Method::failed;
  demoted_.push_back(slot);
}

void Limiter::check(const Selection& cells, const Step& step, const Pack* summary, const Pack* jumps) {
  const Mask rejected = detector_.rejects(cells.items, step.old, summary, jumps);
  for (int l = 0; any(rejected) && l < cells.count; ++l) {
    if (rejected.get(l)) demote(cells.items[l], step.next);
  }
}

void Limiter::run_round(const Step& step) {
  share_methods(step.next);
  choose_cells(step.next);
  provide_old_subcells(step.old);
  fresh_faces_.clear();
  for_each_selection(chosen_.sorted(), [&](const Selection& cells) { advance_subcells(cells, step); });
  for (const int slot : chosen_.sorted()) {
    if (!std::isfinite(step.next.summary.at(slot, SummaryLayout::rate()))) demote(slot, step.next);
  }
  share_fluxes();
  for_each_selection(chosen_.sorted(), [&](const Selection& cells) { correct_neighbours(cells, step); });
}

void Limiter::share_methods(Solution& next) {
  changed_.clear();
  for (const int slot : demoted_) changed_.add(slot);
  demoted_.clear();
  grid_.cell_halo().send_some(
      1, [&](int slot) { return changed_.has(slot); },
      [&](int slot, std::span<double> values) { values[0] = static_cast<int>(next.methods[slot]); },
      [&](int slot, std::span<const double> values) {
        next.methods[slot] = static_cast<Method>(static_cast<int>(values[0]));
        changed_.add(slot);
      });
}

/// The cells with a new method, and the troubled ones whose common face a fall to first order changes.
void Limiter::choose_cells(const Solution& next) {
  chosen_.clear();
  for (const int slot : changed_.sorted()) {
    if (slot < grid_.owned()) chosen_.add(slot);
    for (int side = 0; next.methods[slot] == Method::first_order && side < grid_.sides(); ++side) {
      const int neighbour = grid_.neighbour(slot, side);
      if (neighbour >= 0 && neighbour < grid_.owned() && next.is_troubled(neighbour)) chosen_.add(neighbour);
    }
  }
}

/// Each owner provides the old averages of its cells that lie within reach of any rank's troubled cell.
void Limiter::provide_old_subcells(Solution& old) {
  wanted_.clear();
  list_.resize(scheme_.in_cell(2 * muscl_.reach() + 1));
  for (const int troubled : changed_.sorted()) {
    grid_.neighbourhood(troubled, muscl_.reach(), list_);
    for (const int slot : list_) {
      if (slot < grid_.owned() && !provided_.has(slot)) wanted_.add(slot);
    }
  }
  list_.clear();
  for (const int slot : wanted_.sorted()) {
    provided_.add(slot);
    if (!old.is_troubled(slot)) list_.push_back(slot);
  }
  for_each_selection(list_, [&](const Selection& cells) {
    old.state.gather(cells.items, state_.data());
    const Mask flat = maps_.project(state_.data(), old.subcells.add_batch(cells));
    for (int l = 0; any(flat) && l < cells.count; ++l) flattened_ += flat.get(l) ? 1 : 0;
  });
  grid_.cell_halo().send_some(
      scheme_.subcell_width(), [&](int slot) { return wanted_.has(slot); },
      [&](int slot, std::span<double> values) { old.subcells.read(slot, values); },
      [&](int slot, std::span<const double> values) { old.subcells.write(slot, values); });
}

void Limiter::advance_subcells(const Selection& cells, const Step& step) {
  Solution& next = step.next;
  const auto is_first_order = [&](int slot) {
    return slot >= 0 && next.methods[slot] == Method::first_order;
  };
  FirstOrder first_order{lanes_where([&](int l) { return is_first_order(cells.items[l]); }), {}};
  for (int side = 0; side < grid_.sides(); ++side) {
    first_order.beyond[side] =
        lanes_where([&](int l) { return is_first_order(grid_.neighbour(cells.items[l], side)); });
  }
  Pack* subcells = next.subcells.add_batch(cells);
  muscl_.advance(cells.items, step.old.subcells, first_order, step.time, step.dt, subcells);
  maps_.adopt(cells, subcells, next);

  for (int side = 0; side < grid_.sides(); ++side) {
    to_face_nodes_.apply(muscl_.outer_flux(side), flux_.data());
    for (int l = 0; l < cells.count; ++l) {
      const int neighbour = grid_.neighbour(cells.items[l], side);
      if (neighbour < 0 || next.is_troubled(neighbour)) continue;
      offered_.put(grid_.face(cells.items[l], side), flux_.data(), l);
      fresh_faces_.add(grid_.face(cells.items[l], side));
    }
  }
  for (int l = 0; l < cells.count; ++l) flattened_ += static_cast<std::int64_t>(lane(muscl_.flattened(), l));
}

/// Also chooses the neighbours to correct.
void Limiter::share_fluxes() {
  grid_.face_halo().send_some(
      offered_.width(), [&](int face) { return fresh_faces_.has(face); },
      [&](int face, std::span<double> values) { offered_.read(face, values); },
      [&](int face, std::span<const double> values) {
        offered_.write(face, values);
        fresh_faces_.add(face);
      });
  chosen_.clear();
  for (const int face : fresh_faces_.sorted()) {
    const int neighbour = grid_.neighbour(face / grid_.sides(), face % grid_.sides());
    if (neighbour < grid_.owned()) chosen_.add(neighbour);
  }
}

/// Replaces the flux on one side of state_, in the lanes where this round has offered one.
void Limiter::take_subcell_flux(const Selection& cells, int side, const Step& step) {
  Slots theirs{}, ours{};
  PerLane<bool> fresh{};
  for (int l = 0; l < lane_count; ++l) {
    const int neighbour = grid_.neighbour(cells.items[l], side);
    ours[l] = grid_.face(cells.items[l], side);
    theirs[l] = grid_.face(std::max(neighbour, 0), side ^ 1);
    fresh[l] = neighbour >= 0 && fresh_faces_.has(theirs[l]);
  }
  const Mask takes = lanes_where([&](int l) { return fresh[l]; });
  if (!any(takes)) return;
  const int width = offered_.width();
  std::copy_n(corrector_.felt_flux(cells.items, side, step.time, step.dt), width, applied_.begin());
  if (const Mask again = lanes_where([&](int l) { return taken_.has(ours[l]); }); any(again)) {
    taken_.gather(ours, previous_.data());
    copy_where(again, previous_.data(), width, applied_.data());
  }
  offered_.gather(theirs, flux_.data());
  for (int l = 0; l < cells.count; ++l) {
    if (fresh[l]) taken_.put(ours[l], flux_.data(), l);
  }
  for (int i = 0; i < width; ++i) {
    applied_[i] = select(takes, applied_[i], Pack(0.));
    flux_[i] = select(takes, flux_[i], Pack(0.));
  }
  corrector_.replace_flux(side, applied_.data(), scheme_.variables, flux_.data(), step.dt, state_.data());
}

void Limiter::correct_neighbours(const Selection& cells, const Step& step) {
  step.next.state.gather(cells.items, state_.data());
  anchor_ = state_;
  for (int side = 0; side < grid_.sides(); ++side) take_subcell_flux(cells, side, step);
  if (!scheme_.is_dg) scheme_.physics->relax(state_.data(), 1, step.dt, anchor_.data());
  maps_.summarise_state(state_.data(), summary_.data());
  scatter(grid_, cells, state_.data(), step.next.state);
  scatter(grid_, cells, summary_.data(), step.next.summary);
  step.jumps.gather(cells.items, jumps_.data());
  check(cells, step, summary_.data(), jumps_.data());
}

}  // namespace panta::cartesian

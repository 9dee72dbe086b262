#include "panta/cartesian/limiter.hpp"

#include <algorithm>

#include "panta/cartesian/surface_scheme.hpp"

namespace panta::cartesian {

const std::vector<int>& Limiter::Marks::sorted() {
  if (std::is_sorted(list_.begin(), list_.end())) return list_;
  if (list_.size() < flags_.size() / 32) {
    std::sort(list_.begin(), list_.end());
    return list_;
  }
  // Among many marks it is faster to go through the flags.
  for (int item = 0, found = 0, count = static_cast<int>(list_.size()); found < count;
       found += flags_[item++])
    list_[found] = item;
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
      subcell_scheme_(scheme.surface().is_sharp()
                          ? std::make_unique<SurfaceScheme>(scheme, grid, boundaries)
                          : std::make_unique<SubcellScheme>(scheme, grid, boundaries)),
      to_face_nodes_(basis::fit_to_averages(scheme.stored, scheme.subcells), scheme.dimension - 1,
                     scheme.variables),
      changed_(grid.slots()),
      chosen_(grid.slots()),
      wanted_(grid.slots()),
      provided_(grid.slots()),
      fresh_faces_(grid.slots() * grid.sides()),
      offered_(grid.slots() * grid.sides(), scheme.on_face(scheme.subcells) * scheme.variables),
      taken_(grid.leaves() * grid.sides(), scheme.trace_width() / 2),
      repairs_(grid.leaves(), sizeof(SubcellScheme::Repairs) / sizeof(Pack)),
      state_(scheme.state_width()),
      anchor_(scheme.state_width()),
      summary_(SummaryLayout(scheme).width()),
      jumps_(SummaryLayout(scheme).watched),
      offer_(offered_.width()),
      flux_(taken_.width()),
      applied_(taken_.width()),
      previous_(taken_.width()) {
  imposed_.fill(offer_);
}

void Limiter::begin(Solution& next) {
  std::fill(next.methods.begin(), next.methods.end(), Method::high_order);
  next.subcells.clear();
  demoted_.clear();
  changed_.clear();
  repairs_.clear();
  corrector_.forget_isolated();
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

void Limiter::presume(const Step& step) {
  for (const int slot : step.coverage.surface_leaves()) demote(slot, step.next);
  share_methods(step.next);
  for (const int slot : changed_.sorted()) corrector_.isolate(slot);
}

void Limiter::check(const Selection& cells, const Step& step, const Pack* summary, const Pack* jumps,
                    const Mask& unfit) {
  const Mask rejected = unfit || detector_.rejects(cells.items, step.old, summary, jumps);
  for (int l = 0; any(rejected) && l < cells.count; ++l) {
    if (rejected.get(l) && step.coverage.is_bulk(cells.items[l])) demote(cells.items[l], step.next);
  }
}

void Limiter::run_round(const Step& step) {
  share_methods(step.next);
  choose_cells(step.next);
  provide_old_subcells(step.old);
  changed_.clear();
  fresh_faces_.clear();
  for_each_selection(chosen_.sorted(), [&](const Selection& cells) { advance_subcells(cells, step); });
  for (const int slot : chosen_.sorted()) {
    if (!std::isfinite(step.next.summary.at(slot, SummaryLayout::rate()))) demote(slot, step.next);
  }
  share_fluxes(step);
  for_each_selection(chosen_.sorted(), [&](const Selection& cells) { correct_neighbours(cells, step); });
}

void Limiter::share_methods(Solution& next) {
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
    if (slot < grid_.leaves()) chosen_.add(slot);
    for (int side = 0; next.methods[slot] == Method::first_order && side < grid_.sides(); ++side) {
      const int neighbour = grid_.neighbour(slot, side);
      if (neighbour >= 0 && neighbour < grid_.leaves() && next.is_troubled(neighbour)) chosen_.add(neighbour);
    }
  }
}

/// Each owner provides the old averages of its cells that lie within reach of any rank's troubled cell.
void Limiter::provide_old_subcells(Solution& old) {
  wanted_.clear();
  neighbours_.resize(scheme_.in_cell(2 * subcell_scheme_->reach() + 1));
  for_each_selection(changed_.sorted(), [&](const Selection& troubled) {
    grid_.neighbourhood(troubled.items, subcell_scheme_->reach(), neighbours_);
    for (const Slots& slots : neighbours_) {
      for (const int slot : slots) {
        if (slot < grid_.local_slots() && !provided_.has(slot)) wanted_.add(slot);
      }
    }
  });
  list_.clear();
  for (const int slot : wanted_.sorted()) {
    provided_.add(slot);
    if (!old.is_troubled(slot)) list_.push_back(slot);
  }
  for_each_selection(list_, [&](const Selection& cells) {
    old.state.gather(cells.items, state_.data());
    const Mask flat = maps_.project(state_.data(), old.subcells.add_batch(cells));
    for (int l = 0; any(flat) && l < cells.count; ++l)
      flattened_ += flat.get(l) && cells.items[l] < grid_.leaves() ? 1 : 0;
  });
  grid_.cell_halo().send_some(
      scheme_.subcell_width(), [&](int slot) { return wanted_.has(slot); },
      [&](int slot, std::span<double> values) { old.subcells.read(slot, values); },
      [&](int slot, std::span<const double> values) { old.subcells.write(slot, values); });
}

Surroundings Limiter::find_surroundings(const Selection& cells, const Step& step) {
  const auto is_first_order = [&](int slot) {
    return slot >= 0 && step.next.methods[slot] == Method::first_order;
  };
  Surroundings around{};
  around.first_order = lanes_where([&](int l) { return is_first_order(cells.items[l]); });
  for (int side = 0; side < grid_.sides(); ++side) {
    around.first_order_beyond[side] =
        lanes_where([&](int l) { return is_first_order(grid_.neighbour(cells.items[l], side)); });
    around.rusanov_within[side / 2] = step.shocks.share_within(cells.items, side / 2);
    around.rusanov_on_side[side] = step.shocks.share_on_side(cells.items, side);
    const Slots faces = grid_.faces(cells.items, side);
    around.is_imposed[side] = step.imposed.on_subcells.has(faces);
    if (!any(around.is_imposed[side])) continue;
    step.imposed.on_subcells.gather(faces, imposed_[side].data());
    around.imposed[side] = imposed_[side].data();
  }
  return around;
}

void Limiter::advance_subcells(const Selection& cells, const Step& step) {
  Pack* subcells = step.next.subcells.add_batch(cells);
  subcell_scheme_->advance(cells.items, step.old.subcells, find_surroundings(cells, step), step.time, step.dt,
                           subcells);
  maps_.adopt(cells, subcells, step.next);
  offer_fluxes(cells, step);
  const SubcellScheme::Repairs& repairs = subcell_scheme_->repairs();
  Pack* stored = repairs_.add_batch(cells);
  stored[0] = repairs.flattened;
  std::copy(repairs.added.begin(), repairs.added.end(), stored + 1);
}

void Limiter::offer_fluxes(const Selection& cells, const Step& step) {
  for (int side = 0; side < grid_.sides(); ++side) {
    for (int l = 0; l < cells.count; ++l) {
      const int slot = cells.items[l], neighbour = grid_.neighbour(slot, side);
      const bool takes_it = grid_.neighbour_is(Grid::Kind::leaf, slot, side) &&
                            !step.next.is_troubled(neighbour) &&
                            (!scheme_.surface().is_sharp() || step.old.cover(neighbour).has_material());
      if (takes_it) fresh_faces_.add(grid_.face(slot, side));
      if (takes_it || grid_.neighbour_is(Grid::Kind::is_virtual, slot, side)) {
        offered_.put(grid_.face(slot, side), subcell_scheme_->outer_flux(side), l);
      }
    }
  }
}

void Limiter::add_repairs(const Solution& next, std::int64_t& flattened,
                          std::span<parallel::ExactSum> added) const {
  const double volume = grid_.geometry().cell_volume() / scheme_.in_cell(scheme_.subcells);
  std::array<double, 6> repairs{};
  flattened += flattened_;
  for (int slot = 0; repairs_.has_any() && slot < grid_.leaves(); ++slot) {
    if (!next.is_troubled(slot)) continue;
    repairs_.read(slot, repairs);
    flattened += static_cast<std::int64_t>(repairs[0]);
    for (std::size_t k = 0; k < added.size(); ++k) {
      if (repairs[k + 1] != 0) added[k].add(volume * repairs[k + 1]);
    }
  }
}

/// Also chooses the neighbours to correct.
void Limiter::share_fluxes(const Step& step) {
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
    if (neighbour >= grid_.leaves()) continue;
    chosen_.add(neighbour);
    step.recall_traces(neighbour);
    step.recall_traces(face / grid_.sides());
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
  const int width = taken_.width();
  copy_packs(corrector_.felt_flux(cells.items, side, step.time, step.dt), width, applied_.data());
  if (const Mask again = taken_.has(ours); any(again)) {
    taken_.gather(ours, previous_.data());
    copy_where(again, previous_.data(), width, applied_.data());
  }
  offered_.gather(theirs, offer_.data());
  to_face_nodes_.apply(offer_.data(), flux_.data());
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

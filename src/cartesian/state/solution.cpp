#include "panta/cartesian/state/solution.hpp"

#include <algorithm>
#include "panta/band/fracture.hpp"
#include "panta/band/slow_waves.hpp"

#include "panta/loads/sources.hpp"

namespace panta::cartesian {

namespace {

/// Both are empty without a sharp surface.
std::vector<Pack> void_states(const Scheme& scheme) {
  std::vector<Pack> states(scheme.surface().is_sharp() ? scheme.state_width() : 0);
  for (std::size_t i = 0; i < states.size(); ++i) states[i] = scheme.void_state[i % scheme.variables];
  return states;
}

std::vector<Pack> void_summary(const Scheme& scheme, const SubcellMaps& maps) {
  std::vector<Pack> summary(scheme.surface().is_sharp() ? SummaryLayout(scheme).width() : 0);
  if (!summary.empty()) maps.summarise_state(void_states(scheme).data(), summary.data());
  return summary;
}

}  // namespace

Solution::Solution(const Scheme& scheme, const Grid& grid, const SubcellMaps& maps)
    : state(scheme.is_dg ? grid.local_slots() : grid.slots(), scheme.state_width(), void_states(scheme)),
      subcells(grid.slots(), scheme.subcell_width()),
      summary(grid.slots(), SummaryLayout(scheme).width(), void_summary(scheme, maps)),
      methods(grid.slots()) {}

SubcellMaps::SubcellMaps(const Scheme& scheme, const Grid& grid)
    : scheme_(scheme),
      grid_(grid),
      layout_(scheme),
      courant_weights_(scheme.courant_weights(grid.geometry())),
      to_subcells_(basis::part_averages(scheme.stored, scheme.subcells), scheme.dimension, scheme.variables),
      watched_to_subcells_(basis::part_averages(scheme.stored, scheme.subcells), scheme.dimension,
                           layout_.watched),
      from_subcells_(basis::fit_to_averages(scheme.stored, scheme.subcells), scheme.dimension,
                     scheme.variables),
      to_mean_(scheme, scheme.stored),
      nodal_(scheme.state_width()),
      averages_(to_subcells_.output_points() * layout_.watched) {}

Mask SubcellMaps::project(const Rings& rings, const Pack* state, Pack* subcells) const {
  const int count = to_subcells_.output_points(), n = scheme_.variables;
  to_subcells_.apply(state, subcells);
  std::array<Pack, model::max_variables> mean;
  if (rings.is_curved()) {
    to_mean_.apply(rings, state, mean.data());
    rings.at_parts(scheme_.subcells, scheme_.dimension).shift_to(mean.data(), n, subcells);
  }
  Mask changed(false);
  for (const double keep : {0.75, 0.5, 0.}) {
    const Mask bad = !scheme_.physics->admissible(subcells, count);
    if (!any(bad)) break;
    changed = changed || bad;
    to_mean_.apply(rings, state, mean.data());
    for (int i = 0; i < count * n; ++i)
      subcells[i] = select(bad, mean[i % n] + keep * (subcells[i] - mean[i % n]), subcells[i]);
  }
  return changed;
}

void SubcellMaps::find_extremes(const Pack* averages, int stride, int k, Pack* summary) const {
  // Two running extremes each, to hide the latency; the count is odd.
  Pack low = averages[0], high = low, other_low = low, other_high = low;
  for (int i = 1, count = to_subcells_.output_points(); i < count; i += 2) {
    const Pack a = averages[i * stride], b = averages[(i + 1) * stride];
    low = min(low, a);
    high = max(high, a);
    other_low = min(other_low, b);
    other_high = max(other_high, b);
  }
  summary[layout_.lowest(k)] = min(low, other_low);
  summary[layout_.highest(k)] = max(high, other_high);
}

Pack SubcellMaps::find_cover(const Pack* subcells) const {
  const int parts = scheme_.subcells;
  const auto bits_for = [](const Pack& least, const Pack& most, int material_bits) {
    return select(most > Pack(model::FreeSurface::negligible), Pack(1. * material_bits), Pack(0.)) +
           select(least < Pack(1 - model::FreeSurface::negligible), Pack(2. * material_bits), Pack(0.));
  };
  if (parts == 1) {
    const Pack alpha = subcells[scheme_.set.alpha()];
    return bits_for(alpha, alpha, Cover::material_everywhere & (Cover::material_bit(grid_.sides()) - 1));
  }
  Pack bits(0.);
  for (int side = -1; side < grid_.sides(); ++side) {
    Index first{}, last = uniform_index(scheme_.dimension, parts - 1);
    const int d = std::max(side, 0) / 2, outermost = side % 2 * (parts - 1);
    if (side >= 0) {
      first[d] = std::max(0, outermost - (Cover::void_depth - 1));
      last[d] = std::min(parts - 1, outermost + (Cover::void_depth - 1));
    }
    Pack least(1.), most(0.);
    for_each_index(first, last, [&](const Index& part) {
      const Pack alpha = subcells[flatten(part, parts) * scheme_.variables + scheme_.set.alpha()];
      least = min(least, alpha);
      if (side < 0 || part[d] == outermost) most = max(most, alpha);
    });
    bits += bits_for(least, most, Cover::material_bit(side));
  }
  return bits;
}

void SubcellMaps::note_failing(const Pack* states, int count, Pack* summary) const {
  if (!layout_.has_risk) return;
  Mask is_failing;
  const auto [tension, damage] = band::failure_risk(scheme_, states, count, &is_failing);
  summary[layout_.risk()] = tension;
  summary[layout_.risk() + 1] = damage;
  summary[SummaryLayout::cover()] += select(is_failing, Pack(1. * Cover::failing_bit), Pack(0.));
}

void SubcellMaps::summarise_state(const Pack* state, Pack* summary) const {
  if (scheme_.stored == 1) return summarise_subcells(state, summary);
  const int count = to_subcells_.input_points(), watched = layout_.watched;
  summary[SummaryLayout::rate()] =
      scheme_.physics->signal_rate(state, count, courant_weights_, &summary[SummaryLayout::modulus()]);
  if (scheme_.surface().is_sharp()) {  // a polynomial is all body or all void
    constexpr double body = Cover::material_everywhere, empty = 2 * body;
    summary[SummaryLayout::cover()] = select(state[scheme_.set.alpha()] > Pack(0.5), Pack(body), Pack(empty));
    note_failing(state, count, summary);
  }
  if (watched == 0) return;
  for (int k = 0; k < watched; ++k) {
    for (int i = 0; i < count; ++i)
      nodal_[i * watched + k] = state[i * scheme_.variables + scheme_.watched[k]];
  }
  watched_to_subcells_.apply(nodal_.data(), averages_.data());
  for (int k = 0; k < watched; ++k) find_extremes(&averages_[k], watched, k, summary);
}

void SubcellMaps::summarise_subcells(const Pack* subcells, Pack* summary) const {
  summary[SummaryLayout::rate()] = scheme_.physics->signal_rate(
      subcells, to_subcells_.output_points(), courant_weights_, &summary[SummaryLayout::modulus()]);
  if (Pack& rate = summary[SummaryLayout::rate()]; scheme_.setup.time.has_implicit_acoustics)
    rate = select(rate > Pack(0.) && rate < Pack(INFINITY),
                  band::rate_without_sound(scheme_, subcells, courant_weights_), rate);
  summary[SummaryLayout::cover()] = scheme_.surface().is_sharp() ? find_cover(subcells) : Pack(0.);
  note_failing(subcells, to_subcells_.output_points(), summary);
  for (int k = 0; k < layout_.watched; ++k)
    find_extremes(subcells + scheme_.watched[k], scheme_.variables, k, summary);
}

void SubcellMaps::adopt(const Selection& cells, const Pack* subcells, Solution& solution) const {
  from_subcells_.apply(subcells, nodal_.data());
  if (const Rings rings(grid_, cells.items); rings.is_curved() && scheme_.is_dg) {
    std::array<Pack, model::max_variables> mean;
    rings.at_parts(scheme_.subcells, scheme_.dimension).find_mean(subcells, scheme_.variables, mean.data());
    rings.at_nodes(scheme_.stored, scheme_.dimension).shift_to(mean.data(), scheme_.variables, nodal_.data());
  }
  scatter(grid_, cells, nodal_.data(), solution.state);
  std::array<Pack, 2 * model::max_variables> summary;
  summarise_subcells(subcells, summary.data());
  scatter(grid_, cells, summary.data(), solution.summary);
}

model::Position position_in(const Grid& grid, const Slots& cells, const Vec3& offset) {
  model::Position position;
  for (int l = 0; l < lane_count; ++l)
    write_lane(grid.geometry().position(grid.index(cells[l]), offset), position.data(), l);
  return position;
}

Mask forced_lanes(const Scheme& scheme, const Grid& grid, const Slots& cells) {
  if (scheme.source.is_uniform()) return Mask(false);
  const Vec3& widths = grid.geometry().spacing;
  return scheme.sources->reach(position_in(grid, cells, {0.5, 0.5, 0.5}),
                               {widths[0] / 2, widths[1] / 2, widths[2] / 2});
}

void put_cell(const Grid& grid, int slot, const Pack* source, int source_lane, BodyField& field) {
  const int end = slot + 1 == grid.leaves() ? grid.batches() * lane_count : slot + 1;
  for (int target = slot; target < end; ++target) field.put(target, source, source_lane);
}

void scatter(const Grid& grid, const Selection& cells, const Pack* source, BodyField& field) {
  for (int l = 0; l < cells.count; ++l) put_cell(grid, cells.items[l], source, l, field);
}

}  // namespace panta::cartesian

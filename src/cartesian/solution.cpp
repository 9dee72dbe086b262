#include "panta/cartesian/solution.hpp"

#include <algorithm>

namespace panta::cartesian {

Solution::Solution(const Scheme& scheme, const Grid& grid)
    : state(scheme.is_dg ? grid.owned() : grid.slots(), scheme.state_width()),
      subcells(grid.slots(), scheme.subcell_width()),
      summary(grid.slots(), SummaryLayout(scheme).width()),
      methods(grid.slots()) {}

SubcellMaps::SubcellMaps(const Scheme& scheme, const Grid& grid)
    : scheme_(scheme),
      grid_(grid),
      layout_(scheme),
      inverse_spacing_(grid.geometry().inverse_spacing()),
      to_subcells_(basis::part_averages(scheme.stored, scheme.subcells), scheme.dimension, scheme.variables),
      watched_to_subcells_(basis::part_averages(scheme.stored, scheme.subcells), scheme.dimension,
                           layout_.watched),
      from_subcells_(basis::fit_to_averages(scheme.stored, scheme.subcells), scheme.dimension,
                     scheme.variables),
      to_mean_(basis::part_averages(scheme.stored, 1), scheme.dimension, scheme.variables),
      nodal_(scheme.state_width()),
      averages_(to_subcells_.output_points() * layout_.watched) {}

Mask SubcellMaps::project(const Pack* state, Pack* subcells) const {
  const int count = to_subcells_.output_points(), n = scheme_.variables;
  to_subcells_.apply(state, subcells);
  Mask changed(false);
  for (const double keep : {0.75, 0.5, 0.}) {
    const Mask bad = !scheme_.physics->admissible(subcells, count);
    if (!any(bad)) break;
    changed = changed || bad;
    std::array<Pack, model::max_variables> mean;
    to_mean_.apply(state, mean.data());
    for (int i = 0; i < count * n; ++i)
      subcells[i] = select(bad, mean[i % n] + keep * (subcells[i] - mean[i % n]), subcells[i]);
  }
  return changed;
}

void SubcellMaps::find_extremes(const Pack* averages, int stride, Pack* summary) const {
  const int count = to_subcells_.output_points();
  for (int k = 0; k < layout_.watched; ++k) {
    // Two running extremes each, to hide the latency; the count is odd.
    Pack low = averages[k], high = low, other_low = low, other_high = low;
    for (int i = 1; i < count; i += 2) {
      const Pack a = averages[i * stride + k], b = averages[(i + 1) * stride + k];
      low = min(low, a);
      high = max(high, a);
      other_low = min(other_low, b);
      other_high = max(other_high, b);
    }
    summary[layout_.lowest(k)] = min(low, other_low);
    summary[layout_.highest(k)] = max(high, other_high);
  }
}

void SubcellMaps::summarise_state(const Pack* state, Pack* summary) const {
  const int count = to_subcells_.input_points(), watched = layout_.watched;
  summary[SummaryLayout::rate()] = scheme_.physics->signal_rate(state, count, inverse_spacing_);
  if (watched == 0) return;
  for (int k = 0; k < watched; ++k) {
    for (int i = 0; i < count; ++i) nodal_[i * watched + k] = state[i * scheme_.variables + k];
  }
  watched_to_subcells_.apply(nodal_.data(), averages_.data());
  find_extremes(averages_.data(), watched, summary);
}

void SubcellMaps::summarise_subcells(const Pack* subcells, Pack* summary) const {
  summary[SummaryLayout::rate()] =
      scheme_.physics->signal_rate(subcells, to_subcells_.output_points(), inverse_spacing_);
  find_extremes(subcells, scheme_.variables, summary);
}

void SubcellMaps::adopt(const Selection& cells, const Pack* subcells, Solution& solution) const {
  from_subcells_.apply(subcells, nodal_.data());
  scatter(grid_, cells, nodal_.data(), solution.state);
  std::array<Pack, 2 * model::max_variables> summary;
  summarise_subcells(subcells, summary.data());
  scatter(grid_, cells, summary.data(), solution.summary);
}

void scatter(const Grid& grid, const Selection& cells, const Pack* source, CellField& field) {
  for (int l = 0; l < cells.count; ++l) {
    const int slot = cells.items[l], end = slot + 1 == grid.owned() ? grid.batches() * lane_count : slot + 1;
    for (int target = slot; target < end; ++target) field.put(target, source, l);
  }
}

}  // namespace panta::cartesian

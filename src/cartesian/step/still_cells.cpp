#include "panta/cartesian/step/still_cells.hpp"

#include <algorithm>

namespace panta::cartesian {
namespace {

/// Of each variable's scale. It is a little above what round-off leaves of a uniform state.
constexpr double still_tolerance = 1e-14;
/// An idle cell ignores the jumps on its faces, which its neighbours may not. So they must be far too small
/// for any total to drift, over any number of steps.
constexpr double idle_tolerance = 1e-20;

/// A finite volume agrees with its upper neighbours along the directions up to d.
constexpr int agrees_along(int d) { return 1 << d; }
/// Its stencil is uniform along those directions.
constexpr int is_uniform_along(int d) { return 8 << d; }

}  // namespace

StillCells::StillCells(const Scheme& scheme, const Grid& grid, const Coverage& coverage)
    : scheme_(scheme),
      grid_(grid),
      coverage_(coverage),
      agree_(scheme),
      settled_(scheme, grid, coverage),
      // The waves of a source may be hardly stronger than round-off.
      tolerance_(scheme.source.is_uniform() ? still_tolerance : idle_tolerance),
      is_still_(scheme.source.acceleration() != Vec3{} ? 0 : batches_for(grid.slots()) * lane_count),
      has_still_(grid.batches()),
      marks_(scheme.is_dg ? 0 : is_still_.size()),
      to_mean_(scheme, scheme.stored),
      differences_(scheme.state_width()) {}

PANTA_KERNEL void StillCells::compare_with_neighbours(int batch, const BodyField& state) {
  const int first = batch * lane_count, count = std::min(lane_count, grid_.slots() - first);
  const Slots cells = integers_of([&](int l) { return first + std::min(l, count - 1); });
  Mask lanes(true);
  for (int d = 0; d < scheme_.dimension; ++d) {
    const LaneGather upper = state.lanes(grid_.neighbours_or_selves(cells, 2 * d + 1));
    lanes = agree_(
        lanes, state.batch(batch), [&](int k) { return upper.at(k); }, tolerance_);
    if (!any(lanes)) return;
    const Pack agreeing = select(lanes, Pack(1.), Pack(0.));
    for (int l = 0; l < count; ++l) {
      if (lane(agreeing, l) == 0) continue;
      marks_[first + l] |= agrees_along(d);
      if (d == 0) marked_.push_back(first + l);
    }
  }
}

/// One direction after another, as WENO goes. No cell beyond a stencil has a say, since a rank may lack it.
void StillCells::mark_uniform_stencils(const BodyField& state) {
  marked_.clear();
  for (int b = 0; b < batches_for(grid_.slots()); ++b) {
    if (settled_.has(b)) continue;
    std::fill_n(&marks_[b * lane_count], lane_count, 0);
    if (state.has(b)) compare_with_neighbours(b, state);
  }
  for (int d = 0; d < scheme_.dimension; ++d) {
    const int *below = grid_.neighbours_or_selves(2 * d), *above = grid_.neighbours_or_selves(2 * d + 1);
    const int of_last = d == 0 ? 0 : is_uniform_along(d - 1), of_others = of_last | agrees_along(d);
    std::uint8_t* marks = marks_.data();
    for (const int slot : marked_) {
      int common = of_others, lower = slot, upper = slot;
      for (int k = 0; k < scheme_.reach; ++k) {
        common &= marks[lower = below[lower]] & marks[upper];
        upper = above[upper];
      }
      if (common == of_others && (marks[upper] & of_last) == of_last) marks[slot] |= is_uniform_along(d);
    }
  }
}

Mask StillCells::uniform_lanes(int batch, const Solution& old) const {
  const Slots cells = grid_.batch(batch).items;
  const Pack* state = old.state.batch(batch);
  Mask lanes(true);
  if (!scheme_.is_dg)
    lanes =
        lanes_where([&](int l) { return (marks_[cells[l]] & is_uniform_along(scheme_.dimension - 1)) != 0; });
  for (int at = scheme_.state_width() - scheme_.variables; at > 0 && any(lanes); at -= scheme_.variables)
    lanes = agree_(
        lanes, state, [&](int k) { return state[at + k]; }, tolerance_);
  if (!any(lanes)) return lanes;
  return lanes && !forced_lanes(scheme_, grid_, cells) &&
         lanes_where([&](int l) { return coverage_.is_bulk(cells[l]) && !old.is_troubled(cells[l]); });
}

/// A uniform state still changes if it relaxes or yields, or has a part along the radius or the hoops.
Mask StillCells::in_equilibrium(const Mask& lanes, const Pack* state, double dt) const {
  State later;
  copy_packs(state, scheme_.variables, later.data());
  if (const model::Symmetry& symmetry = scheme_.symmetry(); symmetry.is_curved()) {
    const Pack scale(dt * symmetry.hoops / grid_.geometry().spacing[symmetry.radial]);
    scheme_.physics->subtract_hoop_divergence(symmetry, state, &scale, 1, later.data());
  }
  scheme_.strength.complete_step(later.data(), 1, dt);
  return agree_(
      lanes, state, [&](int k) { return later[k]; }, tolerance_);
}

/// The trial step is a power of 2, so that it seldom changes.
void StillCells::find(const Step& step) {
  if (is_still_.empty()) return;
  const double trial_step = std::ldexp(2., std::ilogb(step.dt));
  settled_.find(step, std::exchange(trial_step_, trial_step) != trial_step);
  std::fill(is_still_.begin() + grid_.leaves(), is_still_.end(), 0);
  if (!scheme_.is_dg) mark_uniform_stencils(step.old.state);
  for (int b = 0; b < grid_.batches(); ++b) {
    if (settled_.has(b)) continue;
    std::fill_n(&is_still_[b * lane_count], lane_count, 0);
    Mask lanes = coverage_.has_bulk(b) ? uniform_lanes(b, step.old) : Mask(false);
    if (any(lanes)) lanes = in_equilibrium(lanes, step.old.state.batch(b), trial_step);
    has_still_[b] = any(lanes) ? 1 : 0;
    const Pack still = select(lanes, Pack(1.), Pack(0.));
    for (int l = 0; has_still_[b] != 0 && l < grid_.batch(b).count; ++l)
      is_still_[b * lane_count + l] = lane(still, l) == 0 ? 0 : 1;
  }
}

Mask StillCells::still_lanes(int batch) const {
  if (has_still_[batch] == 0) return Mask(false);
  return lanes_where([&, cells = grid_.batch(batch).items](int l) { return is_still_[cells[l]] != 0; });
}

PANTA_KERNEL Mask StillCells::idle_lanes(int batch, const Traces& traces) const {
  if (has_still_[batch] == 0) return Mask(false);
  const Slots cells = grid_.batch(batch).items;
  Mask lanes = lanes_where([&](int l) {
    int all = is_still_[cells[l]];
    for (int side = 0; side < grid_.sides(); ++side) {
      const int other = grid_.neighbour(cells[l], side);
      all &= other < 0 ? 0 : is_still_[other];
    }
    return all != 0;
  });
  for (int side = 0, width = scheme_.trace_width(); any(lanes) && side < grid_.sides(); ++side) {
    const LaneGather outer = traces.lanes(grid_.neighbours_or_selves(cells, side));
    lanes = agree_(
        lanes, traces.batch(batch) + side * width, [&](int k) { return outer.at((side ^ 1) * width + k); },
        idle_tolerance);
  }
  return lanes;
}

bool StillCells::is_whole_bulk(int batch, const Mask& lanes) const {
  if (!any(lanes) || all(lanes)) return any(lanes);
  const Slots cells = grid_.batch(batch).items;
  return all(lanes || lanes_where([&](int l) { return !coverage_.is_bulk(cells[l]); }));
}

/// By differences, so that a constant keeps its bits.
StillCells::State StillCells::mean_of(const Rings& rings, const Pack* state) const {
  const int n = scheme_.variables;
  State mean;
  copy_packs(state, n, mean.data());
  if (!scheme_.is_dg) return mean;
  for (int at = 0; at < scheme_.state_width(); at += n) {
    for (int k = 0; k < n; ++k) differences_[at + k] = state[at + k] - state[k];
  }
  State excess;
  to_mean_.apply(rings, differences_.data(), excess.data());
  for (int k = 0; k < n; ++k) mean[k] += excess[k];
  return mean;
}

void StillCells::predict(int batch, const Step& step, const Mask* lanes, Pack* evolved, Pack* traces) const {
  const int n = scheme_.variables, dimension = scheme_.dimension, width = scheme_.trace_width();
  const auto fill = [&](const Pack* point, int size, Pack* target, int length) {
    for (int at = 0; at < length; at += size)
      lanes == nullptr ? copy_packs(point, size, target + at) : copy_where(*lanes, point, size, target + at);
  };
  const Rings rings(grid_, grid_.batch(batch).items);
  const State mean = mean_of(rings, step.old.state.batch(batch));
  State later = mean;
  if (rings.is_curved()) {  // however small, it is what the fluxes on faces of different areas add up to
    const Pack scale = step.dt * rings.curvature();
    scheme_.physics->subtract_hoop_divergence(scheme_.symmetry(), mean.data(), &scale, 1, later.data());
  }
  fill(later.data(), n, evolved, scheme_.state_width());

  std::array<State, 3> terms;
  std::array<Pack, 4> coefficients;
  Pack decay_rate;
  scheme_.physics->transport_terms(
      mean.data(), 1,
      {terms[0].data(), dimension > 1 ? terms[1].data() : nullptr, dimension > 2 ? terms[2].data() : nullptr},
      coefficients.data(), &decay_rate);
  for (int d = 0; d < dimension; ++d) {
    std::array<Pack, 2 * model::max_variables> trace;
    for (int k = 0; k < n; ++k) {
      trace[scheme_.frames[d][k]] = mean[k];
      trace[n + scheme_.frames[d][k]] =
          k < scheme_.conserved || scheme_.set.has_flux(k, d) ? terms[d][k] : Pack(0.);
    }
    fill(trace.data(), 2 * n, traces + 2 * d * width, 2 * width);
  }
}

}  // namespace panta::cartesian

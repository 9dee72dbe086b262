#include "panta/cartesian/ader/corrector.hpp"

#include <algorithm>

#include "panta/basis/contraction.hpp"
#include "panta/core/dispatch.hpp"

namespace panta::cartesian {

namespace {

/// Spreads the difference of two fluxes at each face node over the line of nodes behind it.
template <int N, int Sides>
PANTA_KERNEL void lift_differences(const basis::Axis& along, int variables, const int* frame, double scale,
                                   const std::array<Corrector::Replacement, Sides>& given, Pack* state) {
  basis::Axis axis{along.blocks, along.width, along.in_step, along.out_step};
  auto sides = given;
  std::array<std::array<double, N>, Sides> weights;
  unroll<Sides * N>([&](int k) { weights[k / N][k % N] = scale * sides[k / N].lift[k % N]; });
  for (int block = 0; block < axis.blocks; ++block, state += N * axis.in_step) {
    for (int i = 0; i < axis.width; i += variables) {
      for (int k = 0; k < variables; ++k) {
        std::array<Pack, Sides> differences;
        unroll<Sides>(
            [&](int s) { differences[s] = sides[s].applied[frame[k]] - sides[s].wanted[frame[k]]; });
        unroll<N>([&](int c) {
          Pack value = state[c * axis.in_step + i + k];
          unroll<Sides>([&](int s) { value += weights[s][c] * differences[s]; });
          state[c * axis.in_step + i + k] = value;
        });
      }
      unroll<Sides>([&](int s) {
        sides[s].applied += sides[s].applied_stride;
        sides[s].wanted += variables;
      });
    }
  }
}

}  // namespace

Corrector::Corrector(const Scheme& scheme, const Grid& grid, const Traces& traces,
                     const ImposedFluxes& imposed, const ShockSensor& shocks, Boundaries& boundaries)
    : scheme_(scheme),
      grid_(grid),
      traces_(traces),
      imposed_(imposed),
      shocks_(shocks),
      boundaries_(boundaries),
      is_isolated_(grid.slots()),
      inverse_spacing_(grid.geometry().inverse_spacing()),
      own_(2 * scheme.trace_width()),
      outer_(scheme.trace_width()),
      means_(scheme.trace_width()),
      start_state_(scheme.state_width()),
      lower_flux_(scheme.trace_width() / 2) {
  for (int slot = 0; slot < grid.slots(); ++slot)
    is_isolated_[slot] = grid.kind(slot) == Grid::Kind::covered ? 1 : 0;
  has_covered_ = std::find(is_isolated_.begin(), is_isolated_.end(), 1) != is_isolated_.end();
  const basis::Matrix ends = basis::interpolation(scheme.stored, std::array{0., 1.});
  const basis::Quadrature rule = basis::gauss_legendre(scheme.stored);
  for (int c = 0; c < scheme.stored; ++c)
    mean_less_ends_.push_back(rule.weights[c] - (ends(0, c) + ends(1, c)) / 2);
  for (int end = 0; end < 2; ++end) {
    for (int c = 0; c < scheme.stored; ++c)
      lift_[end].push_back((2 * end - 1) * ends(end, c) / rule.weights[c]);
    fluxes_[end].resize(scheme.trace_width() / 2);
  }
}

void Corrector::begin_step(const BodyField& start, std::span<const int> without_traces) {
  start_ = &start;
  for (const int slot : isolated_) is_isolated_[slot] = 0;
  isolated_.assign(without_traces.begin(), without_traces.end());
  for (const int slot : isolated_) is_isolated_[slot] = 1;
}

/// On the boundary a cell is its own neighbour. But for a mirror, a boundary imposes its condition by
/// upwinding.
model::LowMach<Pack> Corrector::low_mach_on(const Slots& cells, const Slots& neighbours, int side,
                                            double dt) const {
  const int d = side / 2;
  const auto velocity_of = [&](const Slots& slots) {
    std::array<Pack, 4> mean;
    start_->lanes(slots).copy(0, 2 + d, mean.data());
    return mean[model::VariableSet::momentum(d)] / mean[model::VariableSet::mass()];
  };
  model::LowMach<Pack> needs = *scheme_.low_mach;
  const Pack own = velocity_of(cells);
  needs.step_ratio = dt * inverse_spacing_[d];
  needs.mean_slip = velocity_of(neighbours) - own;
  needs.least = scheme_.setup.material.shear_wave_share(grid_.geometry().spacing[d]);
  if (grid_.geometry().periodic[d]) return needs;
  const Mask on_boundary = lanes_where([&](int l) { return neighbours[l] == cells[l]; });
  if (scheme_.setup.boundaries[side].type == config::Boundary::Type::wall) {
    needs.mean_slip = select(on_boundary, 2. * own, needs.mean_slip);
  } else {
    needs.least = select(on_boundary, Pack(1.), needs.least);
  }
  return needs;
}

/// The mean state on each line of nodes that ends on a side, in the form of that side's traces.
/// The mean of both ends is that of the whole step; what the nodes between add to it is from its start.
const Pack* Corrector::line_means(const Slots& cells, int side, const Pack* own, const Pack* opposite) {
  const int n = scheme_.variables, nodes = scheme_.stored;
  for (int i = 0; i < scheme_.trace_width(); ++i) means_[i] = 0.5 * (own[i] + opposite[i]);
  if (nodes < 3) return means_.data();
  start_->gather(cells, start_state_.data());
  const basis::Axis axis = basis::axis_of(nodes, scheme_.dimension, side / 2, n);
  Pack* mean = means_.data();
  for (int block = 0; block < axis.blocks; ++block) {
    for (int i = 0; i < axis.width; i += n, mean += 2 * n) {
      const Pack* line = &start_state_[block * nodes * axis.in_step + i];
      for (int k = 0; k < n; ++k) {
        for (int c = 1; c < nodes; ++c)
          mean[scheme_.frames[side / 2][k]] += mean_less_ends_[c] * (line[c * axis.in_step + k] - line[k]);
      }
    }
  }
  return means_.data();
}

Pack* Corrector::solve(const Slots& cells, int side, double time, double dt, const Pack* own,
                       const Pack* opposite) {
  const int width = scheme_.trace_width();
  const Slots neighbours = grid_.neighbours_or_selves(cells, side);
  const auto in_any_lane = [](auto condition) {
    bool found = false;
    unroll<lane_count>([&](int l) { found |= condition(l); });
    return found;
  };
  const bool on_boundary =
      !grid_.geometry().periodic[side / 2] && in_any_lane([&](int l) { return neighbours[l] == cells[l]; });
  const bool isolated = (has_covered_ || !isolated_.empty()) &&
                        in_any_lane([&](int l) { return is_isolated_[neighbours[l]] != 0; });
  traces_.lanes(neighbours).copy((side ^ 1) * width, width, outer_.data());
  if (isolated)
    copy_where(lanes_where([&](int l) { return is_isolated_[neighbours[l]] != 0; }), own, width,
               outer_.data());
  if (on_boundary) {
    BoundarySite site{grid_.geometry(), side};
    for (int l = 0; l < lane_count; ++l) {
      site.lanes[l] = grid_.neighbour(cells[l], side) == Grid::boundary;
      site.cells[l] = grid_.index(cells[l]);
    }
    boundaries_.outer_traces(
        site, scheme_.side_rules[side], !scheme_.is_dg, time, dt, own,
        [&] { return line_means(cells, side, own, opposite); }, outer_.data());
  }
  const bool is_upper = side % 2 == 1;
  model::LowMach<Pack> low_mach;
  if (scheme_.low_mach) low_mach = low_mach_on(cells, neighbours, side, dt);
  const Pack rusanov_share = max(shocks_.share_on_side(cells, side), Pack(scheme_.least_rusanov_share));
  const model::RiemannSolver solver{scheme_.flux, scheme_.low_mach ? &low_mach : nullptr, &rusanov_share};
  scheme_.physics->face_fluxes(solver, is_upper ? own : outer_.data(), is_upper ? outer_.data() : own,
                               scheme_.on_face(scheme_.stored), fluxes_[0].data(), fluxes_[1].data());
  return fluxes_[is_upper ? 0 : 1].data();
}

const Pack* Corrector::numerical_flux(const Slots& cells, int side, double time, double dt,
                                      bool by_neighbours) {
  const int width = scheme_.trace_width();
  traces_.lanes(cells).copy((side & ~1) * width, 2 * width, own_.data());
  const Pack* numerical =
      solve(cells, side, time, dt, own_.data() + (side % 2) * width, own_.data() + (1 - side % 2) * width);
  return by_neighbours ? fluxes_[side % 2].data() : numerical;
}

void Corrector::replace_radial_flux(const Rings& rings, const Replacement& side, double dt,
                                    Pack* state) const {
  const int n = scheme_.variables, d = scheme_.symmetry().radial;
  const RingWeights nodes = rings.at_nodes(scheme_.stored, scheme_.dimension);
  const Pack scale = dt * inverse_spacing_[d] * scheme_.symmetry().area(rings.radius(side.end));
  for (int row = 0; row < nodes.rows(); ++row) {
    const Pack weight = side.lift[row] * scale / nodes.areas[row];
    for (int i = 0; i < nodes.columns(); ++i, state += n) {
      const Pack *applied = side.applied + i * side.applied_stride, *wanted = side.wanted + i * n;
      for (int k = 0; k < n; ++k) state[scheme_.frames[d][k]] += weight * (applied[k] - wanted[k]);
    }
  }
}

template <int Sides>
void Corrector::replace_fluxes(const Slots& cells, int direction, const std::array<Replacement, Sides>& sides,
                               double dt, Pack* state) const {
  if (direction == scheme_.symmetry().radial) {
    for (const Replacement& side : sides) replace_radial_flux(Rings(grid_, cells), side, dt, state);
    return;
  }
  const auto kernel =
      dispatch<1, 8>(scheme_.stored, [](auto nodes) { return lift_differences<nodes(), Sides>; });
  kernel(basis::axis_of(scheme_.stored, scheme_.dimension, direction, scheme_.variables), scheme_.variables,
         scheme_.frames[direction].data(), dt * inverse_spacing_[direction], sides, state);
}

void Corrector::replace_flux(const Slots& cells, int side, const Pack* applied, int applied_stride,
                             const Pack* wanted, double dt, Pack* state) const {
  replace_fluxes<1>(cells, side / 2, {{{side % 2, lift_[side % 2].data(), applied, applied_stride, wanted}}},
                    dt, state);
}

// The predictor's strong form has applied the cell's own flux on each side; the Riemann flux replaces it.
void Corrector::run(int batch, double time, double dt, Pack* state, Pack* jumps) {
  const int watched = static_cast<int>(scheme_.watched.size()), n = scheme_.variables,
            width = scheme_.trace_width();
  const Slots cells = grid_.batch(batch).items;
  std::fill_n(jumps, watched, Pack(0.));
  const bool has_imposed =
      imposed_.at_nodes.has_any(grid_.face(cells[0], 0), grid_.batch(batch).count * grid_.sides());
  std::array<Replacement, 2> ends{};
  for (int side = 0; side < grid_.sides(); ++side) {
    const Pack* own = traces_.batch(batch) + side * width;
    Pack* numerical = solve(cells, side, time, dt, own, traces_.batch(batch) + (side ^ 1) * width);
    if (has_imposed) {
      const Slots faces = grid_.faces(cells, side);
      if (const Mask imposed = imposed_.at_nodes.has(faces); any(imposed)) {
        imposed_.at_nodes.gather(faces, own_.data());
        copy_where(imposed, own_.data(), width / 2, numerical);
      }
    }
    ends[side % 2] = {side % 2, lift_[side % 2].data(), own + n, 2 * n, numerical};
    if (side % 2 == 0) lower_flux_.swap(fluxes_[1]);  // keeps it from the next solve
    if (side % 2 == 1) replace_fluxes<2>(cells, side / 2, ends, dt, state);
    for (int k = 0; k < watched; ++k) {
      Pack largest = jumps[k];
      for (int i = scheme_.frames[side / 2][scheme_.watched[k]]; i < width; i += 2 * n)
        largest = max(largest, abs(outer_[i] - own[i]));
      jumps[k] = largest;
    }
  }
}

}  // namespace panta::cartesian

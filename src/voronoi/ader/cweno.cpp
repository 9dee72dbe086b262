#include "panta/voronoi/ader/cweno.hpp"

#include "panta/core/dispatch.hpp"

namespace panta::voronoi {

namespace {

constexpr double central_weight = 1e5;  // a plane's is 1
/// For 9 and 5 unknowns. The first two rings of a corner have 6 members.
constexpr int members_for_cubic = 14, members_for_quadratic = 6;

/// Measures distances as if a cell were round. In a long cell the neighbours at its ends would otherwise have
/// no weight, and the slope along it would magnify the differences to those at its flanks.
struct CellMetric {
  Pack xx, xy, yy;  ///< the cell's covariance, scaled to the determinant 1

  PANTA_INLINE explicit CellMetric(const Pack* moments)
      : xx(moments[mode_of(2, 0)] - square(moments[1])),
        xy(moments[mode_of(1, 1)] - moments[1] * moments[2]),
        yy(moments[mode_of(0, 2)] - square(moments[2])) {
    const Pack scale = 1. / sqrt(xx * yy - square(xy));
    xx *= scale, xy *= scale, yy *= scale;
  }
  PANTA_INLINE Pack squared_length(const Vector<Pack>& way) const {
    return yy * square(way.x) - 2. * xy * way.x * way.y + xx * square(way.y);
  }
};

}  // namespace

void Cweno::collect(const Input& input, int slot, Stencil& stencil) {
  const Cell& cell = input.mesh.cells[slot];
  last_visit_[slot] = ++visit_;
  int members = 0;
  bool is_whole = !cell.is_on_boundary();
  stencil.count = cell.valence;
  for (int k = 0; k < cell.valence; ++k) {
    const bool exists = cell.ring[k] >= 0;
    stencil.slots[k] = exists ? cell.ring[k] : slot;
    // Beyond an open side lies a copy of the cell: waves that enter would grow if they were extrapolated.
    const bool is_open = scheme_.is_side(cell.ring[k], config::Boundary::Type::open);
    stencil.offsets[k] = (exists ? 1 : is_open ? 2 : 0) * input.polygons[slot].spokes[k];
    last_visit_[stencil.slots[k]] = visit_;

    members += exists ? 1 : 0;
  }
  for (int k = 0; scheme_.degree > 1 && k < cell.valence; ++k) {
    if (cell.ring[k] < 0) continue;
    const Cell& next = input.mesh.cells[stencil.slots[k]];
    is_whole = is_whole && !next.is_on_boundary();
    for (int j = 0; j < next.valence && stencil.count < most_members; ++j) {
      if (next.ring[j] < 0 || std::exchange(last_visit_[next.ring[j]], visit_) == visit_) continue;
      stencil.slots[stencil.count] = next.ring[j];
      stencil.offsets[stencil.count++] = stencil.offsets[k] + input.polygons[stencil.slots[k]].spokes[j];
      ++members;
    }
  }
  // A cubic that leans to one side amplifies the sound across a channel, so it needs two whole rings.
  stencil.degree = members >= members_for_cubic && is_whole ? 3 : members >= members_for_quadratic ? 2 : 1;
}

/// The polynomial with the cell's mean that fits the other means best, with the weights distance⁻⁸.
template <int Degree>
PANTA_KERNEL void Cweno::fit(const Input& input, const Batch& cells, const Pack* moments, Pack* polynomial) {
  constexpr int modes = mode_count(Degree);
  const int n = scheme_.variables;
  const CellMetric metric(moments);
  NormalEquations equations(modes - 1);
  std::fill_n(polynomial + n, (modes - 1) * n, Pack(0.));
  for (int m = 0, count = most_of([&](int l) { return stencils_[l].count; }); m < count; ++m) {
    const Batch members{
        per_lane([&](int l) { return m < stencils_[l].count ? stencils_[l].slots[m] : cells[l]; }),
        lane_count};
    Vector<Pack> offset =
        vectors_of([&](int l) { return m < stencils_[l].count ? stencils_[l].offsets[m] : Vec2{}; });
    std::array<Pack, most_modes> row;
    gather(input.moments, members, row.data());
    unroll<shift_steps<Degree>.size()>([&](int i) {
      const ShiftStep step = shift_steps<Degree>[i];
      row[step.to] += offset[step.direction] * row[step.from];
    });
    unroll<modes>([&](int k) { row[k] -= moments[k]; });

    Difference further;
    Difference& difference = m < most_neighbours ? ring_[m] : further;
    difference.way = {row[1], row[2]};
    gather(input.means, members, difference.values.data());
    for (int k = 0; k < n; ++k) difference.values[k] -= polynomial[k];
    const Pack distance = metric.squared_length(difference.way);
    equations.add(select(distance > Pack(0.), 1. / square(square(distance)), Pack(0.)), &row[1],
                  difference.values.data(), n, polynomial + n);
  }
  const Pack highest = pack_of([&](int l) { return stencils_[l].degree; });
  for (int k = 1; k < modes; ++k)
    equations(k - 1, k - 1) += select(highest < Pack(degree_of(k)), Pack(1e100), Pack(1e-12));
  equations.solve(n, polynomial + n);
}

/// The sizes against which variables are compared: ρ, ρλ and ρλ² with the signal speed λ, and 1 for A and α.
State Cweno::inverse_scales(const Pack* mean) const {
  State inverse{};
  const Pack slowness = 1. / scheme_.physics->signal_rate(mean, 1, {0, 0, 1});
  inverse[mass] = 1. / mean[mass];
  for (int k = momentum; k < scheme_.conserved; ++k) inverse[k] = inverse[mass] * slowness;
  inverse[scheme_.set.energy()] *= slowness;
  for (int k = scheme_.conserved; k < scheme_.variables; ++k) {
    const bool is_impulse = k >= scheme_.set.impulse() && k < scheme_.set.alpha();
    inverse[k] = is_impulse ? inverse[momentum] * scheme_.setup.material.heat_speed
                            : Pack(scheme_.setup.material.shear_speed) * slowness;
  }
  // The scalars that only the outputs carry have no say.
  const model::Material& material = scheme_.setup.material;
  for (int s = 0; s < scheme_.set.scalars; ++s)
    inverse[scheme_.set.scalar(s)] =
        s == material.strain_scalar || s == material.damage_scalar ? inverse[mass] : Pack(0.);
  return inverse;
}

/// With the linear weights λ, P_0 = (P_opt − Σ λ_s P_s)/λ_0, and the result is Σ ω P with ω ∝ λ/(σ + ε)⁴.
PANTA_KERNEL void Cweno::blend(const Input& input, const Batch& cells, Pack* polynomial) {
  const int n = scheme_.variables, planes = most_of([&](int l) { return input.polygons[cells[l]].size; });
  const Pack valence = pack_of([&](int l) { return input.polygons[cells[l]].size; });
  State scales = inverse_scales(polynomial);
  std::array<std::array<Vector<Pack>, model::max_variables>, most_neighbours> slopes;
  std::array<Pack, most_neighbours> linear, oscillation;
  Pack central_oscillation(0.);
  for (int i = n; i < scheme_.polynomial_width(); i += n) {
    for (int k = 0; k < n; ++k) central_oscillation += square(scales[k] * polynomial[i + k]);
  }
  Pack most_oscillation = central_oscillation;
  for (int s = 0; s < planes; ++s) {
    const Difference &first = ring_[s], &after = ring_[s + 1 < planes ? s + 1 : 0];
    const Mask closes = valence == Pack(s + 1.);
    Vector<Pack> way{select(closes, ring_[0].way.x, after.way.x),
                     select(closes, ring_[0].way.y, after.way.y)};
    const Pack area = cross(first.way, way);
    const Mask exists = valence > Pack(s) && area > 0.05 * (dot(first.way, first.way) + dot(way, way));
    const Pack inverse = select(exists, 1. / area, Pack(0.));
    linear[s] = select(exists, Pack(1.), Pack(0.));
    oscillation[s] = Pack(0.);
    for (int k = 0; k < n; ++k) {
      const Pack a = inverse * first.values[k],
                 b = inverse * select(closes, ring_[0].values[k], after.values[k]);
      slopes[s][k] = {a * way.y - b * first.way.y, b * first.way.x - a * way.x};
      oscillation[s] += square(scales[k]) * dot(slopes[s][k], slopes[s][k]);
    }
    most_oscillation = max(most_oscillation, oscillation[s]);
  }

  // A change of less than 1% over the whole domain is smooth, which keeps the order at extremes. With a sharp
  // surface so is one of 3% in a cell, for the reason that cartesian/ader/weno.cpp gives.
  const Pack epsilon = 1e-3 * max(most_oscillation, Pack(scheme_.surface().is_sharp() ? 1. : 0.)) +
                       square(0.01 / max(scheme_.box.size.x, scheme_.box.size.y));
  const auto trust = [&](const Pack& sigma) { return square(square(epsilon / (sigma + epsilon))); };
  const Pack central = trust(central_oscillation);
  Pack sum = central_weight * central, kept(central_weight);
  for (int s = 0; s < planes; ++s) {
    kept += linear[s];
    oscillation[s] = trust(oscillation[s]);
    sum += linear[s] * oscillation[s];
  }
  const Pack inverse_sum = 1. / sum;
  for (int i = n; i < scheme_.polynomial_width(); ++i) polynomial[i] *= kept * central * inverse_sum;
  for (int s = 0; s < planes; ++s) {
    const Pack weight = linear[s] * (oscillation[s] - central) * inverse_sum;
    for (int k = 0; k < n; ++k) {
      polynomial[n + k] += weight * slopes[s][k].x;
      polynomial[2 * n + k] += weight * slopes[s][k].y;
    }
  }
}

/// What enters through an open side is the cell's own state, so with slopes a cell would follow those
/// downstream of it, and run away from them where they are larger. The slopes fade until the inflow has Mach
/// ½.
void Cweno::flatten_at_inflow(const Input& input, const Batch& cells, Pack* polynomial) const {
  Pack inflow(0.);
  for (int l = 0; l < lane_count; ++l) {
    for (const int entry : input.mesh.cells[cells[l]].neighbours()) {
      if (!scheme_.is_side(entry, config::Boundary::Type::open)) continue;
      const double along = lane(polynomial[momentum + side_of(entry) / 2], l);
      lane(inflow, l) = max(lane(inflow, l), side_of(entry) % 2 == 0 ? along : -along);
    }
  }
  if (!any(inflow > Pack(0.))) return;
  const Pack mach = inflow / (polynomial[mass] * scheme_.physics->signal_rate(polynomial, 1, {0, 0, 1}));
  const Pack keep = select(inflow > Pack(0.), max(Pack(0.), 1. - 2. * mach), Pack(1.));
  for (int i = scheme_.variables; i < scheme_.polynomial_width(); ++i) polynomial[i] *= keep;
}

void Cweno::run(const Input& input, const Batch& cells, const Pack* moments, Pack* polynomial) {
  last_visit_.resize(input.mesh.size());
  for (int l = 0; l < lane_count; ++l) collect(input, cells[l], stencils_[l]);
  gather(input.means, cells, polynomial);
  dispatch<1, most_degree>(scheme_.degree,
                           [&](auto degree) { fit<degree()>(input, cells, moments, polynomial); });
  blend(input, cells, polynomial);
  flatten_at_inflow(input, cells, polynomial);
}

}  // namespace panta::voronoi

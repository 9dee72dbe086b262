#include "panta/cartesian/predictor.hpp"

#include <algorithm>

#include "panta/core/dispatch.hpp"

namespace panta::cartesian {

namespace {

/// The lines of nodes along one direction, and where their ends go.
struct Extrapolation {
  std::span<const int> lines;  ///< where each begins
  std::ptrdiff_t step;         ///< from node to node
  const double* ends;
  const double* face_weights;
  int point_width;  ///< of a trace
  int trace_width;
  double weight;  ///< of this time node
  bool adds;      ///< whether the traces hold the share of earlier ones
};

template <int N>
struct LineEnds {
  std::array<double, 2 * N> ends;
  std::ptrdiff_t trace_width;
  bool adds;

  PANTA_INLINE explicit LineEnds(const Extrapolation& to) : trace_width(to.trace_width), adds(to.adds) {
    unroll<2 * N>([&](int k) { ends[k] = to.weight * to.ends[k]; });
  }
  PANTA_INLINE void store(const std::array<Pack, N>& line, Pack* lower) const {
    unroll<2>([&](int end) {
      Pack value = ends[end * N] * line[0];
      unroll<N - 1>([&](int c) { value += ends[end * N + c + 1] * line[c + 1]; });
      lower[end * trace_width] = adds ? lower[end * trace_width] + value : value;
    });
  }
};

/// The listed variables at each node of the lower and the upper side.
template <int N>
PANTA_KERNEL void extrapolate(const Extrapolation& to, const Pack* slice,
                              std::span<const Predictor::Move> moves, Pack* traces) {
  LineEnds<N> ends(to);
  for (const int first : to.lines) {
    std::array<const Pack*, N> nodes;
    unroll<N>([&](int c) { nodes[c] = slice + first + c * to.step; });
    for (const Predictor::Move move : moves) {
      std::array<Pack, N> line;
      unroll<N>([&](int c) { line[c] = nodes[c][move.from]; });
      ends.store(line, traces + move.to);
    }
    traces += to.point_width;
  }
}

/// The same, averaged over each side. A side's nodes come in rows of `Row`.
template <int N, int Row>
PANTA_KERNEL void extrapolate_mean(const Extrapolation& to, const Pack* slice,
                                   std::span<const Predictor::Move> moves, Pack* traces) {
  LineEnds<N> ends(to);
  for (std::size_t row = 0; row < to.lines.size(); row += Row, ends.adds = true) {
    std::array<const Pack*, Row * N> nodes;
    std::array<double, Row> weights;
    unroll<Row * N>([&](int k) { nodes[k] = slice + to.lines[row + k / N] + k % N * to.step; });
    unroll<Row>([&](int k) { weights[k] = to.face_weights[row + k]; });
    for (const Predictor::Move move : moves) {
      std::array<Pack, N> line{};
      unroll<Row * N>([&](int k) { line[k % N] += weights[k / N] * nodes[k][move.from]; });
      ends.store(line, traces + move.to);
    }
  }
}

auto extrapolation_kernel(const Scheme& scheme) {
  if (scheme.is_dg) return dispatch<2, 8>(scheme.nodes, [](auto n) { return extrapolate<n()>; });
  return dispatch<1, 5>(scheme.nodes, [&](auto n) {
    return scheme.dimension == 1 ? extrapolate_mean<n(), 1> : extrapolate_mean<n(), n()>;
  });
}

/// From the values of a polynomial at some times to those at others.
basis::Matrix between(std::span<const double> from, std::span<const double> to) {
  basis::Matrix matrix{static_cast<int>(to.size()), static_cast<int>(from.size()),
                       std::vector<double>(to.size() * from.size())};
  for (std::size_t i = 0; i < to.size(); ++i)
    basis::evaluate_basis(from, to[i], std::span(matrix.values).subspan(i * from.size(), from.size()));
  return matrix;
}

basis::Matrix as_row(std::vector<double> values) {
  const int columns = static_cast<int>(values.size());
  return {1, columns, std::move(values)};
}

}  // namespace

Predictor::Predictor(const Scheme& scheme, const Geometry& geometry)
    : scheme_(scheme),
      relaxation_(*scheme.physics),
      inverse_spacing_(geometry.inverse_spacing()),
      points_(scheme.in_cell(scheme.nodes)),
      stride_(scheme.polynomial_width() | 5),  // odd, so that slices do not compete for cache sets
      most_nodes_(scheme.nodes / 2 + 1),
      derivative_(basis::derivative(scheme.nodes)),
      ends_(basis::interpolation(scheme.nodes, std::array{0., 1.})),
      face_weights_(basis::side_rule(scheme.rule, scheme.dimension, 0).weights),
      last_weights_(as_row(basis::gauss_legendre((scheme.nodes + 1) / 2).weights)) {
  const int n = scheme.nodes;
  for (int k = 1; k < n; ++k) stages_.push_back(make_stage(k));

  for (int d = 0; d < scheme.dimension; ++d) {
    axes_[d] = basis::axis_of(n, scheme.dimension, d, scheme.variables);
    for (int point = 0; point < points_; ++point) {
      if (point / power(n, d) % n == 0) lines_[d].push_back(point * scheme.variables);
    }
    for (int k = 0; k < scheme.variables; ++k) {
      state_moves_[d].push_back({k, scheme.frames[d][k]});
      if (scheme.set.has_flux(k, d)) flux_moves_[d].push_back({k, scheme.variables + scheme.frames[d][k]});
    }
  }

  slices_.resize(most_nodes_ * stride_);
  terms_.resize(scheme.dimension * stride_);
  carriers_.resize(points_ * scheme.physics->carrier_count());
  decay_rates_.resize(most_nodes_ * points_);
  memory_.resize(points_ * relaxation_.memory_per_point(most_nodes_));
  for (int t = 0; t < most_nodes_; ++t) {
    // Only gravity needs the states again. Working in place keeps a cell within the first-level cache.
    model::PerDirection<Pack> phi{scheme.setup.gravity == Vec3{} ? slice(slices_, t) : terms_.data()};
    for (int d = 1; d < scheme.dimension; ++d) phi[d] = slice(terms_, d);
    places_.push_back({phi, {phi[0], phi[1], phi[2]}});
  }
}

/// The times at which iteration k = 1 … N knows the change; for N + 1, those of the last evaluation.
/// The second iteration keeps the first one's change at t = 0, and adds Radau's node.
std::vector<double> Predictor::known_times(int k) const {
  if (k < scheme_.nodes && k <= 2) return k == 1 ? std::vector{0.} : std::vector{0., 2. / 3};
  return basis::gauss_legendre(std::min(k, last_weights_.columns)).nodes;
}

Predictor::Stage Predictor::make_stage(int k) const {
  const std::vector<double> known = known_times(k), next = known_times(k + 1);
  // Without relaxation, the Galerkin method of one more node integrates the changes exactly.
  const int most = relaxation_.is_active() ? scheme_.nodes / 2 + 1 : static_cast<int>(known.size()) + 1;
  Stage stage;
  stage.kept = next.front() == 0 ? 1 : 0;
  // A single time to reach takes one step of backward Euler.
  const basis::Quadrature old = basis::gauss_legendre(std::min(k, most)),
                          rule = stage.kept > 0 ? basis::Quadrature{{next.back()}, {1.}}
                                                : basis::gauss_legendre(std::min(k + 1, most));
  stage.integration =
      stage.kept > 0 ? as_row({next.back()}) : basis::time_integration(static_cast<int>(rule.nodes.size()));
  stage.interpolation = between(old.nodes, rule.nodes);
  stage.integrated_interpolation = basis::product(stage.integration, stage.interpolation);
  stage.weights = rule.weights;
  stage.to_old_nodes = between(known, old.nodes);
  stage.to_next_times = between(rule.nodes, std::span(next).subspan(stage.kept));
  stage.from_changes = basis::product(stage.integration, between(known, rule.nodes));
  if (!relaxation_.is_active()) stage.from_changes = basis::product(stage.to_next_times, stage.from_changes);
  return stage;
}

/// Sets the slice of one time node to the change Δt ∂t q, relaxation aside; `states` may be that slice.
/// Adds the node's share of the flux to `traces`, if given.
void Predictor::evaluate(const Pack* states, int time_node, double dt, Pack* traces) {
  const Places& places = places_[time_node];
  const model::PerDirection<Pack>& phi = places.terms;
  scheme_.physics->transport_terms(states, points_, phi, carriers_.data(),
                                   decay_rates_.data() + time_node * points_);
  fetch_ahead();
  for (int d = 0; d < scheme_.dimension; ++d) {
    if (traces != nullptr)
      add_to_traces(d, phi[d], flux_moves_[d], last_weights_(0, time_node), time_node > 0, traces);
    basis::contract(derivative_, axes_[d], phi[d], phi[d], dt * inverse_spacing_[d]);
    fetch_ahead();
  }
  scheme_.physics->transport_change(states, carriers_.data(), points_, places.differences, kick_,
                                    slice(slices_, time_node));
  fetch_ahead();
}

/// Turns the changes into q = u + W (changes + sources) at the times of the next evaluation. Adds the
/// integral of the sources to `integral`, if given.
void Predictor::iterate(const Stage& stage, const Pack* polynomial, double dt, Pack* integral) {
  const int n = scheme_.variables;
  if (!relaxation_.is_active()) {
    basis::contract(stage.from_changes, {1, points_ * n, stride_, stride_}, slices_.data(),
                    slice(slices_, stage.kept), 1, polynomial);
    return;
  }
  if (scheme_.set.has_heat && stage.to_old_nodes.rows > 1)
    basis::contract(stage.to_old_nodes, {1, points_, points_, points_}, decay_rates_.data(),
                    decay_rates_.data());
  const model::TimeStage time_stage{stage.interpolation.columns,
                                    stage.interpolation.rows,
                                    stage.integration.values.data(),
                                    stage.interpolation.values.data(),
                                    stage.integrated_interpolation.values.data(),
                                    stage.weights.data()};
  const int chunk = points_ <= 9 ? points_ : 8;  // points at a time, to stay in the first-level cache
  for (int first = 0; first < points_; first += chunk) {
    const int count = std::min(chunk, points_ - first);
    const basis::Axis in_time{1, count * n, stride_, stride_};
    Pack* states = slice(slices_, stage.kept) + first * n;
    basis::contract(stage.from_changes, in_time, &slices_[first * n], states, 1, polynomial + first * n);
    relaxation_.update(time_stage, dt, count, {states, stride_}, {decay_rates_.data() + first, points_},
                       memory_.data() + first * relaxation_.memory_per_point(most_nodes_), most_nodes_,
                       integral != nullptr ? integral + first * n : nullptr);
    if (stage.to_next_times.rows < stage.to_next_times.columns)
      basis::contract(stage.to_next_times, in_time, states, states);
  }
}

void Predictor::expect(const Pack* state, const Pack* next_state) {
  ahead_ = {state, next_state};
  fetched_ = 0;
  wanted_ = scheme_.state_width();
}

/// A few packs between any two kernels, so that the processor need not wait for them.
void Predictor::fetch_ahead() {
  constexpr int burst = 8;
  for (const int end = std::min(fetched_ + burst, wanted_); fetched_ < end; ++fetched_) {
    for (const Pack* packs : ahead_) __builtin_prefetch(packs + fetched_, 0, 2);
  }
}

void Predictor::add_to_traces(int direction, const Pack* values, std::span<const Move> moves, double weight,
                              bool adds, Pack* traces) const {
  const int width = scheme_.trace_width();
  extrapolation_kernel(scheme_)({lines_[direction], axes_[direction].in_step, ends_.values.data(),
                                 face_weights_.data(), 2 * scheme_.variables, width, weight, adds},
                                values, moves, traces + 2 * direction * width);
}

void Predictor::run(const Pack* polynomial, double dt, const Pack* start, Pack* evolved, Pack* traces) {
  const int width = scheme_.polynomial_width();
  const basis::Axis in_time{1, width, stride_, stride_};
  kick_ = scheme_.kick(dt);
  const Pack* states = polynomial;
  int kept = 0;
  for (const Stage& stage : stages_) {
    for (int t = kept; t < stage.from_changes.columns; ++t) evaluate(states + t * stride_, t, dt, nullptr);
    const bool integrates = &stage == &stages_.back() && relaxation_.is_active();
    if (integrates) {
      for (int i = 0; i < width; ++i) evolved[i] = start == nullptr ? Pack(0.) : start[i];
      start = evolved;
    }
    iterate(stage, polynomial, dt, integrates ? evolved : nullptr);
    states = slices_.data();
    kept = stage.kept;
  }
  Pack* mean = slice(terms_, scheme_.dimension - 1);
  basis::contract(last_weights_, in_time, states, mean);
  for (int d = 0; d < scheme_.dimension; ++d) add_to_traces(d, mean, state_moves_[d], 1, false, traces);
  for (int t = 0; t < last_weights_.columns; ++t) evaluate(states + t * stride_, t, dt, traces);
  basis::contract(last_weights_, in_time, slices_.data(), evolved, 1, start);
}

}  // namespace panta::cartesian

#include "panta/cartesian/predictor.hpp"

#include <algorithm>

#include "panta/basis/contraction.hpp"
#include "panta/core/dispatch.hpp"

namespace panta::cartesian {

namespace {

/// The lines of a cell along one direction, and where their ends go.
struct Extrapolation {
  basis::Axis axis;
  int variables;
  const basis::Matrix& ends;
  const basis::Matrix& time_weights;
  std::ptrdiff_t time_stride;
  const double* face_weights;
  int trace_width;
};

template <int N>
struct LineEnds {
  static constexpr int times = (N + 1) / 2;
  std::array<double, 2 * N> ends;
  std::array<double, times> weights;

  PANTA_INLINE explicit LineEnds(const Extrapolation& to) {
    unroll<2 * N>([&](int k) { ends[k] = to.ends.values[k]; });
    unroll<times>([&](int t) { weights[t] = to.time_weights.values[t]; });
  }
  /// Adds a share of the time average on the line that begins at `first`.
  PANTA_INLINE void add(const Extrapolation& to, const Pack* first, double share,
                        std::array<Pack, N>& line) const {
    unroll<times * N>([&](int k) {
      line[k % N] += share * weights[k / N] * first[k % N * to.axis.in_step + k / N * to.time_stride];
    });
  }
  PANTA_INLINE void store(const Extrapolation& to, const std::array<Pack, N>& line, Pack* lower) const {
    unroll<2>([&](int end) {
      Pack value(0.);
      unroll<N>([&](int c) { value += ends[end * N + c] * line[c]; });
      lower[end * to.trace_width] = value;
    });
  }
};

/// The time averages of the listed variables at each node of the lower and the upper side.
template <int N>
PANTA_KERNEL void extrapolate(Extrapolation to, const Pack* slices, std::span<const Predictor::Move> moves,
                              Pack* traces) {
  LineEnds<N> ends(to);
  for (int block = 0; block < to.axis.blocks; ++block, slices += N * to.axis.in_step) {
    for (int i = 0; i < to.axis.width; i += to.variables, traces += 2 * to.variables) {
      for (const Predictor::Move move : moves) {
        std::array<Pack, N> line{};
        ends.add(to, slices + i + move.from, 1, line);
        ends.store(to, line, traces + move.to);
      }
    }
  }
}

/// The same, averaged over each side.
template <int N>
PANTA_KERNEL void extrapolate_mean(Extrapolation to, const Pack* slices,
                                   std::span<const Predictor::Move> moves, Pack* traces) {
  LineEnds<N> ends(to);
  for (const Predictor::Move move : moves) {
    std::array<Pack, N> line{};
    const double* share = to.face_weights;
    for (int block = 0; block < to.axis.blocks; ++block) {
      for (int i = move.from; i < to.axis.width; i += to.variables)
        ends.add(to, slices + block * N * to.axis.in_step + i, *share++, line);
    }
    ends.store(to, line, traces + move.to);
  }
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
      derivative_(basis::derivative(scheme.nodes)),
      ends_(basis::interpolation(scheme.nodes, std::array{0., 1.})),
      face_weights_(as_row(basis::side_rule(scheme.rule, scheme.dimension, 0).weights)) {
  const int n = scheme.nodes, most = n / 2 + 1;
  for (int k = 1; k < n; ++k) {
    const int m = std::min(k + 1, most);
    const basis::Quadrature rule = basis::gauss_legendre(m);
    const basis::Matrix integration = basis::time_integration(m),
                        interpolation = basis::interpolation(std::min(k, most), rule.nodes);
    stages_.push_back({integration, interpolation, basis::product(integration, interpolation), rule.weights});
  }
  const basis::Quadrature last = basis::gauss_legendre((n + 1) / 2);
  last_weights_ = as_row(last.weights);
  to_last_nodes_ = basis::interpolation(most, last.nodes);
  if (n > 1) changes_to_last_nodes_ = basis::product(to_last_nodes_, stages_.back().integrated_interpolation);

  for (int d = 0; d < scheme.dimension; ++d) {
    for (int k = 0; k < scheme.variables; ++k) {
      state_moves_[d].push_back({k, scheme.frames[d][k]});
      if (scheme.set.has_flux(k, d)) flux_moves_[d].push_back({k, scheme.variables + scheme.frames[d][k]});
    }
  }

  states_.resize(most * stride_);
  changes_.resize(most * stride_);
  terms_.resize(last_weights_.columns * scheme.dimension * stride_);
  differences_.resize(scheme.dimension * stride_);
  carriers_.resize(points_ * scheme.physics->carrier_count());
  decay_rates_.resize(most * points_);
  memory_.resize(points_ * relaxation_.memory_per_point(most));
}

/// Sets the change Δt ∂t q at one time node, relaxation aside. Leaves Φ in `terms`, unless that is
/// differences_.
void Predictor::evaluate(const Pack* states, int time_node, double dt, Pack* terms) {
  model::PerDirection<Pack> phi{};
  model::PerDirection<const Pack> differences{};
  for (int d = 0; d < scheme_.dimension; ++d) {
    phi[d] = terms + d * stride_;
    differences[d] = slice(differences_, d);
  }
  scheme_.physics->transport_terms(states, points_, phi, carriers_.data(),
                                   decay_rates_.data() + time_node * points_);
  for (int d = 0; d < scheme_.dimension; ++d) {
    basis::contract(derivative_, basis::axis_of(scheme_.nodes, scheme_.dimension, d, scheme_.variables),
                    phi[d], slice(differences_, d), dt * inverse_spacing_[d]);
  }
  scheme_.physics->transport_change(states, carriers_.data(), points_, differences, scheme_.kick(dt),
                                    slice(changes_, time_node));
}

/// q = u + W (changes + sources) on the stage's nodes; after the last stage, on the nodes of the quadrature.
void Predictor::iterate(const Stage& stage, bool is_last, const Pack* polynomial, double dt, Pack* evolved) {
  const int n = scheme_.variables, most = to_last_nodes_.columns;
  if (!relaxation_.is_active()) {
    basis::contract(is_last ? changes_to_last_nodes_ : stage.integrated_interpolation,
                    {1, points_ * n, stride_, stride_}, changes_.data(), states_.data(), 1, polynomial);
    return;
  }
  const model::TimeStage time_stage{stage.interpolation.columns,
                                    stage.interpolation.rows,
                                    stage.integration.values.data(),
                                    stage.interpolation.values.data(),
                                    stage.integrated_interpolation.values.data(),
                                    stage.weights.data()};
  constexpr int chunk = 9;  // points at a time, to stay in the first-level cache
  for (int first = 0; first < points_; first += chunk) {
    const int count = std::min(chunk, points_ - first);
    const basis::Axis in_time{1, count * n, stride_, stride_};
    Pack* states = states_.data() + first * n;
    basis::contract(stage.integrated_interpolation, in_time, changes_.data() + first * n, states, 1,
                    polynomial + first * n);
    relaxation_.update(time_stage, dt, count, {states, stride_}, {decay_rates_.data() + first, points_},
                       memory_.data() + first * relaxation_.memory_per_point(most), most,
                       is_last ? evolved + first * n : nullptr);
    if (is_last && to_last_nodes_.rows < most) basis::contract(to_last_nodes_, in_time, states, states);
  }
}

void Predictor::find_traces(const Pack* states, Pack* traces) {
  const int n = scheme_.variables, width = scheme_.trace_width();
  const auto kernel =
      scheme_.is_dg ? dispatch<2, 8>(scheme_.nodes, [](auto nodes) { return extrapolate<nodes()>; })
                    : dispatch<1, 5>(scheme_.nodes, [](auto nodes) { return extrapolate_mean<nodes()>; });
  for (int d = 0; d < scheme_.dimension; ++d, traces += 2 * width) {
    Extrapolation to{basis::axis_of(scheme_.nodes, scheme_.dimension, d, n),
                     n,
                     ends_,
                     last_weights_,
                     stride_,
                     face_weights_.values.data(),
                     width};
    kernel(to, states, state_moves_[d], traces);
    to.time_stride = scheme_.dimension * stride_;
    kernel(to, slice(terms_, d), flux_moves_[d], traces);
  }
}

void Predictor::run(const Pack* polynomial, double dt, Pack* evolved, Pack* traces) {
  const int width = scheme_.polynomial_width();
  if (relaxation_.is_active()) copy_packs(polynomial, width, evolved);
  const Pack* states = polynomial;
  for (const Stage& stage : stages_) {
    for (int t = 0; t < stage.interpolation.columns; ++t)
      evaluate(states + t * stride_, t, dt, differences_.data());
    iterate(stage, &stage == &stages_.back(), polynomial, dt, evolved);
    states = states_.data();
  }
  for (int t = 0; t < last_weights_.columns; ++t)
    evaluate(states + t * stride_, t, dt, slice(terms_, t * scheme_.dimension));
  basis::contract(last_weights_, {1, width, stride_, stride_}, changes_.data(), evolved, 1,
                  relaxation_.is_active() ? evolved : polynomial);
  find_traces(states, traces);
}

}  // namespace panta::cartesian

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
  const int* frame;
  const basis::Matrix& ends;
  const basis::Matrix& time_weights;
  std::ptrdiff_t time_stride;
  const double* face_weights;  ///< null keeps each face node; otherwise they are averaged
  int trace_width;
};

/// The time average of variable k on the lower and the upper side.
template <int N>
PANTA_KERNEL void extrapolate(const Extrapolation& to, const Pack* slices, int k, Pack* traces) {
  constexpr int times = (N + 1) / 2;
  const std::ptrdiff_t step = to.axis.in_step, time_stride = to.time_stride;
  const int variables = to.variables, trace_width = to.trace_width;
  std::array<Pack, 2> mean{Pack(0.), Pack(0.)};
  traces += to.frame[k];
  for (int block = 0, node = 0; block < to.axis.blocks; ++block) {
    for (int i = k; i < to.axis.width; i += variables, ++node) {
      std::array<Pack, 2> value{Pack(0.), Pack(0.)};
      unroll<N>([&](int c) {
        const Pack* at = slices + (block * N + c) * step + i;
        Pack average = to.time_weights.values[0] * at[0];
        unroll<times - 1>(
            [&](int t) { average += to.time_weights.values[t + 1] * at[(t + 1) * time_stride]; });
        unroll<2>([&](int end) { value[end] += to.ends.values[end * N + c] * average; });
      });
      unroll<2>([&](int end) {
        if (to.face_weights == nullptr) {
          traces[end * trace_width + node * 2 * variables] = value[end];
        } else {
          mean[end] += to.face_weights[node] * value[end];
        }
      });
    }
  }
  if (to.face_weights != nullptr) unroll<2>([&](int end) { traces[end * trace_width] = mean[end]; });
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
  const int n = scheme.nodes;
  for (int m = 2; m <= n; ++m) {
    const basis::Quadrature rule = basis::gauss_legendre(m);
    const basis::Matrix integration = basis::time_integration(m),
                        interpolation = basis::interpolation(m - 1, rule.nodes);
    stages_.push_back({integration, interpolation, basis::product(integration, interpolation), rule.weights});
  }
  const basis::Quadrature last = basis::gauss_legendre((n + 1) / 2);
  last_weights_ = as_row(last.weights);
  to_last_nodes_ = basis::interpolation(n, last.nodes);
  if (n > 1) changes_to_last_nodes_ = basis::product(to_last_nodes_, stages_.back().integrated_interpolation);

  states_.resize(n * stride_);
  changes_.resize(n * stride_);
  terms_.resize(last_weights_.columns * scheme.dimension * stride_);
  differences_.resize(scheme.dimension * stride_);
  carriers_.resize(points_ * scheme.physics->carrier_count());
  decay_rates_.resize(n * points_);
  memory_.resize(points_ * relaxation_.memory_per_point(n));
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
void Predictor::iterate(const Stage& stage, const Pack* polynomial, double dt, Pack* evolved) {
  const int nodes = stage.integration.rows, n = scheme_.variables;
  const bool is_last = nodes == scheme_.nodes;
  if (!relaxation_.is_active()) {
    basis::contract(is_last ? changes_to_last_nodes_ : stage.integrated_interpolation,
                    {1, points_ * n, stride_, stride_}, changes_.data(), states_.data(), 1, polynomial);
    return;
  }
  const model::TimeStage time_stage{nodes, stage.integration.values.data(), stage.interpolation.values.data(),
                                    stage.integrated_interpolation.values.data(), stage.weights.data()};
  constexpr int chunk = 4;  // points at a time, to stay in the first-level cache
  for (int first = 0; first < points_; first += chunk) {
    const int count = std::min(chunk, points_ - first);
    const basis::Axis in_time{1, count * n, stride_, stride_};
    Pack* states = states_.data() + first * n;
    basis::contract(stage.integrated_interpolation, in_time, changes_.data() + first * n, states, 1,
                    polynomial + first * n);
    relaxation_.update(time_stage, dt, count, {states, stride_}, {decay_rates_.data() + first, points_},
                       memory_.data() + first * relaxation_.memory_per_point(scheme_.nodes), scheme_.nodes,
                       evolved + first * n);
    if (is_last) basis::contract(to_last_nodes_, in_time, states, states);
  }
}

void Predictor::find_traces(const Pack* states, Pack* traces) {
  const int n = scheme_.variables, width = scheme_.trace_width();
  const auto kernel =
      dispatch<1, model::max_time_nodes>(scheme_.nodes, [](auto nodes) { return extrapolate<nodes()>; });
  for (int d = 0; d < scheme_.dimension; ++d, traces += 2 * width) {
    Extrapolation to{basis::axis_of(scheme_.nodes, scheme_.dimension, d, n),
                     n,
                     scheme_.frames[d].data(),
                     ends_,
                     last_weights_,
                     stride_,
                     scheme_.is_dg ? nullptr : face_weights_.values.data(),
                     width};
    for (int k = 0; k < n; ++k) kernel(to, states, k, traces);
    to.time_stride = scheme_.dimension * stride_;
    for (int k = 0; k < n; ++k) {
      if (scheme_.set.has_flux(k, d)) kernel(to, slice(terms_, d), k, traces + n);
    }
  }
}

void Predictor::run(const Pack* polynomial, double dt, Pack* evolved, Pack* traces) {
  const int width = scheme_.polynomial_width();
  if (relaxation_.is_active()) std::copy_n(polynomial, width, evolved);
  const Pack* states = polynomial;
  for (const Stage& stage : stages_) {
    for (int t = 0; t < stage.interpolation.columns; ++t)
      evaluate(states + t * stride_, t, dt, differences_.data());
    iterate(stage, polynomial, dt, evolved);
    states = states_.data();
  }
  for (int t = 0; t < last_weights_.columns; ++t)
    evaluate(states + t * stride_, t, dt, slice(terms_, t * scheme_.dimension));
  basis::contract(last_weights_, {1, width, stride_, stride_}, changes_.data(), evolved, 1,
                  relaxation_.is_active() ? evolved : polynomial);
  find_traces(states, traces);
}

}  // namespace panta::cartesian

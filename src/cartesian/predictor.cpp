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
  const double* face_weights;  ///< null keeps each face node; otherwise they are averaged
  int trace_width;
};

/// The time averages of the listed variables on the lower and the upper side.
template <int N>
PANTA_KERNEL void extrapolate(Extrapolation to, const Pack* slices, std::span<const Predictor::Move> moves,
                              Pack* traces) {
  constexpr int times = (N + 1) / 2;
  std::array<double, 2 * N> ends;
  std::array<double, times> weights;
  unroll<2 * N>([&](int k) { ends[k] = to.ends.values[k]; });
  unroll<times>([&](int t) { weights[t] = to.time_weights.values[t]; });
  for (int block = 0, node = 0; block < to.axis.blocks; ++block) {
    for (int i = 0; i < to.axis.width; i += to.variables, ++node) {
      const Pack* line = slices + block * N * to.axis.in_step + i;
      const bool averages = to.face_weights != nullptr;
      const double share = averages ? to.face_weights[node] : 1;
      Pack* face = averages ? traces : traces + node * 2 * to.variables;
      for (const auto [from, target] : moves) {
        std::array<Pack, 2> value{Pack(0.), Pack(0.)};
        unroll<N>([&](int c) {
          const Pack* at = line + c * to.axis.in_step + from;
          Pack average = weights[0] * at[0];
          unroll<times - 1>([&](int t) { average += weights[t + 1] * at[(t + 1) * to.time_stride]; });
          unroll<2>([&](int end) { value[end] += ends[end * N + c] * average; });
        });
        unroll<2>([&](int end) {
          Pack& result = face[end * to.trace_width + target];
          result = !averages ? value[end] : node == 0 ? share * value[end] : result + share * value[end];
        });
      }
    }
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
  const auto kernel = dispatch<1, 8>(scheme_.nodes, [](auto nodes) { return extrapolate<nodes()>; });
  for (int d = 0; d < scheme_.dimension; ++d, traces += 2 * width) {
    Extrapolation to{
        basis::axis_of(scheme_.nodes, scheme_.dimension, d, n), n,    ends_, last_weights_, stride_,
        scheme_.is_dg ? nullptr : face_weights_.values.data(),  width};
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

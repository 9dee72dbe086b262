#include "panta/cartesian/predictor.hpp"

#include <algorithm>

#include "panta/model/transport.hpp"

namespace panta::cartesian {

namespace {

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
      layer_points_(power(scheme.nodes, std::min(scheme.dimension, 2))),
      stride_(scheme.polynomial_width() | 5),  // odd, so that slices do not compete for cache sets
      most_nodes_(scheme.nodes / 2 + 1),
      derivative_(scheme.nodes),
      extrapolator_(scheme),
      to_mean_(basis::part_averages(scheme.nodes, 1), scheme.dimension, scheme.variables),
      last_weights_(as_row(basis::gauss_legendre((scheme.nodes + 1) / 2).weights)) {
  for (int k = 1; k < scheme.nodes; ++k) stages_.push_back(make_stage(k));
  for (int d = 0; d < scheme.dimension; ++d) {
    all_lines_[d] = basis::lines_of(scheme.nodes, scheme.dimension, d, scheme.variables);
    layer_lines_[d] = all_lines_[d];
    layer_lines_[d].firsts.resize(layer_points_ / scheme.nodes);
    fluxless_lines_[d].step = all_lines_[d].step;
    for (const int first : all_lines_[d].firsts) {
      for (int k = 0; k < scheme.variables; ++k) {
        if (!scheme.set.has_flux(k, d)) fluxless_lines_[d].firsts.push_back(first + k);
      }
    }
  }

  slices_.resize(most_nodes_ * stride_);
  terms_.resize(scheme.dimension * stride_);
  carriers_.resize(points_ * scheme.physics->carrier_count());
  decay_rates_.resize(most_nodes_ * points_);
  memory_.resize(points_ * relaxation_.memory_per_point(most_nodes_));
}

/// The times at which iteration k = 1 … N knows the change; for N + 1, those of the last evaluation.
/// The second iteration keeps the first one's change at t = 0, and adds Radau's node.
std::vector<double> Predictor::known_times(int k) const {
  if (k < scheme_.nodes && k <= 2) return k == 1 ? std::vector{0.} : std::vector{0., 2. / 3};
  return basis::gauss_legendre(std::min(k, last_weights_.columns)).nodes;
}

Predictor::Stage Predictor::make_stage(int k) const {
  const std::vector<double> known = known_times(k), next = known_times(k + 1);
  const int kept = next.front() == 0 ? 1 : 0;
  // Without relaxation, the Galerkin method of one more node integrates the changes exactly.
  const int nodes =
      std::min(k + 1, relaxation_.is_active() ? most_nodes_ : static_cast<int>(known.size()) + 1);
  basis::Quadrature rule = basis::gauss_legendre(nodes);
  basis::Matrix integration = basis::time_integration(nodes);
  if (kept > 0) {  // a single time to reach takes one step of backward Euler
    rule = {{next.back()}, {1.}};
    integration = as_row({next.back()});
  } else if (nodes > std::ssize(next) && k + 1 < scheme_.nodes) {
    // Collocation is as accurate with a node less. It does not damp a stiff source's integral, but that is
    // taken from the last iteration.
    rule = basis::gauss_legendre(nodes - 1);
    integration = basis::antiderivative(nodes - 1);
  }
  const basis::Matrix interpolation = between(known, rule.nodes);
  Stage stage{kept,
              basis::product(integration, interpolation),
              between(rule.nodes, std::span(next).subspan(kept)),
              {integration.values, interpolation.values, rule.weights}};
  if (!relaxation_.is_active()) stage.from_changes = basis::product(stage.to_next_times, stage.from_changes);
  return stage;
}

void Predictor::differentiate(int direction, int layer, double dt, Pack* terms,
                              const Extrapolator::Share& share) {
  if (share.traces != nullptr)
    extrapolator_.add_flux(direction, layer_lines_[direction], layer, terms, share);
  derivative_.apply(layer_lines_[direction], dt * inverse_spacing_[direction], terms);
  fetch_ahead();
}

/// Sets the slice of one time node to the change Δt ∂t q, relaxation aside; `states` may be that slice.
/// Adds the node's share of the flux to `traces`, if given. It goes by layers and works in place, to stay in
/// the first-level cache.
void Predictor::evaluate(const Pack* states, int time_node, double dt, Pack* traces) {
  const model::Physics& physics = *scheme_.physics;
  const int n = scheme_.variables, dimension = scheme_.dimension, carried = physics.carrier_count();
  const Extrapolator::Share share{traces != nullptr ? last_weights_(0, time_node) : 0, time_node == 0,
                                  traces};
  Pack *changes = slice(slices_, time_node), *along_y = terms_along(1);
  for (int layer = 0, first = 0; first < points_; ++layer, first += layer_points_) {
    Pack* along_x = kick_ == Vec3{} ? changes + first * n : terms_.data();  // gravity needs the states again
    Pack* carriers = &carriers_[first * carried];
    physics.transport_terms(states + first * n, layer_points_,
                            {along_x, along_y, dimension > 2 ? terms_along(2) + first * n : nullptr},
                            carriers, &decay_rates_[time_node * points_ + first]);
    fetch_ahead();
    differentiate(0, layer, dt, along_x, share);
    if (dimension > 1) differentiate(1, layer, dt, along_y, share);
    physics.transport_change(states + first * n, carriers, layer_points_, {along_x, along_y}, kick_,
                             changes + first * n);
    fetch_ahead();
  }
  for (int layer = 0, row = scheme_.nodes; dimension > 2 && layer < row; ++layer) {
    Pack* along_z = terms_along(2);
    differentiate(2, layer, dt, along_z + layer * row * n, share);
    for (int first = layer * row; first < points_; first += layer_points_)
      physics.add_change_along_z(&carriers_[first * carried], row, along_z + first * n, changes + first * n);
  }
}

/// Turns the changes into q = u + W (changes + sources) at the times of the next evaluation.
void Predictor::iterate(const Stage& stage, const Pack* polynomial, double dt,
                        model::SourceIntegral integral) {
  const int n = scheme_.variables;
  if (!relaxation_.is_active()) {
    basis::contract(stage.from_changes, {1, points_ * n, stride_, stride_}, slices_.data(),
                    slice(slices_, stage.kept), 1, polynomial);
    return;
  }
  const int chunk = points_ <= 9 ? points_ : 8;  // points at a time, to stay in the first-level cache
  for (int first = 0; first < points_; first += chunk) {
    const int count = std::min(chunk, points_ - first);
    const basis::Axis in_time{1, count * n, stride_, stride_};
    Pack* states = slice(slices_, stage.kept) + first * n;
    basis::contract(stage.from_changes, in_time, &slices_[first * n], states, 1, polynomial + first * n);
    relaxation_.update(stage.relaxation, dt, count, {states, stride_}, {decay_rates_.data() + first, points_},
                       memory_.data() + first * relaxation_.memory_per_point(most_nodes_), most_nodes_,
                       integral.from(first, n));
    if (stage.to_next_times.rows < stage.to_next_times.columns)
      basis::contract(stage.to_next_times, in_time, states, states);
  }
}

/// A few packs between any two kernels, so that the processor need not wait for them.
void Predictor::fetch_ahead() {
  constexpr std::size_t burst = 16;
  if (ahead_.empty()) return;
  std::span<const Pack>& packs = ahead_.back();
  const std::size_t count = std::min(burst, packs.size());
#pragma GCC unroll 4
  for (std::size_t i = 0; i < count; ++i) __builtin_prefetch(&packs[i], 0, 2);
  packs = packs.subspan(count);
  if (packs.empty()) ahead_.pop_back();
}

/// Returns the states at the times of the last evaluation.
const Pack* Predictor::predict(const Pack* polynomial, double dt, model::SourceIntegral integral) {
  kick_ = scheme_.kick(dt);
  const Pack* states = polynomial;
  int kept = 0;
  for (const Stage& stage : stages_) {
    for (int t = kept; t < stage.from_changes.columns; ++t) evaluate(states + t * stride_, t, dt, nullptr);
    iterate(stage, polynomial, dt, &stage == &stages_.back() ? integral : model::SourceIntegral{});
    states = slices_.data();
    kept = stage.kept;
  }
  return states;
}

/// Returns the states' mean in time, which lasts until the next evaluation.
const Pack* Predictor::trace_states(const Pack* states, Pack* traces) {
  Pack* mean = slice(terms_, scheme_.dimension - 1);
  basis::contract(last_weights_, {1, points_ * scheme_.variables, stride_, stride_}, states, mean);
  for (int d = 0; d < scheme_.dimension; ++d) extrapolator_.set_state(d, all_lines_[d], mean, traces);
  return mean;
}

void Predictor::run(const Pack* polynomial, double dt, Pack* evolved, Pack* traces) {
  const int width = points_ * scheme_.variables;
  if (relaxation_.is_active()) copy_packs(polynomial, width, evolved);
  const Pack* states = predict(polynomial, dt, {evolved});
  trace_states(states, traces);
  for (int t = 0; t < last_weights_.columns; ++t) evaluate(states + t * stride_, t, dt, traces);
  basis::contract(last_weights_, {1, width, stride_, stride_}, slices_.data(), evolved, 1,
                  relaxation_.is_active() ? evolved : polynomial);
}

// The mean of a flux's derivative is the difference of its traces, so only the rest is differentiated.
void Predictor::find_mean_change(const Pack* polynomial, double dt, Pack* change, Pack* traces) {
  std::fill_n(change, scheme_.variables, Pack(0.));
  const Pack* states = predict(polynomial, dt, {change, scheme_.cell_rule.weights.data()});
  const Pack* mean_in_time = trace_states(states, traces);
  if (kick_ != Vec3{}) {
    std::array<Pack, model::max_variables> mean;
    to_mean_.apply(mean_in_time, mean.data());
    model::add_gravity(scheme_.set, mean.data(), kick_, change);
  }
  for (int t = 0; t < last_weights_.columns; ++t) {
    const model::PerDirection<Pack> phi{slice(slices_, t), terms_along(1), terms_along(2)};
    const double weight = last_weights_(0, t);
    scheme_.physics->transport_terms(states + t * stride_, points_, phi, carriers_.data(),
                                     decay_rates_.data());
    for (int d = 0; d < scheme_.dimension; ++d) {
      extrapolator_.add_flux(d, all_lines_[d], 0, phi[d], {weight, t == 0, traces});
      derivative_.apply(fluxless_lines_[d], weight * dt * inverse_spacing_[d], phi[d]);
    }
    scheme_.physics->subtract_products(carriers_.data(), scheme_.cell_rule.weights, {phi[0], phi[1], phi[2]},
                                       change);
  }
  for (int d = 0; d < scheme_.dimension; ++d)
    extrapolator_.subtract_outflow(d, traces, dt * inverse_spacing_[d], change);
}

}  // namespace panta::cartesian

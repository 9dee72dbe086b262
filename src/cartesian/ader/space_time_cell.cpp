#include "panta/cartesian/ader/space_time_cell.hpp"

namespace panta::cartesian {

SpaceTimeCell::SpaceTimeCell(const Scheme& scheme, const Geometry& geometry)
    : scheme_(scheme),
      relaxation_(*scheme.physics),
      inverse_spacing_(geometry.inverse_spacing()),
      points_(scheme.in_cell(scheme.nodes)),
      layer_points_(power(scheme.nodes, std::min(scheme.dimension, 2))),
      stride_(scheme.polynomial_width() | 5),  // odd, so that slices do not compete for cache sets
      most_nodes_(most_time_nodes(scheme.nodes - 1)),
      derivative_(scheme.nodes),
      extrapolator_(scheme),
      to_mean_(basis::part_averages(scheme.nodes, 1), scheme.dimension, scheme.variables),
      agree_(scheme),
      gauss_(last_time_rule(scheme.nodes - 1)),
      midpoint_(basis::gauss_legendre(1)),
      positions_(points_),
      slices_(most_nodes_ * stride_),
      terms_(scheme.dimension * stride_),
      coefficients_(points_ * scheme.physics->coefficient_count()),
      decay_rates_(most_nodes_ * points_),
      memory_(points_ * relaxation_.memory_per_point(most_nodes_)),
      hoop_scales_(geometry.symmetry.is_curved() ? points_ : 0),
      hoop_changes_(hoop_scales_.size() * scheme.variables),
      to_inner_end_(basis::interpolation(scheme.nodes, std::array{0.})) {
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
}

void SpaceTimeCell::begin(const Pack* polynomial, const SpaceTimeSlab& slab) {
  polynomial_ = states_ = polynomial;
  slab_ = &slab;
  last_ = &gauss_;
  recorded_ = Mask(true);
  is_forced_ = !scheme_.source.is_uniform() && any(slab.is_forced);
  has_source_ = is_forced_ || scheme_.source.acceleration() != Vec3{};
  for (int i = 0; is_forced_ && i < points_; ++i) positions_[i] = slab.position(i);
  if (!slab.rings.is_curved()) return;
  find_hoop_scales();
  extrapolator_.weigh_faces(slab.rings);
}

void SpaceTimeCell::find_hoop_scales() {
  const int nodes = scheme_.nodes, row = scheme_.on_face(nodes);
  for (int i = 0; i < nodes; ++i) {
    const Pack curvature =
        nodes == 1 ? slab_->rings.curvature()
                   : Pack(1. * scheme_.symmetry().hoops) / slab_->rings.radius(scheme_.rule.nodes[i]);
    std::fill_n(&hoop_scales_[i * row], row, slab_->dt * curvature);
  }
}

/// The change is H(r)/r, and any true solution has H = 0 on the axis. A reconstruction need not, and over the
/// long step of a finite volume each iteration would magnify its H(0)/r again at the innermost node. So these
/// take that part's mean over the cell. The last evaluation, which must conserve, takes it as it is.
void SpaceTimeCell::add_hoop_change(const Pack* states, bool is_last, Pack* changes) {
  const Rings& rings = slab_->rings;
  const Mask on_axis = rings.radius(0) == Pack(0.) && Mask(!is_last && !scheme_.is_dg);
  std::ranges::fill(hoop_changes_, Pack(0.));
  scheme_.physics->subtract_hoop_divergence(scheme_.symmetry(), states, hoop_scales_.data(), points_,
                                            hoop_changes_.data());
  const int nodes = scheme_.nodes, row = scheme_.on_face(nodes) * scheme_.variables;
  const double mean_inverse = 1 + 1. / scheme_.symmetry().hoops;  // of r, in cells
  for (int k = 0; any(on_axis) && k < row; ++k) {
    Pack at_axis(0.);
    for (int i = 0; i < nodes; ++i)
      at_axis += (to_inner_end_(0, i) * scheme_.rule.nodes[i]) * hoop_changes_[i * row + k];
    for (int i = 0; i < nodes; ++i)
      hoop_changes_[i * row + k] -=
          select(on_axis, at_axis * (1 / scheme_.rule.nodes[i] - mean_inverse), Pack(0.));
  }
  for (const Pack& change : hoop_changes_) *changes++ += change;
}

/// Of the nodes from `first` on.
void SpaceTimeCell::add_source(double tau, double dt, int first, int count, const Pack* states,
                               Pack* changes) const {
  const auto position = [&](int point) { return positions_[first + point]; };
  if (is_forced_)
    return scheme_.source.add({position, slab_->time + tau * slab_->dt, true}, dt, states, count, changes);
  for (int at = 0; at < count * scheme_.variables; at += scheme_.variables)
    scheme_.source.add_weight(dt, states + at, changes + at);
}

void SpaceTimeCell::differentiate(int direction, int layer, Pack* terms, const Extrapolator::Share& share) {
  if (share.traces != nullptr)
    extrapolator_.add_flux(direction, layer_lines_[direction], layer, terms, share);
  derivative_.apply(layer_lines_[direction], slab_->dt * inverse_spacing_[direction], terms);
  prefetcher_.fetch_some();
}

/// Adds the time node's share of the flux to `traces`, if given.
void SpaceTimeCell::evaluate(int time_node, double tau, Pack* traces) {
  const model::Physics& physics = *scheme_.physics;
  const int n = scheme_.variables, dimension = scheme_.dimension, per_point = physics.coefficient_count();
  const Extrapolator::Share share{traces != nullptr ? last_->weights[time_node] : 0, time_node == 0, traces};
  Pack *changes = slice(slices_, time_node), *along_y = terms_along(1), *along_z = terms_along(2);

  for (int layer = 0, first = 0; first < points_; ++layer, first += layer_points_) {
    const Pack* states = states_at(time_node) + first * n;
    Pack *along_x = changes + first * n, *coefficients = &coefficients_[first * per_point];
    if (has_source_ || !hoop_scales_.empty())
      copy_packs(states, layer_points_ * n, terms_.data());  // along_x overwrites them
    physics.transport_terms(states, layer_points_,
                            {along_x, along_y, dimension > 2 ? along_z + first * n : nullptr}, coefficients,
                            &decay_rates_[time_node * points_ + first]);
    prefetcher_.fetch_some();
    differentiate(0, layer, along_x, share);
    if (dimension > 1) differentiate(1, layer, along_y, share);
    physics.transport_change(coefficients, layer_points_, {along_x, along_y}, changes + first * n);
    if (!hoop_scales_.empty()) add_hoop_change(terms_.data(), traces != nullptr, changes);
    if (has_source_) add_source(tau, slab_->dt, first, layer_points_, terms_.data(), changes + first * n);
    prefetcher_.fetch_some();
  }

  for (int layer = 0, row = scheme_.nodes; dimension > 2 && layer < row; ++layer) {
    differentiate(2, layer, along_z + layer * row * n, share);
    for (int first = layer * row; first < points_; first += layer_points_)
      physics.add_change_along_z(&coefficients_[first * per_point], row, along_z + first * n,
                                 changes + first * n);
  }
}

void SpaceTimeCell::integrate(const PicardStage& stage, model::SourceIntegral relaxed) {
  const int n = scheme_.variables;
  states_ = slices_.data();
  if (!has_relaxation()) {
    basis::contract(stage.from_changes, {1, points_ * n, stride_, stride_}, slices_.data(),
                    slice(slices_, stage.kept), 1, polynomial_);
    return;
  }
  const int chunk = points_ <= 9 ? points_ : 8;  // points at a time
  for (int first = 0; first < points_; first += chunk) {
    const int count = std::min(chunk, points_ - first);
    const basis::Axis in_time{1, count * n, stride_, stride_};
    Pack* states = slice(slices_, stage.kept) + first * n;
    basis::contract(stage.from_changes, in_time, &slices_[first * n], states, 1, polynomial_ + first * n);
    relaxation_.update(stage.relaxation, slab_->dt, count, {states, stride_},
                       {decay_rates_.data() + first, points_},
                       memory_.data() + first * relaxation_.memory_per_point(most_nodes_), most_nodes_,
                       relaxed.from(first, n));
    if (stage.to_next_times.rows < stage.to_next_times.columns)
      basis::contract(stage.to_next_times, in_time, states, states);
  }
}

Mask SpaceTimeCell::changes_little(Mask lanes, double share) const {
  for (int at = 0; any(lanes) && at < points_ * scheme_.variables; at += scheme_.variables)
    lanes = agree_(
        lanes, polynomial_ + at, [&](int k) { return polynomial_[at + k] + slices_[at + k]; }, share);
  return lanes;
}

void SpaceTimeCell::take_midpoint(const Mask& lanes) {
  last_ = &midpoint_;
  recorded_ = lanes;
}

/// A finite volume knows the yield stress of its mean only.
void SpaceTimeCell::yield() {
  std::array<Pack, model::max_variables> mean;
  if (!scheme_.is_dg) to_mean_.apply(polynomial_, mean.data());
  model::yield_within_step(*scheme_.physics, scheme_.is_dg ? polynomial_ : mean.data(), !scheme_.is_dg,
                           {{slices_.data(), stride_}, points_, last_->nodes, slab_->dt});
}

void SpaceTimeCell::record_source() const {
  for (int i = 0; i < points_; ++i) {
    std::array<Pack, model::max_variables> gain{};
    for (int t = 0; has_source_ && t < last_->size(); ++t)
      add_source(last_->nodes[t], last_->weights[t] * slab_->dt, i, 1, states_at(t) + i * scheme_.variables,
                 gain.data());
    copy_where(recorded_, gain.data(), scheme_.conserved, slab_->source_gains[i].data());
  }
}

/// Returns the states' mean in time, which lasts until the next evaluation.
const Pack* SpaceTimeCell::trace_states(Pack* traces) {
  if (!slab_->source_gains.empty()) record_source();
  Pack* mean = slice(terms_, scheme_.dimension - 1);
  basis::contract(last_->mean, {1, points_ * scheme_.variables, stride_, stride_}, states_, mean);
  for (int d = 0; d < scheme_.dimension; ++d) extrapolator_.set_state(d, all_lines_[d], mean, traces);
  return mean;
}

void SpaceTimeCell::finish(const Pack* start, Pack* evolved, Pack* traces) {
  trace_states(traces);
  for (int t = 0; t < last_->size(); ++t) evaluate(t, last_->nodes[t], traces);
  basis::contract(last_->mean, {1, points_ * scheme_.variables, stride_, stride_}, slices_.data(), evolved, 1,
                  start);
}

void SpaceTimeCell::add_mean_source(const Pack* mean_in_time, Pack* change) const {
  if (scheme_.source.is_uniform()) {
    std::array<Pack, model::max_variables> mean;
    to_mean_.apply(mean_in_time, mean.data());
    return add_source(0.5, slab_->dt, 0, 1, mean.data(), change);
  }
  for (int t = 0; t < last_->size(); ++t) {
    for (int i = 0; i < points_; ++i) {
      const double weight = last_->weights[t] * scheme_.cell_rule.weights[i];
      add_source(last_->nodes[t], weight * slab_->dt, i, 1, states_at(t) + i * scheme_.variables, change);
    }
  }
}

// The mean of a flux's derivative is the difference of its traces, so only the rest is differentiated.
void SpaceTimeCell::finish_mean(Pack* change, Pack* traces) {
  const double dt = slab_->dt;
  const Pack* mean_in_time = trace_states(traces);
  if (has_source_) add_mean_source(mean_in_time, change);
  for (int t = 0; t < last_->size(); ++t) {
    const model::PerDirection<Pack> phi{slice(slices_, t), terms_along(1), terms_along(2)};
    const double weight = last_->weights[t];
    scheme_.physics->transport_terms(states_at(t), points_, phi, coefficients_.data(), decay_rates_.data());
    for (int d = 0; d < scheme_.dimension; ++d) {
      extrapolator_.add_flux(d, all_lines_[d], 0, phi[d], {weight, t == 0, traces});
      derivative_.apply(fluxless_lines_[d], weight * dt * inverse_spacing_[d], phi[d]);
    }
    scheme_.physics->subtract_products(coefficients_.data(), scheme_.cell_rule.weights,
                                       {phi[0], phi[1], phi[2]}, change);
  }
  for (int d = 0; d < scheme_.dimension; ++d)
    extrapolator_.subtract_outflow(d, traces, dt * inverse_spacing_[d], change);
}

}  // namespace panta::cartesian

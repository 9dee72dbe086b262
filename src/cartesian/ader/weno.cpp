#include "panta/cartesian/ader/weno.hpp"

#include <algorithm>

#include "panta/basis/contraction.hpp"

namespace panta::cartesian {

namespace {

/// The most batches whose rows are kept: few enough for the cache.
constexpr unsigned largest_ring = 256;

/// The staircase of a sharp surface leaves a rough stress behind it, which would hold the weights to the
/// one-sided stencils, and those damp a vibration far more. So there they stay linear until a variable
/// changes by √(1/1000), or 3%, of its scale within a cell. The limiter, which such a case must have, takes
/// the weaker shocks.
///
/// The field around a point source is as rough, and weights that followed it would change the source's
/// strength. With one they stay linear up to 0.1%. A gas has no state of rest, and takes its scales from that
/// point.
std::array<double, model::max_variables> least_oscillation_of(const Scheme& scheme) {
  const model::VariableSet& set = scheme.set;
  const model::Material& material = scheme.setup.material;
  double density = material.reference.density, speed = scheme.signal_rate_at_rest({1, 0, 0});
  const auto point =
      std::ranges::find_if(scheme.setup.sources, [](const auto& source) { return !!source.at; });
  const bool has_point = point != scheme.setup.sources.end();
  if (has_point && scheme.is_gas) {
    const model::PointState state = scheme.setup.initial_state_near(*point->at);
    density = state.density,
    speed = std::sqrt(material.sound_speed_squared(density, state.pressure, state.scalars.data()));
  }
  const double share = scheme.surface().is_sharp() && !scheme.is_gas ? 1 : has_point ? 1e-3 : 0;
  // At a contact ρe changes by c²/Γ times as much as ρ. Weights that differ would turn that into pressure.
  const double energy = std::max(
      square(speed), material.energy(density, material.modulus_at_rest()) - material.energy(density, 0.));
  const auto scale_of = [&](int k) {
    if (k >= set.impulse()) return k < set.alpha() ? material.reference.temperature / speed : density;
    if (k >= set.distortion()) return 1.;
    return density * (k == set.energy() ? energy : k == model::VariableSet::mass() ? 1 : speed);
  };
  std::array<double, model::max_variables> least{};
  for (int i = 0; i < model::max_variables; ++i)
    least[i] = 1e-280 + (share > 0 ? share * square(scale_of(i % scheme.variables)) : 0);
  return least;
}

std::vector<double> with_ends(std::vector<double> nodes) {
  nodes.insert(nodes.end(), {0., 1.});
  return nodes;
}

}  // namespace

Weno::Weno(const Scheme& scheme, const Grid& grid, Boundaries& boundaries)
    : scheme_(scheme),
      grid_(grid),
      patch_(scheme, grid, boundaries, 1, scheme.nodes - 1),
      basis_(basis::weno_basis(scheme.nodes - 1)),
      least_oscillation_(least_oscillation_of(scheme)),
      to_nodes_and_ends_(basis::interpolation(scheme.nodes, with_ends(scheme.rule.nodes)), scheme.dimension,
                         1),
      rows_(0, scheme.nodes * scheme.variables),
      ring_size_(static_cast<int>(
          std::min(std::bit_ceil(0U + batches_for(grid.slots()) + rows_in_use()), largest_ring))),
      row_(patch_.side()),
      column_(scheme.on_face(patch_.side())),
      primitives_(scheme.in_cell(patch_.side()) * scheme.variables),
      other_(scheme.polynomial_width()),
      alpha_(to_nodes_and_ends_.input_points() + to_nodes_and_ends_.output_points()) {
  stages_.fill(primitives_);
  rows_.grow(ring_size_ * lane_count);
  places_.reserve(grid.batches());
  for (int b = 0; b < grid.batches(); ++b)
    places_.push_back({find_upper_corner(b), is_clear_of_boundaries(grid.batch(b).items)});
}

void Weno::choose_radial_bases(const Slots& cells) {
  const Geometry& geometry = grid_.geometry();
  const int r = geometry.symmetry.radial;
  for (int l = 0; r >= 0 && l < lane_count; ++l) {
    const int index = grid_.index(cells[l])[r];
    const auto [found, is_new] = bases_by_radius_.try_emplace(index);
    if (is_new)
      found->second = basis::weno_basis(scheme_.nodes - 1, geometry.lower[r] / geometry.spacing[r] + index,
                                        geometry.symmetry.hoops);
    radial_bases_[l] = &found->second;
  }
}

void Weno::sweep(int direction, const WenoLine& line, const WenoSweep& shape, Pack* out) const {
  if (direction == scheme_.symmetry().radial) return weno_sweep(scheme_, radial_bases_, line, shape, out);
  weno_sweep(scheme_, basis_, line, shape, out);
}

void Weno::sweep_from(int direction, const Pack* values, Pack* polynomial, bool is_conserved) {
  for (int d = direction; d < scheme_.dimension; ++d) {
    Pack* out = d + 1 == scheme_.dimension ? polynomial : stages_[d].data();
    const int width = scheme_.variables * power(scheme_.nodes, d);
    WenoLine line{};
    for (int k = 0; k < patch_.side(); ++k) line[k] = values + k * width;
    sweep(d, line,
          {power(patch_.side(), scheme_.dimension - 1 - d), width, scheme_.variables,
           least_oscillation_.data(), is_conserved},
          out);
    values = out;
  }
}

Mask Weno::alpha_varies() const {
  if (!scheme_.surface().exists()) return Mask(false);
  const Pack* alpha = patch_.values() + scheme_.set.alpha();
  Pack least = alpha[0], most = alpha[0];
  for (int i = 1; i < scheme_.in_cell(patch_.side()); ++i) {
    least = min(least, alpha[i * scheme_.variables]);
    most = max(most, alpha[i * scheme_.variables]);
  }
  return most - least > 1e-9 * most;
}

/// Scales α toward its mean until it is within [ε, 1 − ε] at the nodes, on the faces and in the corners.
void Weno::bound_alpha(const Pack& mean, Pack* polynomial) {
  const int points = to_nodes_and_ends_.input_points(), n = scheme_.variables;
  Pack* alpha = polynomial + scheme_.set.alpha();
  for (int i = 0; i < points; ++i) alpha_[i] = alpha[i * n] - mean;
  to_nodes_and_ends_.apply(alpha_.data(), &alpha_[points]);
  Pack below(1e-100), above(1e-100);
  for (const Pack& deviation : std::span(alpha_).subspan(points)) {
    below = max(below, -deviation);
    above = max(above, deviation);
  }
  const double floor = scheme_.surface().floor;
  const Pack keep = max(Pack(0.), min(Pack(1.), min((mean - floor) / below, (1 - floor - mean) / above)));
  for (int i = 0; i < points; ++i) alpha[i * n] = mean + keep * alpha_[i];
}

/// Across a diffuse surface αρ and αρE jump by 1/ε, while ρ, v and p do not.
void Weno::reconstruct_primitives(Pack* polynomial) {
  const int cells = scheme_.in_cell(patch_.side());
  scheme_.physics->to_primitive(patch_.values(), cells, primitives_.data());
  sweep_from(0, primitives_.data(), polynomial, false);
  bound_alpha(primitives_[cells / 2 * scheme_.variables + scheme_.set.alpha()], polynomial);
  scheme_.physics->to_conserved(polynomial, scheme_.in_cell(scheme_.nodes), polynomial);
}

Mask Weno::reconstruct(const Slots& cells, const BodyField& averages, double time, Pack* polynomial) {
  choose_radial_bases(cells);
  patch_.load(cells, averages, time);
  return reconstruct_patch(alpha_varies(), polynomial);
}

Mask Weno::reconstruct_patch(const Mask& at_surface, Pack* polynomial) {
  const int n = scheme_.variables, points = scheme_.in_cell(scheme_.nodes);
  const bool is_diffuse = scheme_.surface().is_diffuse();
  if (!is_diffuse || any(!at_surface)) sweep_from(0, patch_.values(), polynomial);
  if (is_diffuse && any(at_surface)) {
    reconstruct_primitives(other_.data());
    copy_where(at_surface, other_.data(), points * n, polynomial);
  }
  // At a sharp surface the limiter's scheme takes the step, and the polynomial serves only for output.
  const Mask inadmissible = !scheme_.physics->admissible(polynomial, points);
  return flatten_where(is_diffuse ? inadmissible : inadmissible || at_surface,
                       patch_.values() + scheme_.in_cell(patch_.side()) / 2 * n, polynomial);
}

Mask Weno::flatten_where(const Mask& flat, const Pack* mean, Pack* polynomial) const {
  for (int i = 0; any(flat) && i < scheme_.polynomial_width(); i += scheme_.variables)
    copy_where(flat, mean, scheme_.variables, polynomial + i);
  return flat;
}

void Weno::begin_step() {
  row_numbers_.assign(batches_for(grid_.slots()), -ring_size_);
  rows_swept_ = 0;
}

int Weno::find_upper_corner(int batch) const {
  int slot = grid_.batch(batch).items.back();
  for (int k = 0; k < scheme_.dimension * patch_.reach(); ++k)
    slot = grid_.neighbours_or_selves(2 * (k / patch_.reach()) + 1)[slot];
  return slot / lane_count;
}

bool Weno::is_clear_of_boundaries(const Slots& cells) const {
  const Geometry& geometry = grid_.geometry();
  for (int d = 0, reach = patch_.reach(); d < scheme_.dimension; ++d) {
    const auto is_near = [&](int slot) {
      return grid_.index(slot)[d] < reach || grid_.index(slot)[d] + reach >= geometry.cells[d];
    };
    if (!geometry.periodic[d] && std::any_of(cells.begin(), cells.end(), is_near)) return false;
  }
  return true;
}

/// Of any batch of slots. Wrong in the lanes whose row is not all there, which no clear stencil holds.
PANTA_INLINE const Pack* Weno::swept_rows(int batch, const BodyField& averages) {
  int& number = row_numbers_[batch];
  if (rows_swept_ - number >= ring_size_ - rows_in_use()) {
    number = rows_swept_++;
    sweep_rows(batch, averages, rows_.batch(number & (ring_size_ - 1)));
  }
  return rows_.batch(number & (ring_size_ - 1));
}

void Weno::sweep_rows(int batch, const BodyField& averages, Pack* rows) {
  const int n = scheme_.variables;
  const Slots cells = integers_of([&](int l) { return std::min(batch * lane_count + l, grid_.slots() - 1); });
  grid_.neighbourhood(cells, patch_.reach(), row_);
  WenoLine line{};
  for (int k = 0; k < patch_.side(); ++k) line[k] = averages.lanes(row_[k]).view(n, &primitives_[k * n]);
  sweep(0, line, {1, n, n, least_oscillation_.data()}, rows);
}

Mask Weno::reconstruct_bulk(int batch, const BodyField& averages, double time, Pack* polynomial) {
  const Slots cells = grid_.batch(batch).items;
  if (scheme_.surface().is_diffuse()) return reconstruct(cells, averages, time, polynomial);
  choose_radial_bases(cells);
  if (scheme_.dimension == 1 || !places_[batch].is_clear_of_boundaries) {
    patch_.load(cells, averages, time);
    return reconstruct_patch(Mask(false), polynomial);
  }
  grid_.neighbourhood(cells, patch_.reach(), column_, 1);
  const int side = patch_.side(), width = rows_.width();
  Pack* planes = scheme_.dimension == 2 ? polynomial : stages_[1].data();
  for (int z = 0; z * side < std::ssize(column_); ++z) {
    WenoLine line{};
    for (int k = 0; k < side; ++k) {
      const LaneGather rows(column_[z * side + k], [&](int other) { return swept_rows(other, averages); });
      line[k] = rows.view(width, &stages_[0][k * width]);
    }
    sweep(1, line, {1, width, scheme_.variables, least_oscillation_.data()},
          planes + z * scheme_.nodes * width);
  }
  sweep_from(2, planes, polynomial);
  return flatten_where(!scheme_.physics->admissible(polynomial, scheme_.in_cell(scheme_.nodes)),
                       averages.batch(batch), polynomial);
}

}  // namespace panta::cartesian

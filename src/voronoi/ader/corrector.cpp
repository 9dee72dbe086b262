#include "panta/voronoi/ader/corrector.hpp"

namespace panta::voronoi {

/// The monomials less their means are orthogonal to the constant, so their mass matrix is their covariance.
void Corrector::correct_modes(const Pack* moments, const Pack* received, const Pack& inverse_area,
                              const Pack* mean_change, Pack* state) const {
  static constexpr auto products = [] {
    std::array<std::array<int, most_modes>, most_modes> modes{};
    for (int i = 0; i < most_modes * most_modes; ++i)
      modes[i / most_modes][i % most_modes] = product_mode(i / most_modes, i % most_modes);
    return modes;
  }();
  const int n = scheme_.variables;
  NormalEquations equations(scheme_.modes - 1);
  Polynomial change;
  for (int i = 1; i < scheme_.modes; ++i) {
    for (int j = 1; j <= i; ++j) equations(i - 1, j - 1) = moments[products[i][j]] - moments[i] * moments[j];
    for (int k = 0; k < n; ++k)
      change[i * n + k] = received[i * n + k] * inverse_area - moments[i] * mean_change[k];
  }
  equations.solve(n, &change[n]);
  for (int i = n; i < scheme_.polynomial_width(); ++i) state[i] += change[i];
}

/// A DG cell yields or unwinds at the nodes of its disc. Only A changes.
void Corrector::apply_split_parts(const Input& input, const Pack* moments, double dt, Pack* state) {
  if (!scheme_.is_dg) return scheme_.strength.apply_split_parts(state, 1, dt);
  const int n = scheme_.variables;
  std::array<Pack, Disc::most_nodes * model::max_variables> before, after;
  Polynomial polynomial;
  copy_packs(state, scheme_.polynomial_width(), polynomial.data());
  scheme_.shift_constant(-1, moments, polynomial.data());
  disc_.fit_to(input.after);
  disc_.to_nodes(polynomial.data(), n, before.data());
  copy_packs(before.data(), disc_.nodes() * n, after.data());
  scheme_.strength.apply_split_parts(after.data(), disc_.nodes(), dt);
  for (int i = 0; i < disc_.nodes() * n; ++i) after[i] -= before[i];
  disc_.to_modes(after.data(), n, polynomial.data(), n);
  scheme_.shift_constant(1, moments, polynomial.data());
  for (int i = 0; i < scheme_.polynomial_width(); ++i) state[i] += polynomial[i];
}

Summary<Pack> Corrector::run(const Input& input, double dt, Pack* state) {
  const int n = scheme_.variables;
  Moments moments;
  find_moments(input.after, (scheme_.is_dg ? 2 : 1) * scheme_.degree, moments.data());
  const Pack inverse_area = 1. / pack_of([&](int l) { return input.after[l]->area; });
  const Pack growth = pack_of([&](int l) { return input.after[l]->area - input.before[l]->area; });
  scheme_.shift_constant(1, moments.data(), state);
  State mean_change;
  for (int k = 0; k < n; ++k) {
    const bool is_conserved = scheme_.is_conserved(k);
    const Pack mean =
        is_conserved ? input.old_mean[k] + (input.received[k] - growth * input.old_mean[k]) * inverse_area
                     : state[k] + input.received[k] * inverse_area;
    mean_change[k] = mean - state[k];
    state[k] = mean + input.from_sliver[k] * inverse_area;
  }
  if (scheme_.is_dg) correct_modes(moments.data(), input.received, inverse_area, mean_change.data(), state);
  if (scheme_.surface().is_sharp()) {
    for (int mode = 0; mode < scheme_.stored_modes; ++mode)
      state[mode * n + scheme_.set.alpha()] = Pack(mode == 0 ? 1. : 0.);
  }
  if (scheme_.strength.has_split_parts()) apply_split_parts(input, moments.data(), dt, state);
  if (!scheme_.is_dg) return summarise(scheme_, state, state, 1);

  Polynomial polynomial;
  CornerStates corners;
  copy_packs(state, scheme_.polynomial_width(), polynomial.data());
  scheme_.shift_constant(-1, moments.data(), polynomial.data());
  const int count = find_corner_states(scheme_, input.after, polynomial.data(), corners);
  Summary<Pack> summary = summarise(scheme_, state, corners.data(), count);
  if (scheme_.setup.material.can_fail() && scheme_.strength.has_split_parts()) {
    // Damage grows at the nodes of the disc, some of which lie further out than the corners.
    std::array<Pack, Disc::most_nodes * model::max_variables> nodes;
    disc_.to_nodes(polynomial.data(), n, nodes.data());
    summary.risk.tension =
        max(summary.risk.tension, band::failure_risk(scheme_, nodes.data(), disc_.nodes()).tension);
  }
  summary.signal_speed = select(scheme_.physics->admissible(state, 1), summary.signal_speed, Pack(INFINITY));
  return summary;
}

}  // namespace panta::voronoi

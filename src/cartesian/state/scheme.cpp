#include "panta/cartesian/state/scheme.hpp"

#include <algorithm>

#include "panta/solver/system.hpp"

namespace panta::cartesian {

namespace {

/// The stability limits of ADER-DG by degree, as they are usually quoted.
constexpr std::array dg_stability_limits{1., 0.33, 0.17, 0.10, 0.069, 0.045, 0.038, 0.03};
/// Finite volumes have the limit 1. But the predictor of degree 1 lacks the mixed derivative in time, without
/// which a stream along a diagonal is unstable from 0.75.
constexpr double oblique_limit_of_degree_1 = 0.7;

/// For the subcells. From 0.85 on short waves grow in the corners of a slanted seam between band and bulk.
constexpr double limit_at_seam = 0.8;
/// An implicit step has no seam, and only its remap to keep stable.
constexpr double limit_of_remap = 0.9;

double stability_limit_of(const config::Case& setup) {
  if (setup.scheme.method == config::Scheme::Method::dg) return dg_stability_limits[setup.scheme.degree];
  return setup.scheme.degree == 1 && setup.domain.dimension > 1 ? oblique_limit_of_degree_1 : 1;
}

/// With cut cells the traces at walls and at the seam are extrapolated, which makes those volumes stiffer.
/// From 0.55 on a gas rings at a wall that lies on a face.
constexpr double limit_with_cut_cells = 0.5;

/// The Courant number at which the subcells have the given one along their narrowest direction.
double limit_along_one(const Scheme& scheme, double along_one) {
  const Vec3 weights = Geometry(scheme.setup).inverse_spacing();
  return along_one * (weights[0] + weights[1] + weights[2]) / (std::ranges::max(weights) * scheme.subcells);
}

/// Beyond 2/((N + 1)(N + 2)) a mode of DG changes its sign in each step, and grows. Some quoted limits exceed
/// that.
double limit_of_odd_even_mode(const Scheme& scheme) { return 2. / (scheme.stored * (scheme.stored + 1)); }

double courant_number_of(const Scheme& scheme) {
  const double cfl = scheme.setup.time.cfl;
  const double chosen =
      std::min(cfl * scheme.stability_limit, std::max(cfl, 1.) * limit_of_odd_even_mode(scheme));
  if (!scheme.surface().is_sharp()) return chosen;
  const double in_band =
      scheme.setup.time.has_implicit_acoustics ? limit_of_remap : limit_at_seam / scheme.subcells;
  return std::min({chosen, in_band, limit_along_one(scheme, limit_with_cut_cells)});
}

/// The contact flux never damps the stresses of a solid that are in balance. In a bent solid rough ones grow:
/// beside a surface, and within a DG cell until its subcells damp them. They would also hold WENO to its
/// one-sided stencils for good, which from degree 3 amplify waves.
double rusanov_share_in_solid(const config::Case& setup) {
  constexpr double share = 0.125;
  return setup.scheme.contact_flux && setup.is_solid(setup.material) && setup.domain.dimension > 1 ? share
                                                                                                   : 0;
}

}  // namespace

Scheme::Scheme(const config::Case& chosen, model::VariableSet variable_set)
    : SchemeBase(chosen, variable_set),
      dimension(chosen.domain.dimension),
      nodes(chosen.scheme.degree + 1),
      stored(is_dg ? nodes : 1),
      subcells(2 * stored - 1),
      reach(is_dg ? 1 : std::max(chosen.scheme.degree, 2)),
      stability_limit(stability_limit_of(chosen)),
      courant_number(courant_number_of(*this)),
      rule(basis::gauss_legendre(nodes)),
      cell_rule(basis::box_rule(rule, dimension)),
      least_rusanov_share(is_dg ? 0 : rusanov_share_in_solid(chosen)),
      subcell_rusanov_share(rusanov_share_in_solid(chosen)) {
  for (int d = 0; d < dimension; ++d) frames[d] = set.normal_frame(d);
  for (int side = 0; side < 2 * dimension; ++side) side_rules[side] = basis::side_rule(rule, dimension, side);
}

// The innermost cell has the most area for its volume, and its hoops make the stiffest spring. The factors
// bound the linear stability limits of that cell, for any ratio of shear to signal speed.
Vec3 Scheme::courant_weights(const Geometry& geometry) const {
  constexpr double most_shear = 0.75, per_hoop = 0.6;
  Vec3 weights = geometry.inverse_spacing();
  if (!symmetry().is_curved()) return weights;
  const int r = symmetry().radial, hoops = symmetry().hoops;
  const double shear = is_gas && set.has_distortion
                           ? most_shear
                           : square(setup.material.shear_speed / signal_rate_at_rest({1, 0, 0}));
  const double excess = nodes == 1 ? 2 * per_hoop * hoops + 5 * shear : per_hoop * hoops + shear;
  weights[r] *= 1 + excess * geometry.spacing[r] / (geometry.lower[r] + geometry.spacing[r]);
  return weights;
}

}  // namespace panta::cartesian

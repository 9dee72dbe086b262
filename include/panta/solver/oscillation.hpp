// The limiter's relaxed maximum principle, on any mesh.
#pragma once

#include "panta/solver/scheme_base.hpp"

namespace panta::solver {

class MaximumPrinciple {
 public:
  /// WENO up to degree 2 needs less watching, unless a sharp surface makes it linear in weak waves.
  explicit MaximumPrinciple(const SchemeBase& scheme)
      : energy_(scheme.set.energy()),
        crushing_jump_(scheme.crushing_jump),
        has_mixed_polynomials_(scheme.is_dg && scheme.setup.material.dense_scalars > 0),
        tolerance_(scheme.is_dg || scheme.setup.scheme.degree > 2 ||
                           (scheme.surface().is_sharp() && !scheme.is_gas)
                       ? 1e-5
                       : 1e-4) {}

  /// The change in watched variable k that does not matter: a share of ρ, ρλ or ρλ², or of 1 for α.
  template <class Real>
  Real negligible(int k, const Real& density, const Real& speed) const {
    const Real floor = tolerance_ * density;
    return k == 0         ? floor
           : k < energy_  ? floor * speed
           : k == energy_ ? floor * square(speed)
                          : Real(tolerance_);
  }

  /// Whether a variable has left its old range by too much. A cell that was not troubled is acquitted while
  /// the jump on its faces is small against the range: a new extreme of a resolved solution is the solution's
  /// own. A jump of the mass that would crush pores is never acquitted.
  template <class Real, class Truth>
  Truth is_broken(int k, const Real& excess, const Real& range, const Real& jump, const Real& negligible,
                  const Truth& was_troubled) const {
    const Truth oscillates = excess > max(negligible, 1e-3 * range) &&
                             (was_troubled || jump > max(negligible, 1e-2 * (range + excess)));
    return k == 0 ? oscillates || jump > Real(crushing_jump_) : oscillates;
  }

  /// Across a smeared contact a mixture's sound speed varies a hundredfold, and DG is unstable there. The
  /// arguments are the extremes of the density in a cell.
  template <class Real>
  auto holds_contact(const Real& lowest, const Real& highest) const {
    constexpr double most_ratio = 1.1;
    return (has_mixed_polynomials_ ? highest - most_ratio * lowest : Real(0.)) > Real(0.);
  }

 private:
  int energy_;
  double crushing_jump_;
  bool has_mixed_polynomials_;
  double tolerance_;
};

}  // namespace panta::solver

// Tillotson's law (report GA-3216, 1962) for matter that melts and boils. With η = ρ/ρ0, μ = η − 1,
// z = 1/η − 1 and w = 1 + e/(E0 η²),
//   condensed, ρ ≥ ρ0 or e ≤ E_iv:   p_c = (a + b/w) ρ e + A μ + B μ²,
//   vapour, ρ < ρ0 and e ≥ E_cv:     p_v = a ρ e + (b ρ e/w + A μ exp(−β z)) exp(−α z²),
// and between those energies p is a linear blend of the two.
//
// Far in expansion p_c has no meaning. So μ stays above −A/2B, where the tension is greatest, and below
// 0.8 ρ0 p_c fades into p_v − a ρ E_iv, which makes no pressure until the matter begins to boil.
#pragma once

#include <memory>

#include "panta/model/eos/general.hpp"

namespace panta::model {

struct Tillotson {
  double a, b;
  double bulk_modulus, nonlinear_modulus;  ///< A and B
  double e0, incipient, complete;          ///< E0, E_iv and E_cv
  double alpha, beta;
};

/// Null if p does not rise with e everywhere.
std::shared_ptr<const GeneralLaw> make_tillotson(const Tillotson& constants, const Reference& reference);

}  // namespace panta::model

// Matter with empty pores (Herrmann, J. Appl. Phys. 40, 1969; Carroll and Holt, J. Appl. Phys. 43, 1972).
// The distension α is the density of the matrix over that of the whole, and
//   p = p_matrix(α ρ, e) / α.
#pragma once

#include <memory>
#include <variant>

#include "panta/model/material.hpp"

namespace panta::model {

/// Pores are crushed along α = 1 + (α_e − 1) ((p_s − p)/(p_s − p_e))^n. Below that curve they are elastic:
///   dα/dp = α² (1 − 1/h²)/K,   with h = c/c_matrix going linearly from its first value to 1 at α = 1.
/// The scalar is α0 less the α that is left without pressure.
struct PAlpha {
  double distension;                        ///< α0
  double elastic_pressure, solid_pressure;  ///< p_e and p_s
  double exponent;                          ///< n
  double sound_ratio;                       ///< the first h
};

/// Wünnemann, Collins and Melosh (Icarus 180, 2006): α = α0 exp(−κ (ln(ρ/ρ0) − ε_e)), and it never grows.
/// The scalar is α0 − α.
struct EpsilonAlpha {
  double distension, elastic_strain, kappa;
};

/// The pores that shear or cracks open: α = exp(rate × the scalar).
struct Dilation {
  double rate;
};

using Pores = std::variant<PAlpha, EpsilonAlpha, Dilation>;

std::shared_ptr<const GeneralLaw> make_porous(const Material& matrix, const Pores& pores, int scalar);

}  // namespace panta::model

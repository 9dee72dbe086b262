// A liquid and its vapour at one pressure, temperature and Gibbs energy (Saurel, Petitpas and Abgrall,
// J. Fluid Mech. 607, 2008). Each is a stiffened gas:
//   p = (γ − 1) ρ (e − q) − γ p∞,   p + p∞ = (γ − 1) c_v ρ T,   s = c_v ln(T^γ / (p + p∞)^(γ − 1)) + q′.
// Where both are present, c is Wood's, which bounds the sound that has no time to boil or condense.
#pragma once

#include <memory>

#include "panta/model/eos/general.hpp"

namespace panta::model {

struct Phase {
  double gamma, stiffness, heat_capacity;
  double energy, entropy;  ///< q and q′
};

/// Null if the two have no curve of saturation.
std::shared_ptr<const GeneralLaw> make_liquid_vapour(const Phase& liquid, const Phase& vapour);

}  // namespace panta::model

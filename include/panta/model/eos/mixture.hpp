// Components at one velocity and pressure, which exchange neither heat nor mass: the model of Kapila et al.
// (Phys. Fluids 13, 2001), reached by relaxation as in Saurel, Petitpas and Berry (J. Comput. Phys. 228,
// 2009).
//
// For each component the material carries its mass Y and its volume w = α/ρ, in a unit mass. A step changes
// 1/ρ and leaves Σ w. The components share that change so that their pressures agree, and then the energy
//   e = Σ Y e_k(Y/w, p)
// gives p. For stiffened gases that is linear in what is carried, so a moving contact keeps its pressure.
#pragma once

#include <memory>
#include <vector>

#include "panta/model/material.hpp"

namespace panta::model {

struct Component {
  Material material;  ///< whose p is linear in e
  int field;          ///< the place of its mass fraction
};

/// The first scalars are the masses, and then come the volumes. All 0 stands for equal volumes at rest.
std::shared_ptr<const GeneralLaw> make_mixture(std::vector<Component> components);

}  // namespace panta::model

// Rankine's cracks, smeared over a band of the width h (Bažant and Oh, Mater. Struct. 16, 1983).
// A principal stress that exceeds f (1 − D) opens cracks across it, by the strain ε_c that relieves it. With
//   D = the greatest ε_c so far, over 2 G_f/(f h),
// the band takes the energy G_f for a unit area. Under compression the cracks close.
#pragma once

#include <cstdint>

#include "panta/model/physics.hpp"

namespace panta::model {

struct Fracture {
  double strength, energy;  ///< f and G_f
  double width = 0;         ///< h
  double bulk_modulus = 0;
  int opening_scalar = -1;  ///< ε_c, which the equation of state sees as pores

  /// Weibull's scatter of f: each box of a lattice has a factor with the mean 1, which its material keeps.
  double flaw_modulus = 0;
  std::uint64_t seed = 0;
  Vec3 origin{}, spacing{1, 1, 1};
  int flaw_scalar = -1;  ///< that factor, less 1

  double flaw_at(const Vec3& position) const;
};

/// Of one point, after a step.
void open_cracks(const Physics& physics, const Fracture& law, Pack* state);

}  // namespace panta::model

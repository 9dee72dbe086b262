// States of A that only occur where a free surface leaves hardly any material.
#pragma once

#include "panta/core/pack.hpp"
#include "panta/core/tensor.hpp"
#include "panta/model/material.hpp"
#include "panta/model/variables.hpp"

namespace panta::model {

/// Whether A has stretched to about three times its length, which soon stops the time step.
inline Mask is_torn(const VariableSet& set, const Pack* state) {
  if (!set.has_distortion) return Mask(false);
  const auto test = [](auto a) {
    const Pack size = norm_squared(a) * (1. / 3);
    return size * size * size > 15. * square(determinant(a));
  };
  return set.planar ? test(Tensor<Pack, 2>::load(state + set.distortion()))
                    : test(Tensor<Pack, 3>::load(state + set.distortion()));
}

/// Whether det A is no longer positive, as in the mean of two parts of a body that meet turned against each
/// other.
inline Mask is_folded(const VariableSet& set, const Pack* state) {
  if (!set.has_distortion) return Mask(false);
  const Pack* a = state + set.distortion();
  return (set.planar ? determinant(Tensor<Pack, 2>::load(a)) : determinant(Tensor<Pack, 3>::load(a))) <=
         Pack(0.);
}

/// Beyond a diffuse surface nothing resists shear, and A can degenerate. It holds next to no energy there,
/// and is made isotropic in the lanes that this returns.
inline Mask reset_drifted_void(const VariableSet& set, const Material& material, Pack* state) {
  if (!set.has_distortion || !any(state[set.alpha()] < Pack(0.1))) return Mask(false);
  Pack* a = state + set.distortion();
  const Pack volume = material.reference.density * state[set.alpha()] / state[VariableSet::mass()];
  const Pack mismatch =
      volume * (set.planar ? determinant(Tensor<Pack, 2>::load(a)) : determinant(Tensor<Pack, 3>::load(a)));
  const Mask degenerate = state[set.alpha()] < Pack(0.1) && (mismatch < Pack(0.25) || mismatch > Pack(4.));
  std::array<Pack, max_variables> isotropic{};
  for (int i = 0; i < 3; ++i) isotropic[set.distortion(i, i)] = inverse_cbrt(volume);
  copy_where(degenerate, &isotropic[set.distortion()], set.distortion_count(), a);
  return degenerate;
}

}  // namespace panta::model

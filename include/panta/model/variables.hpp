// Which unknowns a case needs, and where each is stored.
#pragma once

#include <array>
#include <string>

namespace panta::model {

/// The full system has 18, which leaves room for two carried scalars. Smaller ones have room for more.
constexpr int max_variables = 20;
constexpr int max_scalars = 10;
/// Of all the mixtures of a case. Each takes two scalars.
constexpr int max_components = 4;

/// The order is αρ, αρv, αρE, A by rows, αρJ, α, and αρs for each carried scalar s. Primitive variables take
/// the same places: ρ, v, p, A, J, α, s.
struct VariableSet {
  bool planar = false;  ///< without v3, J3, A13, A23, A31 and A32
  bool has_distortion = true;
  bool has_heat = true;
  bool has_alpha = true;
  int scalars = 0;  ///< known at run time only: no kernel is compiled for them, see carried_scalars.cpp

  constexpr int components() const { return planar ? 2 : 3; }
  constexpr int distortion_count() const { return has_distortion ? (planar ? 5 : 9) : 0; }

  static constexpr int mass() { return 0; }
  static constexpr int momentum(int i) { return 1 + i; }
  constexpr int energy() const { return 1 + components(); }
  constexpr int distortion(int i = 0, int j = 0) const {
    return energy() + 1 + (i == components() ? 4 : components() * i + j);
  }
  constexpr int impulse(int i = 0) const { return energy() + 1 + distortion_count() + i; }
  constexpr int alpha() const { return impulse(has_heat ? components() : 0); }
  constexpr int scalar(int i = 0) const { return alpha() + (has_alpha ? 1 : 0) + i; }
  constexpr int count() const { return scalar(scalars); }

  /// The same places among the primitive variables.
  static constexpr int density() { return mass(); }
  static constexpr int velocity(int i) { return momentum(i); }
  constexpr int pressure() const { return energy(); }

  /// Whether a variable has a flux in a direction. α has none, and A_ik only in direction k.
  constexpr bool has_flux(int variable, int direction) const {
    const int entry = variable - distortion();
    if (entry < 0 || entry >= distortion_count()) return variable < alpha() || variable >= scalar();
    return entry < components() * components() && entry % components() == direction;
  }

  /// Where each variable goes when the axes x and `direction` trade places; its own inverse.
  /// Faces work in this frame, so that their normal is always x.
  std::array<int, max_variables> normal_frame(int direction) const;
  std::string name(int variable) const;
};

}  // namespace panta::model

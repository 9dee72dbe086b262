// Von Mises's plasticity with a carried plastic strain ε, and damage. A step's elastic stress σ returns to
// the yield surface along its own direction (Wilkins, 1964):
//   σ − 3 G Δε = σ_y(ε + Δε, Δε/Δt, T, p).
// The total energy stays, so the plastic work becomes heat. Failed material has σ_y = 0,
// or what friction leaves it.
#pragma once

#include "panta/model/implicit_relaxation.hpp"

namespace panta::model {

/// Whether the material has such a law, or can fail.
inline bool has_plastic_flow(const Material& material) {
  return material.strain_scalar >= 0 ||
         (material.can_fail() && material.shear_speed > 0 && !material.relaxes_strain());
}

void flow_plastically(const Physics& physics, Pack* states, int count, double dt);

/// A predictor's states at `count` points, and at the shares `times` of a step.
struct PredictedStates {
  Slices<Pack> states;
  int count;
  std::span<const double> times;
  double dt;
};

/// Brings their stress down to what the material bears. Within a step it would otherwise act as elastic,
/// which adds the viscosity G Δt/2. The states at the start are one for each point, or one for all.
void yield_within_step(const Physics& physics, const Pack* starts, bool is_one_for_all,
                       const PredictedStates& predicted);

/// Damage is carried with the material, and smears. This much keeps a subcell failed when half of it is new;
/// more would fail the sound material that it mixes with.
constexpr double most_damage = 2;

/// The lanes whose damage has reached 1.
inline Mask has_failed(const Physics& physics, const Pack* state) {
  const int scalar = physics.material().damage_scalar;
  return scalar < 0 ? Mask(false) : state[physics.variables().scalar(scalar)] >= state[VariableSet::mass()];
}

}  // namespace panta::model

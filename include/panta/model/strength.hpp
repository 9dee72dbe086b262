// How a material gives way to shear and lets heat diffuse, as the parts of a step that follow the transport.
// The predictors have the viscous and thermal relaxation within them: see implicit_relaxation.hpp.
#pragma once

#include "panta/model/physics.hpp"
#include "panta/model/plastic_flow.hpp"

namespace panta::model {

class StrengthLaw {
 public:
  /// A fluid's A is unwound after each step.
  StrengthLaw(const Physics& physics, bool is_fluid) : physics_(&physics), is_fluid_(is_fluid) {}

  bool is_fluid() const { return is_fluid_; }
  /// Whether apply_split_parts does anything.
  bool has_split_parts() const {
    return is_fluid_ || physics_->material().plasticity || has_plastic_flow(physics_->material()) ||
           has_memory_;
  }

  /// After any step: the memory of the equation of state, cracks, plastic flow, and the unwinding of a fluid.
  void apply_split_parts(Pack* states, int count, double dt) const {
    if (has_memory_) settle(states, count);
    yield(states, count, dt);
    if (is_fluid_) physics_->unwind(states, count, dt);
  }

  /// After a step that has left out the relaxation, or all of it beyond that in the `predicted` states.
  /// Backward Euler then leaves exactly the viscous stress and the heat flux, however stiff they are.
  void complete_step(Pack* states, int count, double dt, const Pack* predicted = nullptr) const {
    physics_->relax(states, count, dt, predicted);
    apply_split_parts(states, count, dt);
  }

  /// After Hancock's half step, so that its strain exerts no more stress than the material bears.
  void complete_half_step(Pack* state, double half_dt) const {
    physics_->relax(state, 1, half_dt, nullptr);
    yield(state, 1, half_dt);
  }

 private:
  void settle(Pack* states, int count) const;
  void yield(Pack* states, int count, double dt) const {
    if (physics_->material().plasticity) physics_->yield(states, count, dt);
    if (has_plastic_flow(physics_->material())) flow_plastically(*physics_, states, count, dt);
  }

  const Physics* physics_;
  bool is_fluid_;
  bool has_memory_ =
      physics_->material().general_law() != nullptr && physics_->material().general_law()->has_memory();
};

}  // namespace panta::model

// Heat in the band. The temperature and the heat flux q = c_h² T J are a pair like traction and velocity:
//   (ρE)½ = ρE − ½ Δt div q,    (ρJ)⁺ = ρJ − Δt ∇T½, relaxed,    (ρE)⁺ = ρE − Δt div q̄.
// The divergence is the adjoint of the gradient, so no heat passes a surface or a wall.
#pragma once

#include "panta/band/step_data.hpp"

namespace panta::band {

class Conduction {
 public:
  explicit Conduction(StepData& data) : data_(data) {}

  /// The stages, in their order. All are collective. Each that finds loads is followed by one that spreads
  /// them.
  void begin();
  void spread_divergence(bool is_damped);
  /// What a unit volume loses in a unit time, after that.
  double loss(int i) const { return data_.heat_loads[i].value[0][0] / data_.volume(i); }
  void set_temperature(int i, double at_half_time) { data_.temperature.means[i] = {uniform(at_half_time)}; }
  void find_gradient();
  /// Advances J, which is left to relax.
  void kick();
  void find_divergence(bool is_damped);
  void conduct();

 private:
  PackVector heat_flux(const Batch& batch, const Pack* state) const;
  void spread_gradient();
  double flux_through(const Outer& outer, bool is_damped) const;

  StepData& data_;
};

}  // namespace panta::band

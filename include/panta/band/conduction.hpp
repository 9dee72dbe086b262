// Heat in the band. The temperature and the heat flux q = c_h² T J are a pair like traction and velocity:
//   (ρE)½ = ρE − ½ Δt div q,    (ρJ)⁺ = ρJ − Δt ∇T½, relaxed,    (ρE)⁺ = ρE − Δt div q̄.
// The divergence is the adjoint of the gradient, so no heat passes a surface or a wall.
#pragma once

#include "panta/band/step_data.hpp"

namespace panta::band {

class Conduction {
 public:
  explicit Conduction(StepData& data) : data_(data) {}

  /// The stages, in their order. All are collective.
  void begin();
  /// What a unit volume loses in a unit time, after the first stage.
  double loss(int i) const { return loads_[i].value[0][0] / data_.volume(i); }
  void set_temperature(int i, double at_half_time) { temperature_.means[i] = {uniform(at_half_time)}; }
  /// Advances J, which is left to relax.
  void kick();
  void conduct();

 private:
  PackVector heat_flux(const Batch& batch, const Pack* state) const;
  void find_gradient();
  void find_divergence(bool is_damped);
  double flux_through(const Outer& outer, bool is_damped) const;
  double temperature_at(int i, const Quad& offset) const {
    return temperature_.linear[i].at(data_.graph.dimension, offset)[0][0];
  }
  double flux_at(int i, const Quad& offset, const Quad& normal) const {
    return inner(flux_.linear[i].at(data_.graph.dimension, offset)[0], normal);
  }

  StepData& data_;
  Field<1> temperature_, flux_;
  std::vector<Linear<1>> loads_;
};

}  // namespace panta::band

// Heat in the band. T and the heat flux q = c_h² T J are a pair like velocity and traction:
//   (αρE)½ = αρE + ½ Δt Gᵀ α q,    J⁺ = J − Δt G T½ / ρ, relaxed,    (αρE)⁺ = αρE + Δt (Gᵀ α q̄ − damping).
// No heat passes the void.
#pragma once

#include "panta/cartesian/surface/band_state.hpp"

namespace panta::cartesian {

class BandConduction {
 public:
  /// "Force" and "creep" are as in the Lagrangian step: heat that flows, and the temperature of a face.
  struct Along {
    Pack slope, heat_flux_slope;
    Ends forces, creep;
    Pack force_residual, creep_residual;
  };
  struct Work {
    Pack temperature;
    Pack impedance;                       ///< c_h sqrt(c_v T)
    BandVector old_heat_flux, heat_flux;  ///< the latter is q at first, and then q̄
    std::array<Along, 3> along;
  };

  BandConduction(const Scheme& scheme, Boundaries& boundaries, BandNodes& nodes)
      : scheme_(scheme), boundaries_(boundaries), nodes_(nodes), work_(nodes.mesh, nodes.places) {}

  void begin_step(double half_time) {
    half_time_ = half_time;
    work_.fit(nodes_.records());
  }
  void describe_state(int batch, const Pack& temperature);
  const NodeArray<Work>& work() const { return work_; }

  /// The stages, in their order. All are collective. `ratios` are Δt/Δx.
  void share_state();
  /// Of q at first, and again of q̄.
  void find_flows();
  void find_slopes();
  /// Advances J, which is left to relax.
  void kick(double dt, const Vec3& ratios);

  /// That of a contrast in temperature, times the aperture. A slope would draw the colder side below 0.
  Pack roughness(int batch, int d) const;
  /// What leaves a unit volume of material in half the step.
  Pack heat_of_half_step(int batch, const Vec3& ratios) const;
  void set_temperature(int batch, const Pack& at_half_time) { work_[batch].temperature = at_half_time; }
  /// Adds the heat that flows in.
  void conduct(int batch, const Vec3& ratios);

 private:
  BandVector heat_flux(const Pack& temperature, const Pack* state) const;
  void find_slopes(int batch, int d);
  void push(int batch, int d, double ratio);
  Mask on_heated_wall(int batch, int side) const;
  void hold_temperature(int batch, int side, double ratio);
  void find_forces(int batch, int d);

  const Scheme& scheme_;
  Boundaries& boundaries_;
  BandNodes& nodes_;
  double half_time_ = 0;
  NodeArray<Work> work_;
};

}  // namespace panta::cartesian

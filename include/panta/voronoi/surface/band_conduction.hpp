// Heat in the band. T and the heat flux q = c_h² T J are a pair like velocity and traction:
//   (αρE)½ = αρE + ½ Δt Gᵀ α q,    J⁺ = J − Δt G T½ / ρ, relaxed,    (αρE)⁺ = αρE + Δt (Gᵀ α q̄ − damping).
// No heat passes the void.
#pragma once

#include "panta/voronoi/surface/stencil.hpp"

namespace panta::voronoi {

class BandConduction {
 public:
  BandConduction(const Scheme& scheme, const BandMesh& mesh, BandState& band)
      : scheme_(scheme), band_(band), starts_(mesh), slopes_(mesh), heat_fluxes_(mesh), residuals_(mesh) {}

  void begin_step();
  void describe_state(const Volumes& volumes, const Pack& temperature);
  void share_state() { starts_.share(); }
  /// That of a contrast in temperature, times the aperture.
  Pack roughness(const Volumes& volumes) const;
  /// Once the stencils are known. Collective.
  void find_first_flows();
  /// What leaves a unit volume of material in half the step. `span` is Δt over the mesh unit.
  Pack heat_of_half_step(const Volumes& volumes, double span) const;
  void set_temperature(const Volumes& volumes, const Pack& at_half_time);
  /// Advances J, which is left to relax. Collective.
  void kick(double dt);
  /// Adds the heat to the energy that passes each face.
  void conduct(Volumes& volumes, double span);

 private:
  struct Start {
    Pack temperature;
    Pack impedance;  ///< c_h sqrt(c_v T)
    Vector<Pack> heat_flux;
  };
  /// Of T and of the components of q. The residuals, which are their adjoint, take the same places.
  struct Slopes {
    Vector<Pack> scalar;
    std::array<Vector<Pack>, 2> vector;
    Pack roughness;

    Slopes beyond(const Link& link) const;
  };
  /// As in the Lagrangian step: heat that flows, and the temperature at which a face gives way times its
  /// area.
  struct FaceWork {
    Pack force;
    Vector<Pack> creep;
  };

  Vector<Pack> heat_flux(const Pack& temperature, const Pack* state) const;
  void find_slopes(const Volumes& volumes);
  Vector<Pack> hold_temperatures(const Volumes& volumes, const Start& own, const Vector<Pack>& slope);
  void push(Volumes& volumes, double dt);
  void find_forces(const Volumes& volumes);
  void find_flows();

  const Scheme& scheme_;
  BandState& band_;
  NodeRows<Start> starts_;
  NodeRows<Slopes> slopes_;
  NodeRows<Vector<Pack>> heat_fluxes_;  ///< q at first, and then q̄
  NodeRows<Slopes> residuals_;
  std::vector<FaceWork> faces_;
};

}  // namespace panta::voronoi

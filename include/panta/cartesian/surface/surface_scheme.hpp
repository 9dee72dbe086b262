// The limiter's scheme for a sharp free surface: cut cells with a traction-free surface.
//
// Each subcell holds its material's own state and the fraction α that it fills. Neighbours push on each other
// through the covered part of their face; the rest of the outline bears no traction. The face then sweeps
// material into the next subcell, as a plane surface through the donor says. With α = 1 all around, this is
// MUSCL-Hancock with the contact flux.
//
// Next to the void a stress at rest is never quite smooth on the grid. A Riemann solver would turn its jumps
// into flow, and the body would creep until its outer cells bore no load. So there the fluxes are central,
// the half step uses the same forces as the full one, and only jumps that move are damped.
#pragma once

#include "panta/cartesian/limiter/subcell_scheme.hpp"

namespace panta::cartesian {

class SurfaceScheme final : public SubcellScheme {
 public:
  SurfaceScheme(const Scheme& scheme, const Grid& grid, Boundaries& boundaries);

 private:
  using Vector = std::array<Pack, 3>;

  static constexpr int mass = model::VariableSet::mass();
  static constexpr int momentum = model::VariableSet::momentum(0);
  static constexpr int density = model::VariableSet::density();
  static constexpr int velocity_x = model::VariableSet::velocity(0);
  static constexpr double negligible = model::FreeSurface::negligible;
  static constexpr double tiny = 1e-100;

  // A small subcell must stay stable at the time step of a full one. So a face bears load over at most
  // stiffest / ν² times either α, where ν is the Courant number across it, and damps over at most a few
  // times. The loaded part should be as wide as it can: where it falls short of the true aperture, the stress
  // is disturbed.
  static constexpr double stiffest = 3;
  static constexpr double widest_damping = 1.5;
  /// The share of its material, or of its void, that a subcell may lose in a step.
  static constexpr double most_drained = 0.9;
  /// Below the first fraction a subcell's faces turn to the Riemann solver; below the second it is a
  /// fragment.
  static constexpr double small = 0.05;
  static constexpr double fragment = 1e-4;

  const Pack* prepare() override;
  void find_slopes(Subcell& cell) const override;
  void adjust_half_step(Subcell& cell, double dt) const override;
  void begin_subcell(Subcell& cell, double dt, Pack* state) const override;
  void complete_outer(int side, int beyond, const Side& own, Side& outer) const override;
  void find_flux(int direction, const Side& left, const Side& right, const FluxPair* riemann,
                 FluxPair& fluxes) const override;
  void finish_subcell(int place, double dt, Pack* state) override;

  int neighbour(int place, int side) const {
    return place + (side % 2 == 0 ? -1 : 1) * power(patch_.side(), side / 2);
  }
  Pack aperture(int place, int side) const {
    return apertures_[side / 2][side % 2 == 0 ? neighbour(place, side) : place];
  }
  void find_apertures();
  Mask is_near_void(int place) const;
  std::array<Pack, 6> find_wetted(const Subcell& cell, double dt) const;
  void describe_sides(Subcell& cell, const model::Response& response, double dt) const;
  void limit_outflow(Subcell& cell, double dt) const;
  void relieve_thin(Subcell& cell, const model::Response& response, double dt, Pack* state) const;
  Pack upwind_share(const Side& left, const Side& right) const;
  Pack swept_volume(const Side& left, const Side& right, const Pack& touching, const Pack& velocity) const;
  void weigh_distortion(const Pack& factor, Pack* state) const;
  Pack traction_of(const Side& side, int i) const;
  Pack temperature_of(const Side& side) const;
  void follow_neighbours(int place, Pack* state);
  void reset(const Mask& lanes, const Pack* wanted, Pack* state);

  Vec3 widest_aperture_{};
  std::vector<Pack> fractions_;
  std::vector<Pack> intrinsic_;
  std::array<std::vector<Pack>, 3> apertures_;  ///< of each subcell's upper face
  std::vector<model::Response> responses_;
  bool has_void_ = false;
};

}  // namespace panta::cartesian

// The limiter's scheme for a sharp free surface: cut cells with a traction-free surface.
//
// Each subcell holds its material's own state, and a plane that cuts off the fraction α. Neighbours push on
// each other through the covered part of their face, by the contact solver. The rest of the outline is free:
// it bears no traction and moves as a Riemann problem against vacuum says. The face then sweeps material
// into the next subcell. With α = 1 this is MUSCL-Hancock with the contact flux.
//
// A face is open over no more than a small multiple of either α, which keeps the time step of a full subcell.
#pragma once

#include "panta/cartesian/subcell_scheme.hpp"

namespace panta::cartesian {

class SurfaceScheme final : public SubcellScheme {
 public:
  SurfaceScheme(const Scheme& scheme, const Grid& grid, Boundaries& boundaries);

 private:
  using Vector = std::array<Pack, 3>;

  /// How the free part of a subcell's outline moves, on top of the reconstructed velocity.
  struct Relief {
    Vector area{};      ///< outward, per volume of the subcell
    Vector velocity{};  ///< of that surface
    /// For material that is free on both sides of a direction, and so has no net area there:
    Vector thin_area{};
    Vector thin_velocity{};
  };

  const Pack* prepare() override;
  void find_slopes(Subcell& cell) const override;
  void begin_subcell(Subcell& cell, double dt, Pack* state) const override;
  void complete_outer(int side, int beyond, const Side& own, Side& outer) const override;
  void find_flux(const Side& left, const Side& right, const Felt* riemann, Felt& felt) const override;
  void finish_subcell(double dt, Pack* state) override;

  int neighbour(int place, int side) const {
    return place + (side % 2 == 0 ? -1 : 1) * power(patch_.side(), side / 2);
  }
  std::array<Pack, 6> find_apertures(int place) const;
  Relief find_relief(const Subcell& cell, const model::Response& centre, double dt) const;
  Vector surface_traction(const Subcell& cell, const Vector& normal) const;
  void describe_sides(Subcell& cell, const Relief& relief, const Pack& signal_speed) const;
  void deform(const Subcell& cell, const Relief& relief, double dt, Pack* state) const;
  void weigh_distortion(const Pack& factor, Pack* state) const;
  Pack traction_of(const Side& side, int i) const;
  Pack temperature_of(const Side& side) const;
  void reset(const Mask& lanes, const Pack* wanted, Pack* state);

  double widest_opening_;  ///< the multiple of α over which a face may be open
  std::vector<Pack> fractions_;
  std::vector<Pack> intrinsic_;
};

}  // namespace panta::cartesian

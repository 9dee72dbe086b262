// The band's step as seen by the material: Verlet's method, with the stencils G of the start of the step,
//   F½ = I + ½ Δt G v,                      which gives the state at half time and its traction t,
//   v⁺ = v + Δt (Gᵀ α t cof F½ − damping) / αρ + Δt g,
//   F⁺ = I + Δt G v̄ − creep,                v̄ = ½ (v + v⁺).
// The damping resists the jumps of v, and the creep gives way to those of t. With the cofactors the forces
// act on the faces as they lie at half time; without them a wave under gravity would grow.
#pragma once

#include "panta/cartesian/state/boundaries.hpp"
#include "panta/cartesian/surface/band_conduction.hpp"
#include "panta/model/deformation.hpp"

namespace panta::cartesian {

class LagrangianStep {
 public:
  LagrangianStep(const Scheme& scheme, const Grid& grid, Boundaries& boundaries, BandNodes& nodes);

  /// Sets the nodes' states, volumes and displacements. Collective.
  void run(double time, double dt);

 private:
  /// For one direction, by component.
  struct Along {
    BandVector slope;     ///< of the velocity
    BandVector traction;  ///< at first of the old state, and then t cof F½
    BandVector traction_slope;
    std::array<Ends, 3> forces, creep;
    BandVector force_residual, creep_residual;
    Pack openness;    ///< 1 at an open side, else 0
    BandVector tilt;  ///< a column of cof F½ − I
    Pack sweep;       ///< tilt · v̄, which the turning face sweeps besides v̄
    Pack relief;      ///< the speed at which the two surfaces of a sheet part
  };
  struct Work {
    BandVector velocity;  ///< v, and then v̄
    model::Impedances impedances;
    Pack per_fraction;
    Pack weight;  ///< see hydrostatic_correction
    std::array<Along, 3> along;
  };

  void describe_state(int batch);
  void find_stencil(int batch, int d);
  void find_velocity_slopes(int batch, int d);
  void damp_velocity(int batch, int d, const std::array<Ends, 3>& jumps, const Lines<3>& velocity);
  void drift_half(int batch);
  Pack bearing_of(int batch, int side) const;
  void find_weight(int batch);
  void balance_weight(int batch);
  void find_forces(int batch, int d);
  void find_creep(int batch, int d);
  void kick(int batch);
  Ends move_faces(int batch, int d, model::Deformation& strain);
  void drift(int batch);

  Lines<3> velocities(int batch, int d) const;
  BandVector wall_velocity(int batch, int side) const;
  bool is_given(int batch) const { return batch >= nodes_.mesh.first_given(); }
  template <class Stage>
  void along_each(Stage stage);

  const Scheme& scheme_;
  const Grid& grid_;
  Geometry lattice_;
  Boundaries& boundaries_;
  BandNodes& nodes_;
  NodeArray<Work> work_;
  BandConduction conduction_;
  int components_;
  int vertical_ = -1;  ///< the direction in which a liquid weighs most, if any
  double time_ = 0, dt_ = 0;
  Vec3 ratios_{};  ///< Δt/Δx
};

}  // namespace panta::cartesian

// The band's step as seen by the material: Verlet's method, with the stencils G of the start of the step,
//   F½ = I + ½ Δt G v,                      which gives the state at half time and its traction t,
//   v⁺ = v + Δt (Gᵀ α t cof F½ − damping) / αρ + Δt g,
//   F⁺ = I + Δt G v̄ − creep,                v̄ = ½ (v + v⁺).
// The damping resists the jumps of v, and the creep gives way to those of t. With the cofactors the forces
// act on the faces as they lie at half time; without them a wave under gravity would grow.
//
// In curved geometry the apertures hold the faces' areas, G has the hoops' strain too, and Gᵀ its force.
#pragma once

#include "panta/cartesian/state/boundaries.hpp"
#include "panta/cartesian/surface/band_conduction.hpp"
#include "panta/solver/cut_volume.hpp"
#include "panta/solver/open_side.hpp"

namespace panta::cartesian {

class LagrangianStep {
 public:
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
    Pack borne;   ///< ρ g Δx, as far as a fluid's pressure bears it
    Pack weight;  ///< the same, as far as hydrostatic_correction acts
    std::array<Along, 3> along;
    Pack hoop_traction;  ///< the mean of the hoops', at the same times as Along::traction
    std::array<BandVector, 6> wall_velocities;  ///< by side; only at a wall without slip, and in its lanes
  };

  LagrangianStep(const Scheme& scheme, const Grid& grid, Boundaries& boundaries, BandNodes& nodes);

  /// The stages, in their order. Between two of them the contacts add their loads. All are collective.
  void begin(double time, double dt);
  void find_stencils();
  void drift_half();
  void find_forces();
  void kick();
  /// Sets the nodes' states, volumes and displacements.
  void drift();

  /// For an obstacle, in place of all stages.
  void translate(double time, double dt);

  /// The direction in which a fluid weighs most, or −1.
  int vertical() const { return vertical_; }
  const NodeArray<Work>& work() const { return work_; }
  const BandConduction& conduction() const { return conduction_; }

 private:
  void describe_state(int batch);
  void find_stencil(int batch, int d);
  void find_wall_velocities(int batch, int d);
  Pack roughness_at_contacts(int batch, int d, const std::array<Line, 3>& velocity,
                             const Line& traction) const;
  void find_velocity_slopes(int batch, int d);
  void strain_and_damp(int batch, int d, model::Deformation& strain);
  void drift_half(int batch);
  void find_weight(int batch);
  void balance_weight(int batch);
  Pack weight_of_rise(int batch) const;
  void find_forces_along(int batch, int d);
  void find_creep(int batch, int d, const Neighbours& around);
  void kick(int batch);
  /// Of the velocity's component along a direction.
  struct NormalPart {
    Line velocity, slope;
    Ends jumps, creep;
  };
  NormalPart strain_and_work(int batch, int d, const Neighbours& around, model::Deformation& strain);
  Ends move_faces(int batch, int d, const Neighbours& around, const NormalPart& normal);
  void hold_open_sides(int batch);
  void drift(int batch);

  // In curved geometry only.
  void set_hoop_traction(int batch, const solver::Tractions& tractions);
  void add_hoop_strain(int batch, double share, model::Deformation& strain) const;
  void add_hoop_forces(int batch, BandVector& push) const;
  void turn_with_swirl(int batch);
  bool has_swirl() const { return scheme_.symmetry().hoops == 1 && scheme_.symmetry().hoop() < components_; }

  /// The neighbours' work, for a stage that reads much of it.
  PANTA_INLINE Neighbours begin_along(int batch, int d) const {
    const Work& work = work_[batch];
    work_.expect(work.along[d]);
    nodes_.expect(nodes_[batch].stencils[d]);
    if (d == 0) work_.expect(work, offsetof(Work, along) / sizeof(Pack));
    return work_.neighbours(batch, d);
  }
  /// Component i. `around` is of the work.
  PANTA_INLINE Line velocity(int batch, int d, const Neighbours& around, int i) const {
    const Work& work = work_[batch];
    const Line v = around.line(work.velocity[i], closure::velocity, i);
    if (around.is_plain() || !has_no_slip_[d]) return v;
    return {v.below + 2. * work.wall_velocities[2 * d][i], v.own,
            v.above + 2. * work.wall_velocities[2 * d + 1][i]};
  }
  bool is_given(int batch) const { return batch >= nodes_.mesh.first_given(); }
  template <auto Stage>
  auto along_each() {
    return [this](int batch) {
      for (int d = 0; d < scheme_.dimension; ++d) (this->*Stage)(batch, d);
    };
  }

  const Scheme& scheme_;
  const Grid& grid_;
  const Geometry& lattice_;
  Boundaries& boundaries_;
  BandNodes& nodes_;
  NodeArray<Work> work_;
  BandConduction conduction_;
  struct OpenSide {
    int batch, side;
  };
  std::vector<OpenSide> open_sides_;          ///< in the order of the filled batches
  std::vector<solver::OpenFace> open_faces_;  ///< one for each
  std::size_t next_open_side_ = 0;
  int components_;
  std::array<bool, 3> has_no_slip_{};  ///< on either side
  int vertical_ = -1;
  double time_ = 0, dt_ = 0;
  Vec3 ratios_{};  ///< Δt/Δx
};

}  // namespace panta::cartesian

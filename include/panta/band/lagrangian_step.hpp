// The band's step as the material sees it: Verlet's method, on the geometry of the start of the step.
//   F½ = I + ½ Δt G v           gives the state at half time, and its traction t = p I − σ
//   v⁺ = v + Δt (Gᵀ V t − damping) / ρV + Δt g
//   F⁺ = I + Δt (G v̄ + damping),   v̄ = ½ (v + v⁺)
// G is the velocity gradient. For a test function ψ, the linear functions of Slopes, and v* on each face,
//   Σ V ψ G v = Σ_volumes (V ψ̂ s(v) + Σ_faces w ψ̂ (v* − v̂) nᵀ).
// The force is its adjoint, so the two make no energy, and a face that is left out is a free surface.
#pragma once

#include "panta/band/conduction.hpp"
#include "panta/band/open_sides.hpp"

namespace panta::band {

class LagrangianStep {
 public:
  explicit LagrangianStep(StepData& data);

  /// The stages, in their order. All are collective. Between them other bodies may add to the loads.
  /// This finds the waves and the smoothness, which is 0 in the `failed` volumes.
  void begin(std::span<const int> failed, bool has_outer_states);
  void find_half_strain();
  /// Takes the state to half time first.
  void find_forces();
  void spread_forces();
  /// Kicks the velocity first.
  void find_strain();
  void drift();

  /// What the wall of a closure has felt.
  Quad force_on_wall(int closure) const { return wall_forces_[closure]; }

 private:
  using Face = Slopes::Face;

  /// What the stages hand on about a face, for a unit area.
  struct Coupling {
    Quad damping;           ///< the traction that resists the jump in velocity
    Quad damping_velocity;  ///< the velocity that gives way to the jump in traction
    Quad tie;               ///< the force that holds a sliver, over γ
    Quad drift;             ///< the traction of drift_of
    double share;           ///< θ, of the jump in velocity
    double damping_power;
  };

  /// The same for an outer face.
  struct Drift {
    Quad traction;
    Columns curl;  ///< see unturn
  };

  double mobility_of(int i, const Quad& velocity) const;
  void describe();
  void describe_outers();
  double shock_indicator_of(int i) const;
  void strain_volume(int i, Linear<3>& load) const;
  void strain_closures(double time_share);
  void scale_velocity();
  void drift_half(const Batch& batch);

  Quad divergence_of_traction(int i) const;
  Columns drift_of_traction(int i) const;
  void push_volume(int i);
  Quad unturn(const Outer& outer, Drift& drift);
  Quad grip_wall(Outer& outer, const Quad& traction) const;
  void push_outer(Outer& outer);
  void push_closures();
  void add_weight_of_films();

  void kick(const Batch& batch);
  void turn_with_swirl(const Batch& batch, PackVector& velocity);

  Columns tie_strain(int i, const Face& face) const;
  void work_on_faces(int i);
  void work_on_outer(Outer& outer);

  void work_of_films();
  void sweep_dry_parts(int i);
  void sweep();
  void drift(const Batch& batch);

  PANTA_INLINE Quad velocity_at(int i, const Quad& offset) const {
    return data_.velocity.linear[i].at(dimension_, offset)[0];
  }
  PANTA_INLINE Quad traction_at(int i, const Quad& offset, const Quad& normal) const {
    return data_.traction.linear[i].at(dimension_, offset) * normal;
  }

  StepData& data_;
  const solver::SchemeBase& scheme_;
  Graph& graph_;
  const Slopes& slopes_;
  int dimension_;
  bool has_swirl_;
  /// Whether the fluxes are taken to a fixed place. Otherwise the tractions turn with their faces.
  bool is_eulerian_;

  Conduction conduction_;
  OpenSides open_sides_;

  std::vector<Columns> drifts_;           ///< of the traction
  std::vector<Quad> film_slopes_;         ///< of the pressure
  std::vector<Columns> tilts_;            ///< cof F½ − I
  std::vector<AreaMoments> void_forces_;  ///< by closure
  std::vector<double> calm_speeds_, supports_, nearer_supports_;
  std::vector<Coupling> couplings_;

  std::vector<Drift> outer_drifts_;
  std::vector<Quad> wall_forces_;
};

}  // namespace panta::band

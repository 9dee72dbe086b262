// What acts between the bodies in a shared volume, in the stages of the Lagrangian step.
//
// The pieces k of their surfaces, with the areas a and the velocities v, bound a gap of the volume φ. A piece
// gives way by the volume Y = |a| Δt/Z under a unit pressure, and has its body's normal traction p:
//   g = φ − Δt Σ a·v                       the gap at the end of the step, if nothing acted
//   λ = max(0, Σ Y p − κ g) / Σ Y          the pressure in the gap, which acts on every piece
//   δV = g Y / Σ Y                         by which each body grows while λ > 0, so that the gap stays shut
// That is the acoustic Riemann problem for any number of bodies, with a share κ of its damping. The strain is
// the adjoint of the force. Shear and heat pass between pairs of bodies.
#pragma once

#include "panta/band/contact.hpp"
#include "panta/band/pieces.hpp"

namespace panta::band {

/// The share of Godunov's damping, if the softest body has this share of the admittance. Against a much
/// stiffer one its trace is extrapolated as at a wall, and is damped as little.
inline double damping_in_gap(double softest, double smoothness) {
  return std::lerp(1., std::lerp(velocity_damping, wall_damping, ramp(softest, {0.5, 1})), smoothness);
}

/// The stages are collective, and stand in their order.
class Interfaces {
 public:
  explicit Interfaces(const Partition& partition) : partition_(partition), pieces_(partition) {}

  /// Finds the pieces, and takes the smoothness from the bodies that strike each other.
  void meet();
  void add_half_strain();
  void add_forces();
  /// After the forces have been spread.
  void drag_fragments();
  void add_strain();
  /// After the bodies have moved. Sets what each face sweeps for all of them together.
  void close();

  /// In place of all those, if the bodies move together and leave no void.
  void meet_for_heat();
  void add_heat_flows(bool is_damped);
  void add_temperature_jumps();
  void take_common_sweeps();

  /// For a shared volume: the volume that has left through a face, void included.
  double swept(int shared, int face) const { return swept_[shared * most_faces_ + face]; }
  /// Its void after the Lagrangian step.
  double void_after(int shared) const { return states_[shared].void_after; }
  /// Calls visit(obstacle, force, position).
  void for_each_wall_force(FunctionRef<void(int, const Quad&, const Quad&)> visit) const;
  /// Calls visit(a, b, the force of a on b) for the materials a < b of each gap.
  void for_each_contact_force(FunctionRef<void(int, int, const Quad&)> visit) const;

 private:
  using Gap = Pieces::Gap;

  /// What a stage does to a piece, in a unit time.
  struct Reaction {
    Columns strain{};
    Quad offset{};
    Quad force{};     ///< that the piece exerts
    Quad gradient{};  ///< of the temperature, times a volume
    double power = 0, heat_loss = 0;
    double closure = 0;  ///< of the gap that it belongs to
  };
  struct PieceState {
    Reaction reaction;
    Quad force{};  ///< that of the second stage
    double admittance = 0, pressure = 0, mass = 0;
    double most_volume = 0, most_pressure = 0;  ///< that it gives, and bears beyond its own
    double spared = 0;                          ///< of the pressure
  };
  struct SurfaceState {
    Quad drag{};
    double admittance = 0, pressure = 0, capacity = 0, extent = 0;
    double damping_volume = 0;  ///< by which it gives way to the difference of the pressures
  };
  struct GapState {
    double admittance = 0;
    double opening = 0;   ///< −Δt Σ a·v, with the velocities of the start
    double pressure = 0;  ///< λ, over that of the void
    double void_pressure = 0;
    double closure = 0;  ///< how far the gap is shut, from 0 to 1
    double bond = 0;     ///< how far it keeps its volume besides
    double smoothness = 1;
    double void_after = 0;
    int first_pair = 0, end_pair = 0;
    double joint_flow = 0;  ///< the volume that the joints give their bodies in a unit time
    double joint_heat = 0;  ///< that the reactions do not show, since they act at another point
  };
  /// Two bodies that touch.
  struct Pair {
    std::array<int, 2> surfaces;
    Quad normal;  ///< from the first to the second
    double area;
    /// Whether void lies beside the contact, so that the gap's pressure does not bear it.
    bool is_edge;
    Quad jump{}, force{}, damping_velocity{};
    Grip grip{};
    double share = 0;  ///< of the area that acts
  };

  struct JointState {
    Columns mismatch{}, mean_traction{}, stress{};
    double admittance = tiny, smoothness = 1;
  };

  // interfaces.cpp
  void find_pieces();
  void clear_reactions();
  template <class Add>
  void react(Add add);
  void add_strains();
  void add_heat_loads();

  // interface_pressure.cpp
  Quad velocity_of(const Member& member, const Piece& piece) const;
  double flux_of(const Member& member, const Piece& piece) const;
  double opening_of(const Gap& gap) const;
  void find_pressures(const Gap& gap, GapState& state, bool is_at_start);
  void find_admittances(const Gap& gap, GapState& state);
  void find_limits(const Gap& gap);
  template <class Most>
  void limit_admittances(const Gap& gap, double volume, Most most_of);
  double bonded_share(const Gap& gap) const;
  void press(const Gap& gap, GapState& state);
  void flag_shocks(const Gap& gap, const GapState& state);
  void relax(const Gap& gap, const GapState& state);
  void shut(const Gap& gap, GapState& state, double opening);
  void shield(const Gap& gap, const GapState& state);
  void add_pressure(const Gap& gap, const GapState& state);

  // interface_heat.cpp
  double heat_of(const Member& member, int piece, double pressure, double rate) const;
  void balance_energy(const Gap& gap, const GapState& state);

  // interface_pairs.cpp
  template <class Value>
  auto mean_over(int surface, Value value) const;
  template <class Add>
  void spread_over(int surface, Add add);
  Waves waves_of(int surface) const;
  const model::Contact& law_of(int first, int second) const;
  void pair_in_gap(int first, int second);
  void pair_at_edge(const Gap& gap, int first, int second);
  void find_pairs(const Gap& gap, GapState& state);
  Quad jump_of(const Pair& pair) const;
  void find_traction(const GapState& state, bool is_at_start, Pair& pair) const;
  void push(const Pair& pair);
  void strain(const Pair& pair, const Quad& jump, bool is_final);
  void conduct(const GapState& state, const Pair& pair, bool is_damped);
  void add_gradient(const Pair& pair);
  void drag(const GapState& state, int first, int second);

  // interface_joints.cpp
  double admittance_of(const JointPart& part) const;
  Columns mismatch_of(const JointPart& part) const;
  void push_joint(const GapState& of_gap, int joint);
  void strain_joint(GapState& of_gap, int joint, bool is_final);

  // interface_sweep.cpp
  double sweep_face(int shared, int face);
  void fill(Members members, double room);

  std::span<Pair> pairs_of(const GapState& state) {
    return {pairs_.data() + state.first_pair, pairs_.data() + state.end_pair};
  }
  double dt() const { return partition_.bodies().front()->dt; }

  const Partition& partition_;
  Pieces pieces_;
  std::vector<PieceState> of_pieces_;
  std::vector<SurfaceState> of_surfaces_;
  std::vector<GapState> states_;
  std::vector<Pair> pairs_;
  std::vector<JointState> of_joints_;
  /// For each body, by link: on the pieces of the node beyond.
  std::vector<std::vector<Reaction>> handed_;
  std::vector<double> swept_;
  int most_faces_ = 0;
  std::vector<Share> shares_;
};

}  // namespace panta::band

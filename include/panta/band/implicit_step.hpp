// The Lagrangian step of fluids whose sound is implicit: a kick, a drift, and after the remap a second kick.
//
// A kick lasts Δt/2. It accelerates each face, and each volume takes the mean of its faces' accelerations:
//   u = {v} + ½ Δt a,    ρ a = ρ g − ∇P + the surfaces' force.
// The first u sweeps a face that stays in its place, so its v is less ½ Δt (v·∇v − v div v).
// P is implicit. With the compliance C = Σ V/ρc² of a volume's bodies, and their pressure p⁰ at the start,
//   C (P₁ − p⁰) = −Δt Σ area u₁                   P₁ is the pressure that the drift leaves;
//   C (P₂ − p⁰) = −Δt Σ area (u₂ − u₁)            P₂ is that of the start, to second order.
// So sound that the step resolves is of second order, and faster sound is gone after two steps. As C → 0 the
// kicks become the projections of an incompressible flow. All work is done in the first, as fluxes.
#pragma once

#include <deque>

#include "panta/band/body.hpp"
#include "panta/band/interfaces.hpp"
#include "panta/band/linear_system.hpp"
#include "panta/band/shear.hpp"
#include "panta/band/surface_forces.hpp"
#include "panta/solver/solver.hpp"

namespace panta::band {

/// All calls that change it are collective.
class ImplicitStep {
 public:
  /// The graph has all volumes of the mesh.
  ImplicitStep(const Graph& graph, std::deque<Body>& bodies, std::span<StepData* const> data,
               Interfaces& interfaces, const parallel::Communicator& ranks);

  /// Both follow Body::begin. The first leaves the bodies ready for the remap.
  std::optional<solver::Failure> kick_and_drift(double dt);
  std::optional<solver::Failure> kick(double dt);

  /// Calls visit(obstacle, force, position) for the last kick, with the force as a mean over the whole step.
  void for_each_wall_force(FunctionRef<void(int, const Quad&, const Quad&)> visit) const;

 private:
  /// A member of a volume. Its pressure is taken over that of the void, as are all others.
  struct Fluid {
    double pressure, compliance;
    double growth;  ///< its gain of volume in the drift
  };
  /// The equation of a volume: compliance (P − pressure) + span × outflow = surplus.
  struct Balance {
    double compliance = 0, pressure = 0, surplus = 0, span = 0;
  };
  /// What the first kick leaves to the second, in each volume.
  struct Memory {
    double compliance, pressure;
  };
  /// On a link: u = velocity + mobility × drop, with the drop push − (P′ − P).
  struct FaceLaw {
    double velocity = 0, mobility = 0, push = 0;
    double share = 0;   ///< of the mass that moves, the part in this volume
    double beyond = 0;  ///< P′ on a side
    double drop = 0;    ///< on a split face, the mean of its links
    double open = 0;    ///< the planar area, if the face counts for the volume's acceleration
    int other = none, side = 0;

    double speed() const { return velocity + mobility * drop; }
  };

  // implicit_kick.cpp
  void begin(double dt);
  void find_fluids(const StepData& data);
  Balance balance_of(int i) const;
  void find_law(int i, int link);
  double outflow_of(int i) const;
  void guess_pressures();
  void share_mobilities();
  void find_drops();
  void assemble();
  std::optional<solver::Failure> solve(double tolerance);
  void accelerate(int i);

  // implicit_heat.cpp
  void find_accelerations(StepData& data) const;
  void supply_heat(StepData& data) const;
  void conduct_heat();
  void add_heat();

  // implicit_drift.cpp
  void find_growths(int i, double outflow);
  std::optional<solver::Failure> find_fault() const;
  double work_on(int i);
  void deform(StepData& data, const Batch& batch) const;
  void give_velocities();
  void drift();

  double drop_across(int i, const FaceLaw& law) const {
    return law.push - ((law.other != none ? pressures_[law.other] : law.beyond) - pressures_[i]);
  }
  double speed_of(int link) const { return laws_[link].speed(); }
  Fluid& fluid_of(const Member& member) { return fluids_[member.data->body()][member.node]; }
  const Fluid& fluid_of(const Member& member) const { return fluids_[member.data->body()][member.node]; }

  const Graph& graph_;
  std::deque<Body>& bodies_;
  std::span<StepData* const> data_;
  Interfaces& interfaces_;
  const parallel::Communicator& ranks_;
  Mixture mixture_{graph_};
  Shear shear_{mixture_};
  SurfaceForces surfaces_{mixture_};
  LinearSystem system_{graph_, ranks_};
  SplitFaces split_faces_{graph_};
  bool has_shear_;
  std::ptrdiff_t conductors_;  ///< the bodies with heat

  double ahead_ = 0;  ///< the time from the state to the velocities of the faces
  double dt_ = 0, void_pressure_ = 0;
  std::vector<std::vector<Fluid>> fluids_;  ///< by body and node
  std::vector<Balance> balances_;
  std::vector<Memory> memories_;
  std::vector<FaceLaw> laws_;

  std::vector<double> outflows_;   ///< in the drift
  std::vector<double> pressures_;  ///< P
  std::vector<double> heats_;      ///< the work on each volume, less its gain of kinetic energy
  std::vector<Quad> accelerations_;
  std::vector<Share> shares_;
};

}  // namespace panta::band

// Relaxation inside the space-time predictor: implicit at all time nodes of one point together.
//
// With the matrix W of the time discretisation, the state at time node t is q_t = b_t + Σ_l W_tl S_l, where
// b is the iterate without sources and S_l is Δt times the source at node l. Each Picard iteration makes
// one update.
#pragma once

#include "panta/model/physics.hpp"

namespace panta::model {

constexpr int max_time_nodes = 5;

/// One Picard iteration, on as many time nodes as the last or on one more. Matrices are stored by rows.
/// The first has one old node. If it also has one node, the next takes the source as constant on two.
struct TimeStage {
  int old_nodes = 1;
  int nodes = 2;
  const double* integration = nullptr;               ///< W
  const double* interpolation = nullptr;             ///< from the old nodes to the new
  const double* integrated_interpolation = nullptr;  ///< their product
  const double* weights = nullptr;                   ///< of the quadrature on the new nodes
};

/// Values at `count` points and several time nodes.
template <class T>
struct Slices {
  T* values = nullptr;
  std::ptrdiff_t stride = 0;  ///< from one time node to the next
  T* operator[](int node) const { return values + node * stride; }
};

class ImplicitRelaxation {
 public:
  explicit ImplicitRelaxation(const Physics& physics) : physics_(physics) {}

  bool is_active() const {
    return physics_.material().relaxes_strain() || physics_.material().relaxes_heat();
  }
  /// The packs per point that `update` needs to remember, for up to `nodes` time nodes.
  int memory_per_point(int nodes) const;

  /// Turns b into q. `decay_rates` are those of J at the old time nodes. In the last iteration the integral
  /// of the source is added to `integral`, which is null before. The corrector must use that: evaluating the
  /// source again would multiply the iteration's error by Δt/τ.
  void update(const TimeStage& stage, double dt, int count, Slices<Pack> states,
              Slices<const Pack> decay_rates, Pack* memory, int most_nodes, Pack* integral) const;

 private:
  const Physics& physics_;
};

}  // namespace panta::model

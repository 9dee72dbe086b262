// The layers along absorbing sides, in which the state relaxes toward the initial one:
//   S = σ (q0 − q),   σ = σ_max (depth/width)².
// All variables decay alike, so a wave along the normal is damped without reflection.
#pragma once

#include "panta/config/case.hpp"
#include "panta/model/physics.hpp"

namespace panta::loads {

class AbsorbingLayers {
 public:
  /// `spacing` is that of the coarsest subcells.
  AbsorbingLayers(const config::Case& setup, const model::Physics& physics, const Vec3& spacing);

  bool exist() const { return !sides_.empty(); }
  /// The lanes in which a box meets a layer.
  Mask reach(const model::Position& centre, const Vec3& half_widths) const;
  /// Adds Δt S.
  void add(const model::Position& position, double dt, const Pack* state, Pack* change);

 private:
  /// The initial state at some positions.
  struct Target {
    model::Position position;
    std::array<Pack, model::max_variables> primitive;
    Pack signal_speed;  ///< 0 where the body was not
  };

  Pack distance_from(int side, const model::Position& position) const;
  const Target& target_at(const model::Position& position);
  std::optional<model::PointState> initial_state(const Vec3& position) const;

  const config::Case& setup_;
  const model::Physics& physics_;
  std::vector<int> sides_;
  double most_damping_ = 0;  ///< σ/c that the step can bear
  /// By a hash of the positions: a step asks for each many times.
  std::vector<Target> recent_;
};

}  // namespace panta::loads

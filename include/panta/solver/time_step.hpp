// What shortens a step besides the state at its start: gravity, and the states that the boundaries give.
#pragma once

#include <array>

#include "panta/config/case.hpp"
#include "panta/core/function_ref.hpp"
#include "panta/model/physics.hpp"
#include "panta/parallel/communicator.hpp"

namespace panta::solver {

/// The Δt at which a signal rate that grows linearly in time reaches a Courant number:
///   (rate + ½ growth Δt) Δt = courant.
/// Gravity makes it grow, and in a cold gas outruns the sound within one step.
double step_under_acceleration(double courant, double rate, double growth);

/// time.max_step, or else what capillary waves allow on the finest cells, which take `substeps` in a step.
double longest_step(const config::Case& setup, double width, int substeps);

/// Loads may heat or accelerate the material within a step. One that ends with this many times the allowed
/// Courant number is repeated.
constexpr double most_overrun = 1.5;

/// Looks ahead in time at the given states and moving walls, whose waves may be faster than any inside.
class BoundaryWaves {
 public:
  /// A point of a side. Waves there have the rate per_signal_speed λ + Σ_d per_velocity_d |v_d|.
  struct Site {
    Vec3 position;
    double per_signal_speed;
    Vec3 per_velocity;
  };
  using Visit = FunctionRef<void(const Site&)>;
  /// Visits this rank's sites on a side.
  using Sites = FunctionRef<void(int side, Visit visit)>;

  BoundaryWaves(const config::Case& setup, const model::Physics& physics);

  /// The longest step from `time`, up to `dt`, in which no site exceeds the Courant number. Collective.
  double limit_step(const parallel::Communicator& ranks, Sites sites, double courant, double time, double dt);
  /// Where the boundary's waves were fastest, if they shortened that step. Collective.
  std::optional<Vec3> limiting_position(const parallel::Communicator& ranks) const;

 private:
  /// The parts into which the step is divided. A side that varies in space too is tried at fewer of their
  /// ends.
  static constexpr int intervals = 64;
  static constexpr int intervals_if_costly = 4;

  struct Speeds {
    double signal = 0;
    Vec3 velocity{};
  };

  Speeds speeds_at(int side, const Vec3& position, double time) const;
  double rate_on_side(int side, Sites sites, double time);

  const config::Case& setup_;
  const model::Physics& physics_;
  std::vector<int> sides_;  ///< those that bring a speed of their own
  bool was_limiting_ = false;
  double fastest_rate_ = 0;  ///< on this rank
  Vec3 fastest_position_{};
};

/// Of the ranks' positions, the first of those whose value is the greatest. Collective.
Vec3 position_of_greatest(const parallel::Communicator& ranks, double value, const Vec3& position);

}  // namespace panta::solver

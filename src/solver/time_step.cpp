#include "panta/solver/time_step.hpp"

#include <algorithm>
#include <limits>
#include <numbers>

#include "panta/core/error.hpp"

namespace panta::solver {

using Type = config::Boundary::Type;

double step_under_acceleration(double courant, double rate, double growth) {
  return growth == 0 ? courant / rate : 2 * courant / (rate + std::sqrt(square(rate) + 2 * growth * courant));
}

// The limit of Brackbill, Kothe and Zemach, J. Comput. Phys. 100, 1992.
double longest_step(const config::Case& setup, double width, int substeps) {
  const auto& tension = setup.surface_tension;
  if (!tension) return setup.time.max_step;
  const double capillary =
      std::sqrt(tension->density * width * square(width) / (4 * std::numbers::pi * tension->coefficient));
  return std::min(setup.time.max_step, setup.time.cfl * substeps * capillary);
}

BoundaryWaves::BoundaryWaves(const config::Case& setup, const model::Physics& physics)
    : setup_(setup), physics_(physics) {
  for (int side = 0; side < 2 * setup.domain.dimension; ++side) {
    const config::Boundary& boundary = setup.boundaries[side];
    const bool moves = !std::ranges::all_of(boundary.wall_velocity, &config::Formula::is_zero);
    if ((boundary.type == Type::state && !boundary.is_outlet()) || moves) sides_.push_back(side);
  }
}

/// The image behind a wall has twice the wall's velocity, which also bounds the speed of the shock that it
/// drives.
BoundaryWaves::Speeds BoundaryWaves::speeds_at(int side, const Vec3& position, double time) const {
  const config::Boundary& boundary = setup_.boundaries[side];
  try {
    if (boundary.type == Type::no_slip) {
      const Vec3 wall = boundary.wall_velocity_at(position, time);
      return {2 * std::sqrt(dot(wall, wall)), {}};
    }
    model::PointState state = setup_.outer_state(side, position, time);
    if (state.alpha <= model::FreeSurface::negligible) return {};
    Vec3 velocity = std::exchange(state.velocity, {});
    if (boundary.flow && boundary.flow != model::FlowType::velocity) velocity = {};  // it is a direction
    std::array<Pack, model::max_variables> values{};
    physics_.set_primitive(state, values.data(), 0);
    physics_.to_conserved(values.data(), 1, values.data());
    const double signal = lane(physics_.signal_rate(values.data(), 1, {1, 0, 0}), 0);
    return std::isfinite(signal) ? Speeds{signal, velocity} : Speeds{};
  } catch (const Error&) {
    return {};  // the step reports it, if it gets there
  }
}

double BoundaryWaves::rate_on_side(int side, Sites sites, double time) {
  const bool is_uniform = !setup_.side_has(side, &config::Formula::uses_position);
  std::optional<Speeds> speeds;
  double largest = 0;
  sites(side, [&](const Site& site) {
    if (!speeds || !is_uniform) speeds = speeds_at(side, site.position, time);
    double rate = site.per_signal_speed * speeds->signal;
    for (int d = 0; d < 3; ++d) rate += site.per_velocity[d] * std::abs(speeds->velocity[d]);
    largest = std::max(largest, rate);
    if (rate <= fastest_rate_) return;
    fastest_rate_ = rate;
    fastest_position_ = site.position;
  });
  return largest;
}

// A step may end before a fast state begins, or reach into it with the short Δt that it demands.
double BoundaryWaves::limit_step(const parallel::Communicator& ranks, Sites sites, double courant,
                                 double time, double dt) {
  if (sides_.empty()) return dt;
  fastest_rate_ = 0;
  std::array<double, intervals + 1> rates{};  // at the start, and then for each interval
  for (const int side : sides_) {
    rates[0] = std::max(rates[0], rate_on_side(side, sites, time));
    const bool is_costly =
        setup_.domain.dimension > 1 && setup_.side_has(side, &config::Formula::uses_position);
    const int stride = is_costly ? intervals / intervals_if_costly : 1;
    for (int k = stride; setup_.side_has(side, &config::Formula::uses_time) && k <= intervals; k += stride) {
      double& rate = rates[k - stride + 1];
      rate = std::max(rate, rate_on_side(side, sites, time + dt * k / intervals));
    }
  }
  ranks.max(rates);
  double longest = 0, rate = rates[0];
  for (int k = 1; k <= intervals; ++k) {
    rate = std::max(rate, rates[k]);
    longest = std::max(longest, std::min(dt * k / intervals, courant / rate));
  }
  was_limiting_ = longest < dt;
  return longest;
}

std::optional<Vec3> BoundaryWaves::limiting_position(const parallel::Communicator& ranks) const {
  if (!was_limiting_) return std::nullopt;
  return position_of_greatest(ranks, fastest_rate_, fastest_position_);
}

Vec3 position_of_greatest(const parallel::Communicator& ranks, double value, const Vec3& position) {
  const bool is_greatest = ranks.max(value) == value;
  const bool is_first = ranks.min(std::int64_t{is_greatest ? ranks.rank() : ranks.size()}) == ranks.rank();
  Vec3 found = position;
  if (!is_first) found.fill(std::numeric_limits<double>::lowest());
  ranks.max(found);
  return found;
}

}  // namespace panta::solver

#include "panta/solver/boundary_values.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace panta::solver {

namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

}  // namespace

Vec3 BoundaryValues::within_domain(Vec3 position) const {
  const config::Domain& domain = scheme_.setup.domain;
  for (int d = 0; d < domain.dimension; ++d)
    position[d] = std::clamp(position[d], domain.lower[d], domain.upper[d]);
  return position;
}

void BoundaryValues::read_state(int side, const Vec3& position, double time, Pack* primitive, int index) {
  const config::StateFormulas& formulas = scheme_.setup.boundaries[side].state;
  for (const bool on_side : {false, true}) {
    try {
      const Vec3 point = on_side ? within_domain(position) : position;
      return scheme_.physics->set_primitive(formulas.at(point, time, scheme_.setup.material), primitive,
                                            index);
    } catch (const Error& error) {
      if (on_side && !error_) error_ = error;
    }
  }
  for (int k = 0; k < scheme_.variables; ++k) lane(primitive[k], index) = not_a_number;
}

void BoundaryValues::read_wall_velocity(int side, const Vec3& position, double time,
                                        std::array<Pack, 3>& velocity, int index) {
  Vec3 value{not_a_number, not_a_number, not_a_number};
  try {
    value = scheme_.setup.boundaries[side].wall_velocity_at(within_domain(position), time);
  } catch (const Error& error) {
    if (!error_) error_ = error;
  }
  write_lane(value, velocity.data(), index);
}

void BoundaryValues::report_bad_formula() {
  if (const auto error = std::exchange(error_, std::nullopt)) throw Error(*error);
}

}  // namespace panta::solver

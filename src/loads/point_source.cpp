#include "panta/loads/point_source.hpp"

#include <algorithm>

namespace panta::loads {

namespace {

/// Where δ is negative, heat cools. That may go on until c² varies by this share within the kernel.
constexpr double most_heat_contrast = 0.02;

bool has_moment(const config::Source& source) {
  return std::ranges::any_of(source.moment, [](const config::VectorFormula& row) {
    return !std::ranges::all_of(row, &config::Formula::is_zero);
  });
}

Vec3 point_of(const config::Domain& domain, const config::Source& given, const Vec3& spacing) {
  Vec3 at = given.at.value_or(Vec3{});
  const int r = domain.symmetry.radial;
  if (r >= 0 && domain.lower[r] == 0 && at[r] < point_tolerance * spacing[r]) at[r] = 0;
  return at;
}

int densest_body_at(const config::Case& setup, const Vec3& at, const Vec3& spacing) {
  if (setup.material_count() == 1) return 0;
  const auto density = [&](int body) { return setup.bodies[body].material.reference.density; };
  int densest = -1;
  for (int corner = 0; corner < 1 << setup.domain.dimension; ++corner) {
    Vec3 beside = at;
    for (int d = 0; d < 3; ++d) beside[d] += ((corner >> d & 1) != 0 ? 1 : -1) * point_tolerance * spacing[d];
    const int region = setup.region_near(beside), body = region < 0 ? -1 : setup.initial[region].state.body;
    if (body < 0 || setup.bodies[body].is_obstacle) continue;
    if (densest < 0 || std::pair(density(body), body) > std::pair(density(densest), densest)) densest = body;
  }
  return densest;
}

}  // namespace

PointSource::PointSource(const config::Case& setup, const config::Source& given, const Vec3& spacing,
                         const Vec3& cell)
    : kernel(setup, point_of(setup.domain, given, spacing), has_moment(given), spacing, cell),
      setup_(setup),
      given_(given),
      first_holder_(densest_body_at(setup, kernel.position(), spacing)) {
  for (int d = 0; d < setup.domain.dimension; ++d) {
    reach_[d] = kernel.radii()[d] + cell[d];
    cell_width_ = std::max(cell_width_, cell[d]);
    if (setup.boundaries[2 * d].type == config::Boundary::Type::periodic)
      periods_[d] = setup.domain.upper[d] - setup.domain.lower[d];
  }
}

/// A volume that is mostly something else may hold any state.
void PointSource::note_state(const model::Physics& physics, const Pack* state, Extremes& extremes) const {
  const model::VariableSet& set = physics.variables();
  if (set.has_alpha && lane(state[set.alpha()], 0) < 0.5) return;
  const model::Loading loading = physics.loading(state, false);
  const double density = lane(loading.density, 0),
               speed_squared = setup_.material.sound_speed_squared(density, lane(loading.pressure, 0));
  const std::array own{speed_squared, -speed_squared, -density};
  for (std::size_t k = 0; k < own.size(); ++k) extremes.values[k] = std::max(extremes.values[k], own[k]);
}

/// No step lasts longer than sound takes to cross a cell, and weak heat must not use up the margin in that.
void PointSource::begin_step(const Extremes& extremes) {
  const double most = extremes.values[0], least = -extremes.values[1], density = -extremes.values[2];
  const double margin = least - (1 - most_heat_contrast) * most;
  acts_ = kernel.peak() > 0;
  most_weak_heat_ = acts_ && most > 0 && margin > 0
                        ? density * margin * std::sqrt(least) / (cell_width_ * kernel.peak())
                        : 0;
  known_time_ = NAN;
}

/// A moment does the work M : ∇v, whose parts along the hoops are v_r/r and −v_θ/r. So they act as a force on
/// a ring, and on the axis as the radial parts do.
void PointSource::revolve(PointKernel::Shares& strength) const {
  const model::Symmetry& symmetry = setup_.domain.symmetry;
  const int r = symmetry.radial;
  const double radius = kernel.position()[r];
  const auto moment = [&](int i, int j) -> double& { return strength[PointKernel::of_moment + 3 * i + j]; };
  const auto enter = [&](int component, double part) {
    if (radius == 0) moment(component, r) += part;
    if (radius > 0) strength[PointKernel::of_force + component] += part / radius;
  };
  for (int which = 0; which < symmetry.hoops; ++which) {
    const int hoop = symmetry.hoop(which);
    enter(r, moment(hoop, hoop));
    enter(hoop, -moment(r, hoop));
  }
}

PointKernel::Shares PointSource::strength_at(double time) const {
  const Vec3& at = kernel.position();
  PointKernel::Shares strength{};
  for (int i = 0; i < 3; ++i) {
    strength[PointKernel::of_force + i] = given_.force[i](at, time);
    for (int j = 0; j < 3; ++j) strength[PointKernel::of_moment + 3 * i + j] = given_.moment[i][j](at, time);
  }
  const double heat = given_.heat(at, time), weak = std::clamp(heat, -most_weak_heat_, most_weak_heat_);
  strength[PointKernel::of_heat] = weak;
  strength[PointKernel::of_strong_heat] = heat - weak;
  if (setup_.domain.symmetry.is_curved()) revolve(strength);
  return strength;
}

Mask PointSource::reaches(const model::Position& centre, const Vec3& half_widths) const {
  Mask is_near(true);
  for (int d = 0; d < setup_.domain.dimension; ++d) {
    const Pack distance = abs(centre[d] - kernel.position()[d]);
    is_near = is_near && min(distance, abs(periods_[d] - distance)) < Pack(reach_[d] + half_widths[d]);
  }
  return is_near;
}

void PointSource::add(const model::Place& place, std::array<Pack, 3>& force, Pack& heat) {
  const Mask is_near = Mask(acts_) && reaches(place.position, {});
  if (!any(is_near)) return;
  if (place.time != known_time_) known_strength_ = strength_at(place.time);
  known_time_ = place.time;
  for (int l = 0; l < lane_count; ++l) {
    if (!is_near.get(l)) continue;
    const Vec3 x{lane(place.position[0], l), lane(place.position[1], l), lane(place.position[2], l)};
    const PointKernel::Shares shares =
        shares_on_mesh ? shares_on_mesh(x, place.is_node) : kernel.shares_at(x);
    const auto part = [&](int k) { return shares[k] * known_strength_[k]; };
    for (int i = 0, row = PointKernel::of_moment; i < 3; ++i, row += 3)
      lane(force[i], l) += part(PointKernel::of_force + i) + part(row) + part(row + 1) + part(row + 2);
    lane(heat, l) += part(PointKernel::of_heat) + part(PointKernel::of_strong_heat);
  }
}

}  // namespace panta::loads

#include "panta/voronoi/boundaries.hpp"

#include <limits>

#include "panta/model/boundary.hpp"

namespace panta::voronoi {

Rotation::Rotation(const model::VariableSet& set) : pairs_{{momentum, momentum + 1}} {
  if (set.has_heat) pairs_.push_back({set.impulse(0), set.impulse(1)});
  const int entries = set.has_distortion ? set.components() : 0;
  for (int i = 0; i < entries; ++i) pairs_.push_back({set.distortion(i, 0), set.distortion(i, 1)});
  for (int j = 0; j < entries; ++j) pairs_.push_back({set.distortion(0, j), set.distortion(1, j)});
}

void Boundaries::report_bad_formula() {
  if (const auto error = std::exchange(error_, std::nullopt)) throw Error(*error);
}

void Boundaries::given_trace(const Site& site, Pack* outer) const {
  const config::StateFormulas& formulas = scheme_.setup.boundaries[site.side].state;
  State primitive;
  for (int l = 0; l < lane_count; ++l) {
    scheme_.physics->set_primitive(formulas.at(site.positions[l], site.time, scheme_.setup.material),
                                   primitive.data(), l);
  }
  rotation_.into(site.normal, primitive.data());
  scheme_.physics->traces(primitive.data(), 1, outer);
}

std::array<Pack, 3> Boundaries::twice_wall_velocity(const Site& site) const {
  std::array<Pack, 3> velocity;
  for (int l = 0; l < lane_count; ++l) {
    const Vec3 value = scheme_.setup.boundaries[site.side].wall_velocity_at(site.positions[l], site.time);
    for (int i = 0; i < 3; ++i) lane(velocity[i], l) = 2 * value[i];
  }
  Vector<Pack> in_plane{velocity[0], velocity[1]};
  return {dot(site.normal, in_plane), cross(site.normal, in_plane), velocity[2]};
}

void Boundaries::outer_trace(const Site& site, const Pack* own, const Pack* mean, Pack* outer) {
  using Type = config::Boundary::Type;
  const Type type = scheme_.setup.boundaries[site.side].type;
  const int n = scheme_.variables;
  if (type == Type::open) return scheme_.physics->open_trace(scheme_.flux, own, mean, 1, outer);
  try {
    if (type == Type::state) return given_trace(site, outer);
    model::mirror_trace(scheme_.set, type == Type::wall, own, outer);
    if (type == Type::no_slip) model::boost_trace(scheme_.set, twice_wall_velocity(site), outer);
  } catch (const Error& error) {
    if (!error_) error_ = error;
    std::fill_n(outer, 2 * n, Pack(std::numeric_limits<double>::quiet_NaN()));
  }
}

}  // namespace panta::voronoi

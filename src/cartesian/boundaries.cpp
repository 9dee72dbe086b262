#include "panta/cartesian/boundaries.hpp"

#include <algorithm>
#include <limits>

#include "panta/model/boundary.hpp"

namespace panta::cartesian {

namespace {

using Type = config::Boundary::Type;
using State = std::array<Pack, model::max_variables>;
using Trace = std::array<Pack, 2 * model::max_variables>;

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
constexpr Vec3 centre{0.5, 0.5, 0.5};

}  // namespace

Boundaries::Boundaries(const Scheme& scheme)
    : scheme_(scheme),
      time_rule_(basis::gauss_legendre((scheme.nodes + 1) / 2)),
      cell_rule_(basis::box_rule(scheme.is_dg ? basis::midpoints(1) : time_rule_, scheme.dimension)) {
  for (int side = 0; side < 2 * scheme.dimension; ++side)
    is_constant_[side] = scheme.setup.boundaries[side].is_constant();
}

bool Boundaries::mirrors(int side) const {
  const Type type = scheme_.setup.boundaries[side].type;
  return type == Type::wall || type == Type::no_slip;
}

void Boundaries::report_bad_formula() {
  if (const auto error = std::exchange(error_, std::nullopt)) throw Error(*error);
}

Vec3 Boundaries::position(const BoundarySite& site, int lane, const Vec3& offset, bool on_boundary) const {
  const config::Domain& domain = scheme_.setup.domain;
  Vec3 point = site.geometry.position(site.cells[lane], offset);
  for (int d = 0; on_boundary && d < scheme_.dimension; ++d)
    point[d] = std::clamp(point[d], domain.lower[d], domain.upper[d]);
  return point;
}

// A formula need only be valid on the boundary. Where it holds beyond it too, outer cells are more accurate.
void Boundaries::read_state(const BoundarySite& site, const Vec3& offset, double time, Pack* primitive) {
  const config::StateFormulas& formulas = scheme_.setup.boundaries[site.side].state;
  std::fill_n(primitive, scheme_.variables, Pack(not_a_number));
  for (int l = 0; l < lane_count; ++l) {
    for (const bool on_boundary : {false, true}) {
      if (!site.lanes[l]) break;
      try {
        scheme_.physics->set_primitive(
            formulas.at(position(site, l, offset, on_boundary), time, scheme_.setup.material), primitive, l);
        break;
      } catch (const Error& error) {
        if (on_boundary && !error_) error_ = error;
      }
    }
  }
}

std::array<Pack, 3> Boundaries::twice_wall_velocity(const BoundarySite& site, const Vec3& offset,
                                                    double time) {
  std::array<Pack, 3> velocity{Pack(not_a_number), Pack(not_a_number), Pack(not_a_number)};
  for (int l = 0; l < lane_count; ++l) {
    if (!site.lanes[l]) continue;
    try {
      const Vec3 value =
          scheme_.setup.boundaries[site.side].wall_velocity_at(position(site, l, offset, true), time);
      for (int i = 0; i < 3; ++i) lane(velocity[i], l) = 2 * value[i];
    } catch (const Error& error) {
      if (!error_) error_ = error;
    }
  }
  return velocity;
}

void Boundaries::outer_state(const BoundarySite& site, double time, const Column& column, int layer,
                             Pack* outer) {
  const Type type = scheme_.setup.boundaries[site.side].type;
  const int n = scheme_.variables;
  State state{};
  if (type == Type::state) {
    const std::size_t points = is_constant_[site.side] ? 1 : cell_rule_.points.size();
    for (std::size_t i = 0; i < points; ++i) {
      State value;
      read_state(site, cell_rule_.points[i], time, value.data());
      scheme_.physics->to_conserved(value.data(), 1, value.data());
      for (int k = 0; k < n; ++k) state[k] += (points == 1 ? 1 : cell_rule_.weights[i]) * value[k];
    }
  } else {
    const Pack* inner = column[type == Type::open ? 0 : layer];
    for (int k = 0; k < n; ++k) {
      state[k] =
          inner[k] *
          (type == Type::open ? 1 : model::wall_parity(scheme_.set, k, site.side / 2, type == Type::wall));
    }
    if (type == Type::no_slip)
      model::boost_state(scheme_.set, twice_wall_velocity(site, centre, time), state.data());
    if (const int d = site.side / 2; mirrors(site.side) && scheme_.setup.gravity[d] != 0) {
      const double fall = (site.side % 2 == 0 ? -1 : 1) * scheme_.setup.gravity[d] * site.geometry.spacing[d];
      add_wall_gradient(scheme_, d, column, layer, fall, state.data());
    }
  }
  copy_where(site.mask(), state.data(), n, outer);
}

/// Visits the points and times over which the data of a side are averaged for one trace, with their weights.
void Boundaries::for_each_sample(const BoundarySite& site, std::span<const Vec3> points,
                                 std::span<const double> weights, double time, double dt,
                                 Sample sample) const {
  if (is_constant_[site.side]) return sample(points[0], time, 1);
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t t = 0; t < time_rule_.nodes.size(); ++t)
      sample(points[i], time + time_rule_.nodes[t] * dt, time_rule_.weights[t] * weights[i]);
  }
}

void Boundaries::add_given_trace(const BoundarySite& site, const Vec3& offset, double time, double weight,
                                 Pack* outer) {
  State primitive, turned;
  Trace trace;
  read_state(site, offset, time, primitive.data());
  for (int k = 0; k < scheme_.variables; ++k) turned[scheme_.frames[site.side / 2][k]] = primitive[k];
  scheme_.physics->traces(turned.data(), 1, trace.data());
  for (int k = 0; k < 2 * scheme_.variables; ++k) outer[k] += weight * trace[k];
}

void Boundaries::outer_traces(const BoundarySite& site, const basis::BoxRule& rule, bool averaged,
                              double time, double dt, const Pack* own, const Pack* mean, Pack* outer) {
  static constexpr std::array whole{1.};
  const Type type = scheme_.setup.boundaries[site.side].type;
  const int width = 2 * scheme_.variables, count = averaged ? 1 : static_cast<int>(rule.points.size());
  const Mask mask = site.mask();
  for (int i = 0; i < count; ++i, own += width, mean += width, outer += width) {
    const auto average = [&](Sample sample) {
      for_each_sample(site, averaged ? std::span(rule.points) : std::span(rule.points).subspan(i, 1),
                      averaged ? std::span<const double>(rule.weights) : whole, time, dt, sample);
    };
    Trace trace{};
    if (type == Type::open) {
      scheme_.physics->open_trace(scheme_.flux, own, mean, site.side % 2 == 0 ? -1 : 1, trace.data());
    } else if (type == Type::state) {
      average([&](const Vec3& at, double t, double weight) {
        add_given_trace(site, at, t, weight, trace.data());
      });
    } else {
      model::mirror_trace(scheme_.set, type == Type::wall, own, trace.data());
    }
    if (type == Type::no_slip) {
      // The mean of images with different velocities would have another pressure, and let mass through.
      std::array<Pack, 3> velocity{};
      average([&](const Vec3& at, double t, double weight) {
        const std::array<Pack, 3> value = twice_wall_velocity(site, at, t);
        for (int c = 0; c < 3; ++c) velocity[c] += weight * value[c];
      });
      std::swap(velocity[0], velocity[site.side / 2]);
      model::boost_trace(scheme_.set, velocity, trace.data());
    }
    copy_where(mask, trace.data(), width, outer);
  }
}

}  // namespace panta::cartesian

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
  for (int side = 0; side < 2 * scheme.dimension; ++side) {
    const config::Boundary& boundary = scheme.setup.boundaries[side];
    is_constant_[side] = boundary.type == Type::state
                             ? boundary.state.is_constant()
                             : std::all_of(boundary.wall_velocity.begin(), boundary.wall_velocity.end(),
                                           [](const auto& v) { return v.is_constant(); });
  }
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

/// Continues the hydrostatic gradient into a wall, where a plain mirror image would leave a kink.
void Boundaries::add_weight(int direction, double height, Pack* state) const {
  Vec3 along{};
  along[direction] = 1;
  State w;
  scheme_.physics->to_primitive(state, 1, w.data());
  const Pack speed =
      scheme_.physics->signal_rate(state, 1, along) - abs(w[model::VariableSet::momentum(direction)]);
  const Pack load = w[model::VariableSet::mass()] * (scheme_.setup.gravity[direction] * height);
  w[scheme_.set.energy()] += load;
  w[model::VariableSet::mass()] += load / square(speed);
  scheme_.physics->to_conserved(w.data(), 1, w.data());
  copy_where(speed > Pack(0.) && scheme_.physics->admissible(w.data(), 1), w.data(), scheme_.variables,
             state);
}

void Boundaries::outer_state(const BoundarySite& site, double time, const Pack* inner, int distance,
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
    for (int k = 0; k < n; ++k) {
      state[k] =
          inner[k] *
          (type == Type::open ? 1 : model::wall_parity(scheme_.set, k, site.side / 2, type == Type::wall));
    }
    if (type == Type::no_slip)
      model::boost_state(scheme_.set, twice_wall_velocity(site, centre, time), state.data());
    if (const int d = site.side / 2; mirrors(site.side) && scheme_.setup.gravity[d] != 0) {
      add_weight(d, (site.side % 2 == 0 ? -distance : distance) * site.geometry.spacing[d], state.data());
    }
  }
  copy_where(site.mask(), state.data(), n, outer);
}

/// The outer trace of a wall or a given state, at one point and time.
void Boundaries::trace_at(const BoundarySite& site, const Vec3& offset, double time, const Pack* own,
                          Pack* outer) {
  const Type type = scheme_.setup.boundaries[site.side].type;
  const int n = scheme_.variables, direction = site.side / 2;
  if (type == Type::state) {
    State primitive, turned;
    read_state(site, offset, time, primitive.data());
    for (int k = 0; k < n; ++k) turned[scheme_.frames[direction][k]] = primitive[k];
    scheme_.physics->traces(turned.data(), 1, outer);
    return;
  }
  for (int k = 0; k < n; ++k) {
    const double parity = model::wall_parity(scheme_.set, k, 0, type == Type::wall);
    outer[k] = parity * own[k];
    outer[n + k] = -parity * own[n + k];
  }
  if (type == Type::no_slip) {
    std::array<Pack, 3> velocity = twice_wall_velocity(site, offset, time);
    std::swap(velocity[0], velocity[direction]);
    model::boost_trace(scheme_.set, velocity, outer);
  }
}

void Boundaries::outer_traces(const BoundarySite& site, const basis::BoxRule& rule, bool averaged,
                              double time, double dt, const Pack* own, const Pack* opposite, Pack* outer) {
  const int width = 2 * scheme_.variables, points = static_cast<int>(rule.points.size());
  const Mask mask = site.mask();
  for (int i = 0; i < (averaged ? 1 : points); ++i, own += width, opposite += width, outer += width) {
    Trace trace{}, value;
    if (scheme_.setup.boundaries[site.side].type == Type::open) {
      scheme_.physics->open_trace(own, opposite, site.side % 2 == 0 ? -1 : 1, trace.data());
    } else if (is_constant_[site.side]) {
      trace_at(site, rule.points[i], time, own, trace.data());
    } else {
      for (int point = i; point < (averaged ? points : i + 1); ++point) {
        for (std::size_t t = 0; t < time_rule_.nodes.size(); ++t) {
          trace_at(site, rule.points[point], time + time_rule_.nodes[t] * dt, own, value.data());
          const double weight = time_rule_.weights[t] * (averaged ? rule.weights[point] : 1);
          for (int k = 0; k < width; ++k) trace[k] += weight * value[k];
        }
      }
    }
    copy_where(mask, trace.data(), width, outer);
  }
}

}  // namespace panta::cartesian

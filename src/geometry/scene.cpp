#include "scene.hpp"

#include <algorithm>
#include <cmath>

#include "panta/core/vectors.hpp"
#include "periods.hpp"

namespace panta::geometry {
namespace {

/// Both are shares of the largest coordinate. The first is oblique, so that no wall lies along it.
constexpr Vec3 relative_round_off{1.4142e-14, 1.7321e-14, 2.2361e-14};
constexpr double single_precision = 2e-7;

Vec3 first_of(const Points& points) { return {lane(points[0], 0), lane(points[1], 0), lane(points[2], 0)}; }

}  // namespace

Scene::Scene(const config::Case& setup) : domain(setup.domain) {
  for (int d = 0; d < domain.dimension; ++d) {
    periods[d] = period_of(setup, d);
    extents[d] = std::max(-domain.lower[d], domain.upper[d]);
  }
  round_off = scaled(relative_round_off, extents);
  for (const config::Body& body : setup.bodies) {
    if (!body.is_obstacle) continue;
    const Vec3 window = body.turns() ? body.centre - 0.5 * periods : domain.lower;
    for (config::Condition& condition : config::Condition::alternatives_of(body.where))
      parts.push_back({std::move(condition), count, body.turns(), body.centre, window});
    any_moves = any_moves || body.moves();
    ++count;
  }
}

/// A shape that is drawn up to a side of the domain may miss it by the rounding of its file, and would leave
/// a gap. So points on a side are moved inward by that much.
Pack PlacedPart::off_the_sides(const Pack& coordinate, int direction) const {
  const Pack gap(single_precision * scene_.extents[direction]);
  const Pack lower(scene_.domain.lower[direction]), upper(scene_.domain.upper[direction]);
  return select(abs(coordinate - lower) < gap, lower + gap,
                select(abs(coordinate - upper) < gap, upper - gap, coordinate));
}

PANTA_INLINE Points PlacedPart::at_start(Points points) const {
  unroll<3>([&](int d) {
    if (has_shapes()) points[d] = off_the_sides(points[d], d);
    points[d] -= pose_.shift[d];
    if (const double period = scene_.periods[d]; period > 0)
      points[d] -= period * floor((points[d] - part_.window[d]) / period);
  });
  if (!part_.turns) return points;
  const Points arm{points[0] - part_.centre[0], points[1] - part_.centre[1], points[2] - part_.centre[2]};
  const Mat3& rotation = pose_.rotation;
  unroll<3>([&](int d) {
    points[d] =
        part_.centre[d] + (rotation[0][d] * arm[0] + rotation[1][d] * arm[1] + rotation[2][d] * arm[2]);
  });
  return points;
}

Pack PlacedPart::level_at(const Points& points) const { return part_.condition.level_at(at_start(points)); }

Pack PlacedPart::grown_level_at(const Points& points) const {
  const Vec3& step = scene_.round_off;
  return min(level_at({points[0] - step[0], points[1] - step[1], points[2] - step[2]}),
             level_at({points[0] + step[0], points[1] + step[1], points[2] + step[2]}));
}

config::Interval PlacedPart::bounds(const Vec3& lower, const Vec3& upper) const {
  Vec3 from = lower - 2 * scene_.round_off, to = upper + 2 * scene_.round_off;
  for (int d = 0; d < 3 && has_shapes(); ++d) {
    from[d] = lane(off_the_sides(Pack(from[d]), d), 0);
    to[d] = lane(off_the_sides(Pack(to[d]), d), 0);
  }
  return wrapped_bounds(from - pose_.shift, to - pose_.shift, 0);
}

config::Interval PlacedPart::wrapped_bounds(Vec3 lower, Vec3 upper, int direction) const {
  for (int d = direction; d < 3; ++d) {
    const double period = scene_.periods[d], start = part_.window[d], end = start + period;
    if (period == 0) continue;
    const double passed = period * std::floor((lower[d] - start) / period);
    lower[d] -= passed;
    upper[d] -= passed;
    if (upper[d] < end) continue;
    const double beyond = std::exchange(upper[d], end) - period;
    const config::Interval first = wrapped_bounds(lower, upper, d + 1);
    lower[d] = start;
    upper[d] = std::min(beyond, end);
    const config::Interval second = wrapped_bounds(lower, upper, d + 1);
    return {std::min(first.lower, second.lower), std::max(first.upper, second.upper)};
  }
  if (!part_.turns) return part_.condition.bounds(lower, upper);
  const Vec3 half = 0.5 * (upper - lower), arm = lower + half - part_.centre;
  Vec3 middle = part_.centre, reach{};
  for (int d = 0; d < 3; ++d) {
    middle = middle + arm[d] * pose_.rotation[d];
    reach = reach + half[d] * absolute(pose_.rotation[d]);
  }
  return part_.condition.bounds(middle - reach, middle + reach);
}

Vec3 PlacedPart::facet_normal(const Vec3& point, double reach) const {
  const Vec3 start = first_of(at_start(in_all_lanes(point)));
  const Vec3 normal = part_.condition.facet_normal(start, reach + 2 * length_of(scene_.round_off));
  return product(pose_.rotation, normal);
}

}  // namespace panta::geometry

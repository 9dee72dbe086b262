#include "edge_search.hpp"

#include <algorithm>

#include "panta/core/vectors.hpp"

namespace panta::geometry {
namespace {

// Lengths are shares of an edge.
constexpr double crossing_tolerance = 1e-9;
constexpr double thinnest_wall = 1e-12;
constexpr double difference_step = 1e-5;
/// The most stretches of an edge that bounds may leave undecided. A shape has no level to go on with.
constexpr std::size_t most_stretches = 4, most_stretches_of_shape = 64;

/// A root between a and b, by the method of Chandrupatla (1997): inverse quadratic interpolation where the
/// last three points allow it, and else bisection.
struct Bracket {
  Pack a, b, fa, fb;  ///< a is the newer end

  template <class Function>
  void shrink(Function function) {
    constexpr int most_steps = 100;
    Pack share = fa / (fa - fb);
    for (int step = 0; step < most_steps; ++step) {
      const Pack least = crossing_tolerance / abs(b - a);
      const Mask is_wide = least < Pack(0.5);
      if (!any(is_wide)) return;
      const Pack x = select(is_wide, a + min(max(share, least), 1. - least) * (b - a), a), f = function(x);
      const Mask keeps_b = f * fa > Pack(0.) || !is_wide;
      const Pack c = select(keeps_b, a, b), fc = select(keeps_b, fa, fb);
      *this = {x, select(keeps_b, b, a), select(is_wide, f, fa), select(keeps_b, fb, fa)};
      const Pack xi = (a - b) / (c - b), phi = (fa - fb) / (fc - fb);
      const Pack quadratic = fa / (fb - fc) * (fc / (fb - fa) - (c - a) * fb / ((b - a) * (fc - fa)));
      share = select(phi * phi < xi && (1. - phi) * (1. - phi) < 1. - xi, quadratic, Pack(0.5));
    }
  }
  Pack root() const { return a + fa / (fa - fb) * (b - a); }
};

}  // namespace

Pack EdgeSearch::level_at(const Points& coordinates) const {
  Points points;
  unroll<3>([&](int d) { points[d] = nodes_.lower[d] + coordinates[d] * nodes_.spacing[d]; });
  return part_.grown_level_at(points);
}

Vec3 EdgeSearch::position_of(const Vec3& coordinates) const {
  return nodes_.lower + scaled(coordinates, nodes_.spacing);
}

config::Interval EdgeSearch::bounds(const Vec3& lower, const Vec3& upper) const {
  return part_.bounds(position_of(lower), position_of(upper));
}

bool EdgeSearch::is_clear(const Edge& edge, double from, double to) const {
  const Vec3 along = unit_vector(edge.direction);
  return bounds(edge.start + from * along, edge.start + to * along).is(0);
}

const Sample& EdgeSearch::sample(const Edge& edge, std::span<Sample> samples) const {
  const int count = static_cast<int>(samples.size());
  for (int first = 0; first < count; first += lane_count) {
    Points points = in_all_lanes(edge.start);
    points[edge.direction] += pack_of([&](int l) { return samples[std::min(first + l, count - 1)].place; });
    const Pack levels = level_at(points);
    for (int l = 0; l < lane_count && first + l < count; ++l) samples[first + l].level = lane(levels, l);
  }
  return *std::ranges::min_element(samples, {}, &Sample::level);
}

// Halves the stretches that bounds do not clear, and tries their middles.
std::optional<Sample> EdgeSearch::thin_wall(const Edge& edge) const {
  if (is_clear(edge, 0, 1)) return std::nullopt;
  std::array<std::array<Sample, 2 * most_stretches_of_shape>, 2> lists;
  Sample *middles = lists[0].data(), *halves = lists[1].data();
  middles[0].place = 0.5;
  std::size_t count = 1;
  for (int depth = 1; count > 0 && std::ldexp(1., -depth) > thinnest_wall; ++depth) {
    const double half = std::ldexp(1., -depth);
    if (const Sample& least = sample(edge, {middles, count}); least.level < 0) return least;
    if (count > (part_.has_shapes() ? most_stretches_of_shape : most_stretches))
      return thin_wall_by_levels(edge, middles[0].place - half, middles[count - 1].place + half);
    for (const Sample& middle : std::span(middles, std::exchange(count, 0))) {
      for (const double from : {middle.place - half, middle.place}) {
        if (!is_clear(edge, from, from + half)) halves[count++].place = from + half / 2;
      }
    }
    std::swap(middles, halves);
  }
  return std::nullopt;
}

// Closes in on the least level, for as long as the slopes seen could bring it to 0 between two samples.
std::optional<Sample> EdgeSearch::thin_wall_by_levels(const Edge& edge, double from, double to) const {
  constexpr int gaps = 7;
  while (to - from > thinnest_wall) {
    const double spacing = (to - from) / gaps;
    std::array<Sample, gaps + 1> samples;
    for (int k = 0; k <= gaps; ++k) samples[k].place = std::min(from + k * spacing, to);
    const Sample& least = sample(edge, samples);
    if (least.level < 0) return least;
    double rise = 0;
    for (int k = 0; k < gaps; ++k) rise = std::max(rise, std::abs(samples[k + 1].level - samples[k].level));
    if (least.level > rise) break;
    from = std::max(from, least.place - spacing);
    to = std::min(to, least.place + spacing);
  }
  return std::nullopt;
}

void EdgeSearch::locate(std::span<Crossing> crossings) const {
  for (std::size_t first = 0; first < crossings.size(); first += lane_count)
    locate_in_pack(crossings.subspan(first, std::min<std::size_t>(lane_count, crossings.size() - first)));
}

void EdgeSearch::locate_in_pack(std::span<Crossing> crossings) const {
  const int count = static_cast<int>(crossings.size());
  const auto gather = [&](auto value) {
    return pack_of([&](int l) { return value(crossings[std::min(l, count - 1)]); });
  };
  Points start, along;
  unroll<3>([&](int d) {
    start[d] = gather([&](const Crossing& each) { return each.edge.start[d]; });
    along[d] = gather([&](const Crossing& each) { return each.edge.direction == d; });
  });
  const auto points_at = [&](const Pack& place) {
    return Points{start[0] + place * along[0], start[1] + place * along[1], start[2] + place * along[2]};
  };
  Bracket bracket{gather([](const Crossing& each) { return each.open.place; }),
                  gather([](const Crossing& each) { return each.closed.place; }),
                  gather([](const Crossing& each) { return each.open.level; }),
                  gather([](const Crossing& each) { return each.closed.level; })};
  bracket.shrink([&](const Pack& place) { return level_at(points_at(place)); });
  const Pack places = bracket.root();
  for (int l = 0; l < count; ++l) crossings[l].place = lane(places, l);
  set_normals(crossings, points_at(places), max(bracket.fa, bracket.fb));
}

// From central differences of the level, unless it jumps or has a kink there; or else from a shape's
// triangle.
void EdgeSearch::set_normals(std::span<Crossing> crossings, const Points& points,
                             const Pack& open_level) const {
  constexpr double most_deviation = 1e-3;
  Points rise{Pack(0.), Pack(0.), Pack(0.)};
  Pack deviation = open_level;
  for (int d = 0; d < nodes_.dimension; ++d) {
    Points ahead = points, behind = points;
    ahead[d] += difference_step;
    behind[d] -= difference_step;
    const Pack higher = level_at(ahead), lower = level_at(behind);
    rise[d] = higher - lower;
    deviation = max(deviation, abs(higher + lower));
  }
  const Pack length = sqrt(dot(rise, rise));
  for (int l = 0; l < std::ssize(crossings); ++l) {
    Crossing& crossing = crossings[l];
    const auto in_lane = [&](const Points& packs) {
      return Vec3{lane(packs[0], l), lane(packs[1], l), lane(packs[2], l)};
    };
    crossing.normal = {};
    if (lane(deviation, l) < most_deviation * lane(length, l)) {
      crossing.normal = 1 / lane(length, l) * in_lane(rise);
    } else if (part_.has_shapes()) {
      const int d = crossing.edge.direction;
      const Vec3 facet =
          part_.facet_normal(position_of(in_lane(points)), 2 * crossing_tolerance * nodes_.spacing[d]);
      const double sign = std::copysign(1., facet[d] * (crossing.open.place - crossing.closed.place));
      crossing.normal = direction_of(sign * scaled(facet, nodes_.spacing));
    }
  }
}

}  // namespace panta::geometry

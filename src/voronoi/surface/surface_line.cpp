#include "panta/voronoi/surface/surface_line.hpp"

namespace panta::voronoi {

namespace {

/// A face that lies along the surface is wetted gradually over this depth, so that round-off decides nothing.
constexpr double least_depth = 1e-9;

/// The share of a parallelogram in which a linear function is positive. It has the value `middle` at the
/// centre, and changes by a and b along the edges.
PANTA_INLINE Pack positive_share(const Pack& middle, const Pack& a, const Pack& b) {
  const Pack low = min(abs(a), abs(b)) + model::tiny, high = max(max(abs(a), abs(b)), Pack(least_depth));
  const Pack depth = max(Pack(0.), 0.5 * (low + high) - abs(middle));
  const Pack lesser = select(depth < low, 0.5 * square(depth) / low, depth - 0.5 * low) / high;
  return select(middle > Pack(0.), 1. - lesser, lesser);
}

/// The share of a face in {n·x > offset}.
PANTA_INLINE Pack share_beyond(const Link& link, const Vector<Pack>& n, const Pack& offset) {
  const Pack rise = abs(cross(link.area, n)) + model::tiny;
  return max(Pack(0.), min(Pack(1.), 0.5 + (dot(n, link.to_face) - offset) / rise));
}

/// The area of {n·x > offset} in a polygon, as a fan from a point of the line, and the length of the line.
PANTA_INLINE std::array<Pack, 2> area_beyond(std::span<const Link> links, const Vector<Pack>& n,
                                             const Pack& offset) {
  Pack area(0.), chord(0.);
  for (const Link& link : links) {
    const Pack wetted = share_beyond(link, n, offset);
    area += 0.5 * wetted * dot(link.area, link.to_face - offset * n);
    chord += wetted * dot(link.area, n);
  }
  return {area, chord};
}

/// The length of the line n·x = offset in a polygon, and its middle, by Gauss' theorem for n and n (n × x).
PANTA_INLINE std::pair<Pack, Vector<Pack>> chord_of(std::span<const Link> links, const Vector<Pack>& n,
                                                    const Pack& offset) {
  Pack chord(0.), moment(0.);
  for (const Link& link : links) {
    const Pack wetted = share_beyond(link, n, offset), part = wetted * dot(link.area, n);
    const Pack shift = 0.5 * (1. - wetted) * dot(link.area, n);
    chord += part;
    moment += part * (cross(n, link.to_face) + select(cross(link.area, n) > Pack(0.), shift, -shift));
  }
  const Pack along = moment / (abs(chord) + model::tiny);
  return {abs(chord), offset * n + along * Vector<Pack>{-n.y, n.x}};
}

}  // namespace

PANTA_KERNEL Pack SurfaceLine::share_in(const Vector<Pack>& centre, const Vector<Pack>& edge,
                                        const Vector<Pack>& other_edge) const {
  if (!any(trust > Pack(0.))) return fraction;
  const Pack share = positive_share(dot(normal, centre) - offset, dot(normal, edge), dot(normal, other_edge));
  return select(trust > Pack(0.), fraction + trust * (share - fraction), fraction);
}

/// The lesser of material and void begins in a corner, and its area grows as a power p of its depth, from 1
/// to 2.
PANTA_KERNEL SurfaceLine find_surface_line(const Volumes& volumes, const Vector<Pack>& gradient) {
  constexpr int iterations = 6;
  const Pack fraction = volumes.fraction, steepness = length(gradient);
  const Mask is_cut = fraction > Pack(0.) && fraction < Pack(1.) && steepness > Pack(0.);
  if (!any(is_cut)) return {fraction, {}, {}, {}, {}, {}};
  const Pack sign = select(fraction > Pack(0.5), Pack(-1.), Pack(1.));
  const Vector<Pack> n = (sign / (steepness + model::tiny)) * gradient;
  const Pack wanted = min(fraction, 1. - fraction) * volumes.area;
  Pack corner(0.);
  for (const Link& link : volumes.links)
    corner = max(corner, dot(n, link.to_face) + 0.5 * abs(cross(link.area, n)));
  Pack depth = corner;
  for (int iteration = 0; iteration < iterations; ++iteration) {
    const auto [area, chord] = area_beyond(volumes.links, n, corner - depth);
    const Pack ratio = wanted / area, root = sqrt(ratio);
    const Pack inverse_power = max(Pack(0.5), min(Pack(1.), area / (depth * chord)));
    depth *= select(area > Pack(0.), root + (2. * inverse_power - 1.) * (ratio - root), Pack(1.));
  }
  const auto [chord, middle] = chord_of(volumes.links, n, corner - depth);
  const auto if_cut = [&](const Pack& value) { return select(is_cut, value, Pack(0.)); };
  return {fraction,
          sign * n,
          sign * (corner - depth),
          if_cut(trust_in_direction(fraction, steepness * volumes.width)),
          if_cut(chord),
          {if_cut(middle.x), if_cut(middle.y)}};
}

}  // namespace panta::voronoi

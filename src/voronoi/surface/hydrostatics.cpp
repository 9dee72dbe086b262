#include "panta/voronoi/surface/hydrostatics.hpp"

namespace panta::voronoi {

namespace {

/// The means over a face of the depth beneath a level, and of half its square. Above the level both are 0.
PANTA_INLINE std::array<Pack, 2> mean_depths(const Link& link, const Vector<Pack>& down, const Pack& level) {
  const Pack middle = dot(down, link.to_face) - level, range = abs(cross(link.area, down)) + model::tiny;
  const Pack most = max(middle + 0.5 * range, Pack(0.)), least = max(middle - 0.5 * range, Pack(0.));
  const Pack wetted = min(Pack(1.), most / range);
  return {wetted * 0.5 * (most + least), wetted * (square(most) + most * least + square(least)) * (1. / 6)};
}

}  // namespace

Hydrostatics::Hydrostatics(const Scheme& scheme, const BandMesh& mesh, const Apertures& apertures)
    : apertures_(apertures), levels_(mesh) {
  const Vec2 g{scheme.source.acceleration()[0], scheme.source.acceleration()[1]};
  weight_ = scheme.is_solid() ? 0 : length(g) * scheme.box.unit;
  if (is_needed()) down_ = {Pack(g.x / length(g)), Pack(g.y / length(g))};
}

void Hydrostatics::describe_state(const Volumes& volumes, const Vector<Pack>& pressure_slope) {
  const SurfaceLine line = apertures_.lines[volumes.nodes.items];
  const Mask is_cut = volumes.fraction < Pack(1.);
  Level level{find_surface_line(volumes, down_).offset, Pack(0.), weight_ * volumes.state[mass]};
  for (const Link& link : volumes.links)
    level.centre += mean_depths(link, down_, level.surface)[1] * dot(link.area, down_);
  level.centre = select(is_cut, level.surface + level.centre * volumes.per_content, Pack(0.));
  level.weight *= model::hydrostatic_share(dot(pressure_slope, down_) / level.weight, volumes.fraction,
                                           dot(line.normal, down_));
  levels_.store(volumes.nodes, level);
}

/// A face takes the level of its emptier side. Between full volumes the level cancels.
void Hydrostatics::correct(const Volumes& volumes, std::span<Vector<Pack>> forces,
                           Gradient& residuals) const {
  constexpr double far_above = -10;
  const Level own = levels_[volumes.nodes.items];
  const Pack alpha = volumes.fraction;
  const auto bearing = [&](const Link& link) { return select(link.is_loaded, alpha, link.aperture); };
  std::array<Pack, most_neighbours> centres;
  Pack level_sum(0.), free_sum(model::tiny);
  for (int f = 0; const Link& link : volumes.links) {
    const Level other = levels_[link.nodes];
    const Pack drop = select(link.is_mirror || link.is_open, Pack(0.), dot(link.way, down_)),
               depth = dot(link.to_face, down_);
    const Pack beyond = select(link.fraction > Pack(0.), other.surface + drop, depth);
    const Pack level = select(alpha == link.fraction,
                              select(alpha < Pack(1.), 0.5 * (own.surface + beyond), Pack(far_above)),
                              select(alpha < link.fraction, own.surface, beyond));
    const Pack free = (1. - bearing(link)) * link.length;
    level_sum += free * level, free_sum += free;
    const Mask is_outer = link.is_given || link.ends_skirt;
    centres[f] =
        select(is_outer, depth, other.centre + drop + link.share * (own.centre - other.centre - drop));
    const Pack missing = mean_depths(link, down_, level)[0] - link.aperture * (centres[f] - level);
    const Pack touching = link.aperture / (min(alpha, link.fraction) + model::tiny);
    forces[f++] =
        select(is_outer, Pack(0.), 0.5 * (own.weight + other.weight) * touching * missing) * link.area;
  }
  const Pack level = select(alpha < Pack(1.), own.surface, level_sum / free_sum);
  for (int i = 0; i < 2; ++i) {
    Vector<Pack> rest{};
    rest[i] = alpha * volumes.area * (own.centre - level);
    for (int f = 0; const Link& link : volumes.links)
      rest = rest - (bearing(link) * (centres[f++] - level) * link.area[i]) * link.to_face;
    residuals[i] = residuals[i] - own.weight * volumes.residual(rest);
  }
}

Vector<Pack> Hydrostatics::weight_of_rise(const Volumes& volumes, double span) const {
  Pack surface(0.);
  for (const Link& link : volumes.links) surface += link.aperture * dot(link.area, down_);
  const Pack sinking =
      dot(down_, {volumes.state[momentum], volumes.state[momentum + 1]}) / volumes.state[mass];
  return (-0.5 * square(span) * levels_[volumes.nodes.items].weight * max(surface, Pack(0.)) * sinking) *
         down_;
}

}  // namespace panta::voronoi

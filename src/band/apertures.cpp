#include "panta/band/apertures.hpp"

#include "panta/band/constants.hpp"
#include "panta/model/free_surface.hpp"

namespace panta::band {

namespace {

/// Means over a stretch of the radius, with the weight r^hoops.
struct Ring {
  Ring(const model::Symmetry& symmetry, double radius, double extent) {
    if (!symmetry.is_curved()) return;
    const double variance = square(extent) / 12, r = max(radius, tiny);
    const bool is_shell = symmetry.hoops == 2;
    weight = is_shell ? square(r) + variance : r;
    curvature = (is_shell ? 2 * r : 1) / weight;
    shift = variance * curvature;
    hoop_shift = is_shell ? variance / r : 0;
  }

  double weight = 1, curvature = 0;
  double shift = 0, hoop_shift = 0;  ///< from the middle to the mean, and to that with one power of r less
};

double radius_of(const model::Symmetry& symmetry, const Quad& position) {
  return symmetry.is_curved() ? position[symmetry.radial] : 0;
}

/// That of an open part, which in 1D is a stretch.
double volume_of(const Graph& graph, const Volume& volume, const Part& part) {
  const double radius = radius_of(graph.symmetry, volume.centre + part.centroid);
  return part.measure * Ring(graph.symmetry, radius, part.measure).weight;
}

/// A fraction about an axis has the weight of the radius. This finds the planes that leave that fraction,
/// whose error would otherwise be as large in the curvature as the curvature itself.
void weigh_planes(const Graph& graph, std::span<const double> shares, std::vector<Facet>& facets) {
  const int r = graph.symmetry.radial;
  std::vector<double> planar(shares.begin(), shares.end());
  for (int i = 0; i < graph.filled; ++i) {
    const Volume& volume = graph.volumes[i];
    if (facets[i].trust == 0) continue;
    const double share = shares[i], radius = volume.centre[r] + volume.open.centroid[r];
    const double moment =
        share * (volume.cell->below(facets[i].plane()).centroid[r] - volume.open.centroid[r]);
    const double material = square(share) / (radius * share + moment),
                 rest = square(1 - share) / (radius * (1 - share) - moment);
    planar[i] = material / (material + rest);
  }
  graph.share(planar);
  find_planes(graph, planar, plane_iterations_at_walls, facets);
}

/// The plane of a film and its wall are a pair of areas, whose moment is of the size of the film's volume.
/// Where they lie apart along the wall it is far greater, and the film could not bear it. The surface gives
/// that up.
void limit_moments(const Content& content, const AreaMoments& all, const Quad& wall_area,
                   const Quad& wall_point, AreaMoments& surface) {
  AreaMoments rest{};
  double size = 0;
  for (int d = 0; d < 3; ++d) {
    rest[d + 1] = all[d + 1] - wall_point[d] * wall_area - surface[d + 1];
    size += inner(rest[d + 1], rest[d + 1]);
  }
  const double excess = max(0., 1 - content.widest * content.whole / (sqrt(size) + tiny));
  for (int d = 0; d < 3; ++d) surface[d + 1] += excess * rest[d + 1];
}

Part part_of(const geometry::Moments& moments) { return {quad_of(moments.centroid), moments.measure}; }

}  // namespace

double open_share(const model::Symmetry& symmetry, const Vec3& centre, const Vec3& widths,
                  const geometry::Moments& part) {
  if (!symmetry.is_curved()) return part.measure;
  const int r = symmetry.radial;
  return part.measure * Ring(symmetry, centre[r] + part.centroid[r], part.measure * widths[r]).weight /
         Ring(symmetry, centre[r], widths[r]).weight;
}

double largeness(const Content& content) {
  return ramp(content.volume / (content.whole + tiny), large_fractions);
}

Part Apertures::on_ring(int volume, const Link& link, const Part& part) const {
  Part found{part.centroid - contents[volume].centroid, part.measure};
  const model::Symmetry& symmetry = graph_.symmetry;
  if (!symmetry.is_curved()) return found;
  const int r = symmetry.radial;
  const Ring ring(symmetry, graph_.volumes[volume].centre[r] + part.centroid[r],
                  part.measure * (1 - square(link.normal[r])));
  return {found.centroid + ring.shift * axis(r), ring.weight * part.measure};
}

void Apertures::measure(int i) {
  const Volume& volume = graph_.volumes[i];
  Content& content = contents[i] = {};
  content.whole = volume_of(graph_, volume, Part{Quad{}, volume.size});
  content.whole_after = graph_.moves() ? graph_.size_after(i) : content.whole;
  content.volume = volume.fraction * content.whole;
  content.room_after = volume_of(graph_, volume, volume.open_after);
  const double room = has_void_ ? volume_of(graph_, volume, volume.open) : content.volume;
  content.room = room;
  content.is_new = room == 0 && content.volume == 0;
  content.obstacle = volume.obstacle;
  const bool is_full = room - content.volume <= model::FreeSurface::negligible * content.whole;
  shares_[i] = content.share = content.volume == 0 ? 0 : is_full ? 1 : content.volume / room;
}

/// A pore leaves the faces wet, or a trace of void could close a whole one.
Part Apertures::wetted_part(int i, int face, double share, const Facet& facet) const {
  constexpr double round_off = 1e-13;
  const Part& open = graph_.links_of(i)[face].open;
  if (share == 1 || open.measure == 0) return open;
  Part wet{open.centroid, share * open.measure};
  if (facet.trust > 0) {
    Part below = part_of(graph_.volumes[i].cell->wetted(face, facet.plane()));
    below.measure = min(below.measure, open.measure);
    wet = between(wet, below, facet.trust);
  }
  const double dry = open.measure - wet.measure, most_dry = open.measure * (1 - share) / widest_pore;
  if (dry < round_off * open.measure) return open;
  return dry > most_dry ? between(open, wet, most_dry / dry) : wet;
}

void Apertures::find_plain_volumes() {
  fractions_.resize(graph_.size());
  for (int i = 0; i < graph_.own; ++i)
    fractions_[i] = graph_.volumes[i].obstacle == none ? graph_.volumes[i].fraction : 0;
  graph_.share(fractions_);
  is_plain_.assign(graph_.own, 0);
  const auto is_full = [&](const Link& link) { return link.other != none && fractions_[link.other] == 1; };
  for (int i = 0; graph_.has_boxes && i < graph_.filled; ++i)
    is_plain_[i] = fractions_[i] == 1 && std::ranges::all_of(graph_.links_of(i), is_full) ? 1 : 0;
}

void Apertures::locate(int i) {
  const Volume& volume = graph_.volumes[i];
  Content& content = contents[i];
  content.centroid = volume.open.centroid;
  if (const Facet& facet = facets[i]; facet.trust > 0)
    content.centroid +=
        facet.trust * (quad_of(volume.cell->below(facet.plane()).centroid) - content.centroid);
  const int r = graph_.symmetry.radial;
  double extent = graph_.dimension == 1 ? content.share * volume.open.measure : 0;
  for (int face = 0; face < volume.faces; ++face) {
    const Part& wet = wetted[graph_.first_link(i) + face] = wetted_part(i, face, shares_[i], facets[i]);
    if (r >= 0) extent = max(extent, wet.measure * (1 - square(graph_.links_of(i)[face].normal[r])));
  }
  if (r < 0) return;
  const double radius = volume.centre[r] + content.centroid[r];
  const Ring ring(graph_.symmetry, radius, min(extent, 2 * radius));
  content.centroid[r] += ring.shift;
  // A thread on the axis would be too stiff for the step.
  const double most =
      widest_aperture * Ring(graph_.symmetry, volume.centre[r], 2 * volume.reach[r]).curvature;
  content.curvature = min(ring.curvature, most);
  content.hoop_offset = ring.hoop_shift - ring.shift;
}

/// Two volumes touch where both are wet. Where one surface runs through both, they take the mean.
void Apertures::meet(int i) {
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
    const Link& link = graph_.links[l];
    Part wet = wetted[l];
    Aperture& aperture = apertures[l] = {};
    aperture.wetted = link.open.measure > 0 ? wet.measure / link.open.measure : shares_[i];
    if (link.other != none) {
      const Part& other = wetted[graph_.twin_of(link)];
      const double own_dry = link.open.measure - wet.measure, other_dry = link.open.measure - other.measure;
      if (other_dry > 0)
        wet.centroid += other_dry / (own_dry + other_dry) * (link.way + other.centroid - wet.centroid);
      const double difference = abs(own_dry - other_dry), misfit = difference / link.whole;
      if (shares_[link.other] > 0) contents[i].misfit = max(contents[i].misfit, misfit);
      const Facet &facet = facets[i], &beyond = facets[link.other];
      const double continuity = facet.trust * beyond.trust * (1 - ramp(misfit, misfits)) *
                                ramp(inner(facet.normal, beyond.normal), aligned_cosines);
      wet.measure = min(wet.measure, other.measure) + continuity * difference / 2;
      aperture.way = link.way + (contents[link.other].centroid - contents[i].centroid);
    } else if (link.outer != none && graph_.outers[link.outer].kind == Outer::Kind::state) {
      wet.measure = min(wet.measure, graph_.outers[link.outer].fraction * link.open.measure);
    }
    const Part found = on_ring(i, link, wet);
    aperture.offset = found.centroid;
    aperture.area = aperture.touching = found.measure;
    aperture.is_whole = wet.measure == link.open.measure;
    if (wet.measure > 0 && graph_.is_open(link))
      contents[i].open_axes |= 1 << graph_.outers[link.outer].side() / 2;
  }
}

void Apertures::meet_plainly(int i) {
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
    const Link& link = graph_.links[l];
    const auto [offset, area] = on_ring(i, link, link.open);
    apertures[l] = {offset, link.way + (contents[link.other].centroid - contents[i].centroid), area, area, 1,
                    true};
  }
  contents[i].widest = widest_aperture;
}

/// The area with which a fragment lies on a wall that its plane misses. If it touches nothing along the
/// normal, it may lie anywhere, and nothing else would stop it.
double Apertures::detached_area(int i, const Quad& normal) const {
  double held = 0;
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l)
    held += apertures[l].touching * square(inner(normal, graph_.links[l].normal));
  return max(0., contents[i].volume / (2 * length(graph_.volumes[i].reach * normal)) - 2 * held);
}

void Apertures::lay_on_sides(int i) {
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
    const Link& link = graph_.links[l];
    Aperture& aperture = apertures[l];
    if (link.outer == none || !graph_.outers[link.outer].is_wall() || aperture.is_whole) continue;
    const double added =
        min(detached_area(i, link.normal), on_ring(i, link, link.open).measure - aperture.area);
    if (!(added > 0)) continue;
    aperture.offset *= aperture.area / (aperture.area + added);
    aperture.touching = aperture.area += added;
  }
}

/// As a share of the link, over the width of the volume in which it would be full.
double Apertures::widest_supported(int i) const {
  double widest = graph_.volumes[i].fraction;
  for (int l = graph_.first_link(i); widest < 1 && l < graph_.end_link(i); ++l) {
    const Link& link = graph_.links[l];
    if (link.other == none || apertures[l].area == 0) continue;
    const double wet = min(wetted[l].measure, wetted[graph_.twin_of(link)].measure);
    widest = max(widest, largeness(contents[link.other]) * wet / link.whole);
  }
  return widest_aperture * widest;
}

double Apertures::isolation_of(int i) const {
  double support = largeness(contents[i]);
  for (int l = graph_.first_link(i); support < 1 && l < graph_.end_link(i); ++l) {
    const int j = graph_.links[l].other;
    if (j == none || apertures[l].area == 0) continue;
    const double reach = apertures[l].area * graph_.volumes[i].width / contents[i].volume;
    support = max(support, min(1., reach) * largeness(contents[j]));
  }
  return 1 - support;
}

/// A small volume with no large neighbour would be too stiff for the step. Beside a wall, what its faces lose
/// counts as wall on both sides.
void Apertures::narrow(int i) {
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
    const Link& link = graph_.links[l];
    Aperture& aperture = apertures[l];
    const double most = min(contents[i].widest, link.other != none ? contents[link.other].widest : 1);
    if (most < 1 && aperture.area > 0) {
      const double radius =
          radius_of(graph_.symmetry, graph_.volumes[i].centre + contents[i].centroid + aperture.offset);
      const double narrowed = most * link.whole * graph_.symmetry.area(radius);
      aperture.is_whole = aperture.is_whole && aperture.area <= narrowed;
      if (int& obstacle = graph_.volumes[i].obstacle; aperture.area > narrowed && link.other != none)
        obstacle = std::max(obstacle, contents[link.other].obstacle);
      aperture.area = min(aperture.area, narrowed);
    }
    if (link.outer == none) continue;
    Outer& outer = graph_.outers[link.outer];
    outer.offset = aperture.offset;
    outer.area = aperture.area;
  }
}

double Apertures::covered_area(int i, int l) const {
  const Link& link = graph_.links[l];
  const bool is_wall =
      link.other != none
          ? contents[i].obstacle != none || contents[link.other].obstacle != none
          : graph_.volumes[i].obstacle != none && (link.outer == none || contents[i].share == 1);
  return is_wall ? apertures[l].touching : apertures[l].area;
}

void Apertures::flatten(int i) {
  constexpr double least_cosine = 0.25;
  contents[i].flat_axes = contents[i].open_axes;
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
    const Link& link = graph_.links[l];
    if (link.other == none || apertures[l].area == 0 || contents[link.other].open_axes == 0) continue;
    for (int d = 0; d < graph_.dimension; ++d) {
      if (abs(link.normal[d]) > least_cosine)
        contents[i].flat_axes |= contents[link.other].open_axes & 1 << d;
    }
  }
}

/// B_ab
Apertures::Moments Apertures::close(int i) const {
  const Content& content = contents[i];
  const int count = graph_.dimension + 1;
  Moments moments{};
  const auto add = [&](const Quad& area, const Quad& offset) {
    const std::array shapes{1., offset[0], offset[1], offset[2]};
    for (int a = 0; a < count; ++a) {
      for (int b = 0; b < count; ++b) moments[a][b] += shapes[a] * shapes[b] * area;
    }
  };
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
    if (apertures[l].area > 0) add(-apertures[l].area * graph_.links[l].normal, apertures[l].offset);
  }
  if (const int r = graph_.symmetry.radial; r >= 0)
    add(content.volume * content.curvature * axis(r), content.hoop_offset * axis(r));
  for (int d = 0; d < graph_.dimension; ++d) {
    moments[0][d + 1] += content.volume * axis(d);
    moments[d + 1][0] += content.volume * axis(d);
  }
  return moments;
}

/// The centroid of a plane with these moments, and for any other shape a point within the volume.
Quad Apertures::point_of(int i, const AreaMoments& moments) const {
  const Quad reach = (graph_.has_boxes ? 1 : 2) * graph_.volumes[i].reach;  // a polygon is lopsided
  const Quad& centroid = contents[i].centroid;
  Quad point{};
  double size = 0;
  for (int d = 0; d < graph_.dimension; ++d) {
    point[d] = inner(moments[0], moments[d + 1]);
    size += inner(moments[d + 1], moments[d + 1]);
  }
  point /= max(inner(moments[0], moments[0]), size / (4 * inner(reach, reach))) + tiny;
  return greater(-reach, lesser(centroid + point, reach)) - centroid;
}

bool Apertures::is_bounded(int i) const {
  const auto meets_void = [&](const Link& link) {
    return link.other != none ? shares_[link.other] < 1
                              : link.outer == none || graph_.outers[link.outer].fraction < 1;
  };
  return graph_.volumes[i].fraction < 1 || graph_.volumes[i].obstacle != none ||
         std::ranges::any_of(graph_.links_of(i), meets_void);
}

/// The plane, and where the volume is wet but the one beyond is dry.
AreaMoments Apertures::surface_beside_wall(int i) const {
  const Facet& facet = facets[i];
  const double weight =
      graph_.symmetry.area(radius_of(graph_.symmetry, graph_.volumes[i].centre + facet.centroid));
  AreaMoments surface{};
  Quad wall{}, own_wall{};
  add_area(facet.trust * weight * facet.area * facet.normal, facet.centroid - contents[i].centroid, surface);
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
    const Link& link = graph_.links[l];
    const Part own = on_ring(i, link, wetted[l]);
    add_area(own.measure * link.normal, own.centroid, surface);
    const double covered = link.other != none ? covered_area(i, l) : apertures[l].touching;
    add_area(-covered * link.normal, apertures[l].offset, surface);
    wall -= link.open.measure * link.normal;
    own_wall -= wetted[l].measure * link.normal;
  }
  if (facet.trust == 0 || length(wall) == 0) return surface;
  wall /= length(wall);
  own_wall -= facet.trust * facet.area * facet.normal;
  surface[0] -= max(0., detached_area(i, wall) - 2 * weight * inner(own_wall, wall)) * wall;
  return surface;
}

// A film between a wall and the void would vibrate too fast for the step. So a part of the wall, and as much
// of the surface, act through the slope of the pressure only, which bears the film's weight.
void Apertures::add_closure(int i) {
  const Volume& volume = graph_.volumes[i];
  const Content& content = contents[i];
  const int count = graph_.dimension + 1;
  const Moments all = close(i);
  contents[i].closure = static_cast<int>(closures.size());
  Closure& closure = closures.emplace_back(Closure{i});
  AreaMoments rest = all[0];
  Quad slack{}, wall_area{}, wall_point{};
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
    const Link& link = graph_.links[l];
    if (link.outer == none || !graph_.outers[link.outer].is_wall() || content.share == 1) continue;
    const Quad area = (apertures[l].touching - apertures[l].area) * link.normal;
    add_area(-area, apertures[l].offset, rest);
    slack += area;
  }
  if (has_void_) closure.surface = volume.obstacle == none ? rest : surface_beside_wall(i);
  closure.surface_point = point_of(i, closure.surface);
  if (volume.obstacle != none) {
    for (int b = 0; b < count; ++b) rest[b] -= closure.surface[b];
    const double wet = length(rest[0]);
    const Quad normal = rest[0] / (wet + tiny);
    const double needed = std::lerp(length(all[0][0]), max(0., inner(all[0][0], normal)), content.isolation);
    const double area = min(wet, needed + content.volume / volume.width);
    wall_area = area * normal;
    wall_point = point_of(i, rest);
    slack += rest[0] - wall_area;
    closure.wall = static_cast<int>(graph_.outers.size());
    graph_.outers.push_back({.volume = i, .normal = normal, .offset = wall_point, .area = area});
  }
  add_area(slack, closure.surface_point, closure.surface);
  if (closure.wall != none) limit_moments(content, all[0], wall_area, wall_point, closure.surface);

  const std::array on_wall{1., wall_point[0], wall_point[1], wall_point[2]};
  for (int a = 0; a < (is_fluid_ ? count : 1); ++a) {
    for (int b = 0; b < count; ++b) {
      const Quad of_surface =
          a == 0 || b == 0 ? closure.surface[a + b] : closure.surface_point[a - 1] * closure.surface[b];
      closure.pressure[a][b] = all[a][b] - on_wall[a] * on_wall[b] * wall_area - of_surface;
    }
  }

  Quad held = greater(wall_area, -wall_area);
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l)
    held += apertures[l].area * graph_.links[l].normal * graph_.links[l].normal;
  // What fills a crevice touches its walls, though their areas cancel.
  const bool may_be_loose = has_void_ && (content.share < 1 || volume.obstacle == none);
  for (int d = 0; may_be_loose && d < graph_.dimension; ++d)
    closure.detachment[d] = max(0., 1 - 4 * volume.reach[d] * held[d] / content.volume);
}

PANTA_KERNEL void Apertures::find_shares() {
  contents.resize(graph_.size());
  shares_.resize(graph_.size());
  for (int i = 0; i < graph_.own; ++i) measure(i);
}

PANTA_KERNEL void Apertures::find_surface() {
  graph_.share(shares_);
  // Without void a link toward an empty volume is a wall, whatever the obstacle's shape says.
  for (int l = 0; !has_void_ && l < graph_.first_link(graph_.own); ++l) {
    Link& link = graph_.links[l];
    if (shares_[l / graph_.degree] == 0 || (link.other != none && shares_[link.other] == 0))
      link.open.measure = 0;
  }
  find_plain_volumes();
  const int iterations = !has_void_ ? 0 : has_obstacles_ ? plane_iterations_at_walls : plane_iterations;
  find_planes(graph_, shares_, iterations, facets);
  if (has_joints) follow_common_surface(iterations);
  if (has_void_ && sticky_obstacles != 0) keep_on_sticky_walls();
  if (weighs_planes) weigh_planes(graph_, shares_, facets);

  wetted.resize(graph_.links.size());
  apertures.resize(graph_.links.size());
  std::fill(wetted.begin() + graph_.first_link(graph_.filled), wetted.end(), Part{});
  std::fill(apertures.begin() + graph_.first_link(graph_.filled), apertures.end(), Aperture{});
  for (int i = 0; i < graph_.filled; ++i) locate(i);
  graph_.share(wetted);
  graph_.share(contents);
}

PANTA_KERNEL void Apertures::find_apertures() {
  for (int i = 0; i < graph_.filled; ++i) {
    if (is_plain(i)) {
      meet_plainly(i);
      continue;
    }
    meet(i);
    contents[i].widest = widest_supported(i);
    contents[i].isolation = isolation_of(i);
  }
  graph_.share(contents);
  closures.clear();
  const bool has_open_sides =
      std::ranges::any_of(contents, [](const Content& content) { return content.open_axes != 0; });
  for (int i = 0; i < graph_.filled; ++i) {
    if (facets[i].trust > 0) lay_on_sides(i);
    if (!is_plain(i)) narrow(i);
    if (has_open_sides) flatten(i);
    if (is_plain(i)) continue;
    if (is_bounded(i) || (is_fluid_ && !graph_.has_boxes)) add_closure(i);
  }
  graph_.share(contents);
}

}  // namespace panta::band

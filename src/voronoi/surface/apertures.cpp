#include "panta/voronoi/surface/apertures.hpp"

namespace panta::voronoi {

/// By Gauss' theorem. The three neighbours of a triangle are too few, so it averages with their gradients.
void Apertures::find_gradients(Rows& fractions) {
  const auto at = [](const Rows& rows, int node) { return Vec2{rows[node][0], rows[node][1]}; };
  const auto put = [](const Vec2& value, double* row) { row[0] = value.x, row[1] = value.y; };
  mesh_.share(fractions);
  plain_gradients_.assign_zeros(mesh_.size());
  for (int node = 1; node < mesh_.own_end(); ++node) {
    Vec2 sum{};
    for (const BandMesh::Face& face : mesh_.faces(node))
      sum += (*fractions[face.node] - *fractions[node]) * face.geometry.area;
    put((0.5 / mesh_.nodes[node].area) * sum, plain_gradients_[node]);
  }
  mesh_.share(plain_gradients_);
  gradients = plain_gradients_;
  if (!scheme_.is_dg) return;
  for (int node = 1; node < mesh_.own_end(); ++node) {
    Vec2 sum = 3. * at(plain_gradients_, node);
    for (const BandMesh::Face& face : mesh_.faces(node)) sum += at(plain_gradients_, face.node);
    put((1. / 6) * sum, gradients[node]);
  }
  mesh_.share(gradients);
}

void Apertures::draw_lines() {
  for (const Volumes& volumes : band_.batches) {
    Vector<Pack> gradient;
    gather(gradients, volumes.nodes, &gradient.x);
    lines.store(volumes.nodes, find_surface_line(volumes, gradient));
  }
  lines.share();
}

/// Turns each gradient so that its line runs through the middles of the neighbours' lines (Swartz, Math.
/// Comp. 52, 1989). On a plane surface each such turn squares the error. Lines at a large angle belong to
/// another surface.
PANTA_KERNEL void Apertures::align_gradients(const Volumes& volumes) {
  constexpr std::array alike{0.7, 0.85};  // cosines
  constexpr double most_turn = 0.5, least_spread = 1e-6;
  const SurfaceLine own = lines[volumes.nodes.items];
  if (!any(own.trust > Pack(0.))) return;
  Pack rise(0.), spread = least_spread * volumes.area * volumes.width;
  for (const Link& link : volumes.links) {
    const SurfaceLine other = lines[link.nodes];
    const Pack weight =
        other.trust * other.length * model::ramp(dot(own.normal, other.normal), alike[0], alike[1]);
    const Vector<Pack> way = link.way + other.middle - own.middle;
    const Pack along = cross(own.normal, way),
               counted = select(link.is_mirror || link.is_open, Pack(0.), weight * along);
    rise += counted * dot(own.normal, way);
    spread += counted * along;
  }
  const Pack turn =
      select(own.trust > Pack(0.), max(Pack(-most_turn), min(Pack(most_turn), -rise / spread)), Pack(0.));
  Vector<Pack> gradient;
  gather(gradients, volumes.nodes, &gradient.x);
  gradient = (1. / sqrt(1. + square(turn))) * (gradient + turn * Vector<Pack>{-gradient.y, gradient.x});
  scatter(&gradient.x, volumes.nodes, gradients);
}

PANTA_KERNEL void Apertures::open_faces(Volumes& volumes) const {
  const SurfaceLine own = lines[volumes.nodes.items];
  for (Link& link : volumes.links) {
    const SurfaceLine other = lines[link.nodes];
    const Pack wetted = own.share_on(link), facing = other.share_on(link, Pack(-1.) * link.way);
    link.fraction = other.fraction;
    const model::Aperture aperture = model::aperture_between(
        {own.fraction, other.fraction}, {wetted, select(link.is_mirror || link.is_open, wetted, facing)},
        scheme_.is_solid());
    link.aperture = select(link.is_loaded, Pack(0.), aperture.open);
    link.damped = select(link.is_loaded, Pack(0.), aperture.damped);
    link.lever = (link.aperture * link.length / (length(link.way) + model::tiny)) * link.way;
  }
}

/// Among full neighbours M is about 2V I. Its eigenvalues are raised to a share of 2αV, which a volume with
/// neighbours on one side only still has.
PANTA_KERNEL void Apertures::invert_moments(Volumes& volumes) const {
  const double least_share = scheme_.is_dg ? 0.125 : 0.25;
  const Pack least = 2 * least_share * volumes.fraction * volumes.area + model::tiny;
  SymmetricMatrix m{};
  for (const Link& link : volumes.links)
    m = {m.xx + link.lever.x * link.way.x, m.xy + link.lever.x * link.way.y,
         m.yy + link.lever.y * link.way.y};
  const Pack mean = 0.5 * (m.xx + m.yy), gap = 0.5 * (m.xx - m.yy), spread = sqrt(square(gap) + square(m.xy));
  const Pack cosine = gap / (spread + model::tiny),
             sine = m.xy / (spread + model::tiny);  // of twice the angle
  const auto function_of = [&](auto function) {
    const Pack high = function(mean + spread), low = function(mean - spread);
    const Pack middle = 0.5 * (high + low), half = 0.5 * (high - low);
    return SymmetricMatrix{middle + half * cosine, half * sine, middle - half * cosine};
  };
  volumes.inverse = function_of([&](const Pack& value) { return 1. / max(value, least); });
  volumes.looseness = function_of([&](const Pack& value) { return max(Pack(0.), 1. - value / least); });
}

void Apertures::run(Rows& fractions) {
  constexpr int alignments = 2;
  find_gradients(fractions);
  lines.clear();
  draw_lines();
  for (int turn = 0; turn < alignments; ++turn) {
    for (const Volumes& volumes : band_.batches) align_gradients(volumes);
    draw_lines();
  }
  mesh_.share(gradients);
  for (Volumes& volumes : band_.batches) {
    open_faces(volumes);
    invert_moments(volumes);
  }
}

}  // namespace panta::voronoi

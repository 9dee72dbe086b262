#include "panta/voronoi/surface/surface_loads.hpp"

namespace panta::voronoi {

LinkLoad SurfaceLoads::load_on(const Volumes& volumes, int face, double time) const {
  const Link& link = volumes.links[face];
  const Pack bare = volumes.fraction - link.aperture;
  const Mask is_bare = abs(bare) > model::FreeSurface::negligible * volumes.fraction;
  Pack pressure(0.);
  Triple given{};
  PerLane<bool> is_heated{};
  for (int l = 0; l < lane_count; ++l) {
    const std::span faces = mesh_.faces(volumes.nodes[l]);
    if (face >= std::ssize(faces)) continue;
    const int side = faces[face].side;
    is_heated[l] = side >= 0 && scheme_.setup.boundaries[side].temperature;
    const auto position = [&] { return mesh_.position_of(volumes.nodes[l], faces[face]); };
    if (is_heated[l] || link.is_loaded.get(l)) values_.read_load(side, position(), time, given, l);
    if (is_bare.get(l) && !link.is_loaded.get(l))
      lane(pressure, l) = values_.surface_pressure(position(), time);
  }

  LinkLoad load{{}, given[0], lanes_where([&](int l) { return is_heated[l]; })};
  const Pack outward = link.normal.x + link.normal.y;  // of a side, whose normal is along an axis
  Triple traction;
  unroll<3>([&](int i) { traction[i] = select(link.is_loaded, outward * given[i], Pack(0.)); });
  if (!scheme_.set.has_distortion) {
    pressure += dot(link.normal, {traction[0], traction[1]});
    traction = {};
  }
  unroll<2>([&](int i) { traction[i] += pressure * link.normal[i]; });
  unroll<3>([&](int i) { load.force[i] = bare * link.length * traction[i]; });
  return load;
}

void SurfaceLoads::run(double time, BandState& band) const {
  band.loads.resize(band.links.size());
  for (Volumes& volumes : band.batches) {
    Pack push(0.), bare(model::tiny);
    for (int face = 0; face < std::ssize(volumes.links); ++face) {
      const Link& link = volumes.links[face];
      const Triple& force = (band.loads[volumes.first_link + face] = load_on(volumes, face, time)).force;
      push += dot(link.normal, {force[0], force[1]});
      bare += (volumes.fraction - link.aperture) * link.length;
    }
    // Only a loose volume needs it, and most of that one's outline is bare.
    volumes.outer_pressure = select(bare > 0.25 * volumes.fraction * volumes.width, push / bare, Pack(0.));
  }
}

}  // namespace panta::voronoi

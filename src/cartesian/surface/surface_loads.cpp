#include "panta/cartesian/surface/surface_loads.hpp"

namespace panta::cartesian {
namespace {

Vec3 centre_of(int side) {
  Vec3 offset{0.5, 0.5, 0.5};
  offset[side / 2] = side % 2;
  return offset;
}

}  // namespace

SurfaceLoads::SurfaceLoads(const Scheme& scheme, Boundaries& boundaries, BandNodes& nodes,
                           const LagrangianStep& step)
    : scheme_(scheme), boundaries_(boundaries), nodes_(nodes), step_(step) {}

Pack SurfaceLoads::void_pressure(int batch, int side, const Mask& lanes, double time) const {
  return boundaries_.surface_pressure(nodes_.mesh.site(batch, side, lanes), centre_of(side), time);
}

void SurfaceLoads::load_face(int batch, int side, double time) {
  const int d = side / 2, end = side % 2;
  const BandNode& node = nodes_[batch];
  const Pack area = nodes_.mesh.times_area(batch, side, node.fraction);
  const Pack bare = area - node.stencils[d].apertures[end] - nodes_.loads(batch)->along[d].bearing[end];
  // Near an axis a volume can be loose although its small inner face is covered.
  const Mask is_bare = abs(bare) > model::FreeSurface::negligible * area ||
                       (Mask(nodes_.mesh.is_radial(d)) && node.fraction > Pack(0.) &&
                        node.stencils[d].looseness(node.fraction, Pack(0.)) > Pack(0.));
  if (!any(is_bare)) return;
  const Mask on_side = is_bare && nodes_.mesh.side(batch, side).is_open &&
                       Mask(scheme_.boundary_type(side) == model::BoundaryType::traction);
  const Pack pressure = void_pressure(batch, side, is_bare && !on_side, time);
  Load load{batch, side, {}};
  if (any(on_side))
    load.force = boundaries_.load(nodes_.mesh.site(batch, side, on_side), centre_of(side), time);
  load.force[d] += pressure;

  ContactLoads::Along& along = nodes_.loads_to_add_to(batch).along[d];
  along.outer_pressure += 0.5 * load.force[d];
  for (int i = 0; i < scheme_.set.components(); ++i) {
    load.force[i] *= i == d || scheme_.set.has_distortion ? bare : Pack(0.);
    along.forces[i][end] += load.force[i];
  }
  loads_.push_back(load);
}

void SurfaceLoads::push(double time) {
  loads_.clear();
  for (const int batch : nodes_.filled) {
    for (int side = 0; batch < nodes_.mesh.first_given() && side < 2 * scheme_.dimension; ++side)
      load_face(batch, side, time);
  }
}

void SurfaceLoads::work() {
  for (const Load& load : loads_) {
    const LagrangianStep::Work& work = step_.work()[load.batch];
    const int d = load.side / 2, end = load.side % 2;
    Pack& power = nodes_.loads_to_add_to(load.batch).along[d].power[end];
    for (int i = 0; i < scheme_.set.components(); ++i)
      power += load.force[i] * (work.velocity[i] + 0.5 * outward(end) * work.along[d].slope[i]);
  }
}

}  // namespace panta::cartesian

#include "panta/cartesian/surface/apertures.hpp"

#include "panta/cartesian/surface/surface_plane.hpp"

namespace panta::cartesian {

PANTA_KERNEL void Apertures::find_differences(int batch) {
  work_[batch].differences = {};
  work_[batch].wetted = {};
  for (int d = 0; d < scheme_.dimension; ++d) {
    const Line alpha = nodes_.line(batch, d, nodes_[batch].fraction);
    work_[batch].differences[d] = 0.5 * (alpha.above - alpha.below);
  }
}

/// Youngs' gradient: each difference is averaged with those beside it.
PANTA_KERNEL BandVector Apertures::gradient_in(int batch) const {
  const int dimension = scheme_.dimension;
  const double beside = dimension == 3 ? 0.2 : 0.25;
  BandVector gradient = work_[batch].differences;
  for (int across = 0; across < dimension; ++across) {
    const Neighbours around = work_.neighbours(batch, across);
    for (int d = 0; d < dimension; ++d) {
      if (d == across) continue;
      const Line others = around.line(work_[batch].differences[d]);
      gradient[d] += beside * (others.below + others.above - 2. * others.own);
    }
  }
  return gradient;
}

void Apertures::find_wetted(int batch) {
  BandNode& node = nodes_[batch];
  Work& work = work_[batch];
  node.gradient = {};
  work.wetted.fill({node.fraction, node.fraction});
  if (!any(node.fraction > Pack(0.) && node.fraction < Pack(1.))) return;
  node.gradient = scheme_.has_contacts ? work.gradient : gradient_in(batch);
  const SurfacePlane plane(node.fraction, node.gradient);
  for (int side = 0; side < 2 * scheme_.dimension; ++side)
    work.wetted[side / 2][side % 2] = plane.share_in_slab(side, Pack(0.));
}

PANTA_KERNEL void Apertures::find_apertures(int batch) {
  BandNode& node = nodes_[batch];
  for (int d = 0; d < scheme_.dimension; ++d) {
    const Neighbours around = nodes_.neighbours(batch, d);
    const Line alpha = around.line(node.fraction);
    const Ends& wetted = work_[batch].wetted[d];
    unroll<2>([&](int end) {
      const Pack facing = select(nodes_.mesh.side(batch, 2 * d + end).is_own(), wetted[end],
                                 work_.beyond(batch, 2 * d + end, wetted[1 - end]));
      model::Aperture aperture =
          model::aperture_between({alpha.own, alpha.beyond(end)}, {wetted[end], facing}, scheme_.is_solid());
      if (scheme_.setup.bodies.size() > 1) {
        const Pack beyond = around.line(node.void_fraction).beyond(end);
        aperture = model::aperture_among_bodies(aperture, {alpha.own, alpha.beyond(end)},
                                                {node.void_fraction, beyond});
      }
      if (const config::Boundary& given = scheme_.setup.boundaries[2 * d + end];
          given.rigid || given.type == model::BoundaryType::traction) {  // there a contact or a load acts
        const Mask is_outer = nodes_.mesh.side(batch, 2 * d + end).is_boundary();
        aperture = {select(is_outer, Pack(0.), aperture.open), select(is_outer, Pack(0.), aperture.damped)};
      }
      node.stencils[d].apertures[end] = aperture.open;
      node.stencils[d].damped[end] = aperture.damped;
    });
  }
}

void Apertures::run() {
  places_.resize(nodes_.mesh.batches());
  std::iota(places_.begin(), places_.end(), 0);
  work_.fit(places_.size());
  nodes_.share(
      [](BandNode& node, int /*d*/) { return parts_of(node.fraction, node.void_fraction, node.is_bulk); });
  for (int batch = nodes_.mesh.first_own(); batch < nodes_.mesh.batches(); ++batch) find_differences(batch);
  work_.share([](Work& work, int /*d*/) { return parts_of(work.differences); });
  if (scheme_.has_contacts) {
    for (int batch = nodes_.mesh.first_own(); batch < nodes_.mesh.batches(); ++batch)
      work_[batch].gradient = gradient_in(batch);
    work_.share([](Work& work, int /*d*/) { return parts_of(work.gradient); });
  }
  work_.share([](Work& work, int d) { return parts_of(work.wetted[d]); },
              nodes_.border_first([&](int batch) { find_wetted(batch); }));
  for (const int batch : nodes_.filled) find_apertures(batch);
}

}  // namespace panta::cartesian

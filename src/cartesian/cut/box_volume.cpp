#include "panta/cartesian/cut/box_volume.hpp"

#include <numeric>

namespace panta::cartesian {

WholeBox::WholeBox(const Geometry& lattice)
    : lower(band::quad_of(lattice.lower)), shape(lattice.dimension, lattice.spacing) {
  const std::span widths = std::span(lattice.spacing).first(lattice.dimension);
  const double size = std::accumulate(widths.begin(), widths.end(), 1., std::multiplies());
  for (int d = lattice.dimension; d < 3; ++d) lower[d] = 0;
  volume = {.reach = 0.5 * band::quad_of(lattice.spacing),
            .open = {band::Quad{}, size},
            .open_after = {band::Quad{}, size},
            .cell = &shape,
            .size = size,
            .width = std::ranges::min(widths),
            .faces = 2 * lattice.dimension};
  for (int side = 0; side < volume.faces; ++side) {
    const int d = side / 2;
    const band::Quad normal = (side % 2 == 0 ? -1. : 1.) * band::axis(d);
    const double area = size / widths[d];
    links[side] = {normal,  widths[d] * normal, {0.5 * widths[d] * normal, area}, area, area, band::none,
                   side ^ 1};
  }
}

void WholeBox::describe(const Geometry& lattice, band::Graph& graph) const {
  graph.dimension = lattice.dimension;
  graph.symmetry = lattice.symmetry;
  graph.degree = volume.faces;
  graph.lower = lower;
  graph.least_width = volume.width;
  for (int d = 0; d < lattice.dimension; ++d) graph.scales[d] = volume.width / lattice.spacing[d];
}

/// Two boxes are joined where both leave the same part of their face open.
void cut_box(const OpenBoxes& boxes, const geometry::OpenBox& own,
             FunctionRef<const geometry::OpenBox*(int)> beside, bool is_after, band::Volume& volume,
             band::Link* links) {
  (is_after ? volume.open_after : volume.open) = {band::quad_of(own.volume.centroid),
                                                  own.volume.measure * volume.size};
  if (volume.obstacle == band::none) volume.obstacle = own.obstacle;
  for (int side = 0; side < volume.faces; ++side) {
    const geometry::OpenBox* beyond = beside(side);
    const geometry::OpenBox& other = beyond != nullptr ? *beyond : own;
    if (boxes.is_whole(own) && boxes.is_whole(other)) continue;
    band::Link& link = links[side];
    const int facing = beyond != nullptr ? side ^ 1 : side;
    const bool is_own = own.faces[side].measure <= other.faces[facing].measure;
    const geometry::Moments& face = is_own ? own.faces[side] : other.faces[facing];
    const double area = (own.joints[side] & other.joints[facing]) != 0 ? face.measure * link.whole : 0;
    if (area < link.whole && volume.obstacle == band::none) volume.obstacle = other.obstacle;
    if (is_after) link.open_after = area;
    if (is_after) continue;
    link.open.measure = area;
    if (area > 0 && area < link.whole)
      link.open.centroid = band::quad_of(face.centroid) + (is_own ? band::Quad{} : link.way);
  }
}

}  // namespace panta::cartesian

// A solid has a corner where it is bonded to another, or to an obstacle. One plane would round that off and
// so cut a notch, which grows into a crack under a load. These corrections of the planes prevent it.
#include "panta/band/apertures.hpp"
#include "panta/band/constants.hpp"
#include "panta/model/free_surface.hpp"

namespace panta::band {

/// Joined bodies have one surface, which the planes of each follow as far as it fills the volume alone.
void Apertures::follow_common_surface(int iterations) {
  // A graph may hold further empty volumes, which depend on the ranks. Those that another rank lacks arrive
  // as 0.
  const auto borders_material = [&](int i) {
    return i < graph_.filled || std::ranges::any_of(graph_.links_of(i), [&](const Link& link) {
             return link.other != none && shares_[link.other] > 0;
           });
  };
  joint_shares_.resize(graph_.size());
  for (int i = 0; i < graph_.own; ++i) {
    const double share = shares_[i] + contents[i].joined;
    joint_shares_[i] = !borders_material(i)                         ? 0
                       : share > 1 - model::FreeSurface::negligible ? 1
                                                                    : max(share, tiny);
  }
  graph_.share(joint_shares_);
  for (double& share : joint_shares_) share = share == 0 ? unknown_share : share == tiny ? 0 : share;
  find_planes(graph_, joint_shares_, iterations, joint_facets_);
  wetted_jointly.resize(graph_.links.size());
  for (int i = 0; i < graph_.own; ++i) {
    for (int face = 0; face < graph_.volumes[i].faces; ++face)
      wetted_jointly[graph_.first_link(i) + face] = wetted_part(i, face, joint_shares_[i], joint_facets_[i]);
    Facet& facet = facets[i];
    const double weight = joint_facets_[i].trust * (1 - joint_shares_[i]) / (1 - shares_[i] + tiny) *
                          shares_[i] / (joint_shares_[i] + tiny);
    const Quad direction = weight * joint_facets_[i].normal + (1 - weight) * facet.trust * facet.normal;
    if (i >= graph_.filled || weight == 0 || length(direction) < tiny) continue;
    facet.trust = std::lerp(facet.trust, 1., weight);
    fit_plane(graph_, i, direction, shares_[i], facet);
  }
  graph_.share(facets);
  graph_.share(wetted_jointly);
}

/// Each face counts as far as the wall closes it or fills the volume beyond. The spare lanes of `walls_` hold
/// the shares that the wall leaves open.
Quad Apertures::toward_sticky_wall(int i) const {
  const int obstacle = graph_.volumes[i].obstacle;
  const bool sticks = obstacle != none && (sticky_obstacles >> obstacle & 1) != 0;
  Quad sum{};
  for (const Link& link : graph_.links_of(i)) {
    const double beyond = link.other != none ? walls_[link.other][spare] : 1;
    sum += (1 - (sticks ? link.open.measure / link.whole : 1) * beyond) * link.normal;
  }
  return sum;
}

/// Beside a volume that is full, and so sticks to the wall, no surface faces that wall.
void Apertures::keep_on_sticky_walls() {
  walls_.assign(graph_.size(), Quad{});
  for (int i = 0; i < graph_.own; ++i) {
    const Volume& volume = graph_.volumes[i];
    const bool sticks = volume.obstacle != none && (sticky_obstacles >> volume.obstacle & 1) != 0;
    walls_[i][spare] = sticks ? volume.open.measure / volume.size : 1;
  }
  graph_.share(walls_);
  for (int i = 0; i < graph_.filled; ++i) walls_[i] += toward_sticky_wall(i);
  graph_.share(walls_);
  for (int i = 0; i < graph_.filled; ++i) {
    Facet& facet = facets[i];
    const Quad wall = walls_[i] * Quad{1, 1, 1, 0};
    if (facet.trust == 0 || inner(facet.normal, wall) <= 0) continue;
    const Quad normal = wall / length(wall);
    Quad away{};
    for (const Link& link : graph_.links_of(i)) {
      if (link.other != none)
        away -= ramp(shares_[link.other], sticking_fractions) *
                min(1., length(walls_[link.other] * Quad{1, 1, 1, 0})) * link.normal;
    }
    away -= inner(away, normal) * normal;
    const double turn = min(1., length(wall)) * min(1., 2 * length(away)) * inner(facet.normal, normal);
    if (turn > 0)
      fit_plane(graph_, i, facet.normal + turn * (away / length(away) - normal), shares_[i], facet);
  }
  graph_.share(facets);
}

}  // namespace panta::band

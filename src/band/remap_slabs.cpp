// How much material and void each face takes from its donor.
#include "panta/band/remap.hpp"

namespace panta::band {

/// More material than fits leaves through the dry parts of the faces.
void Remap::spill(int i, double excess) {
  const auto dry_area = [&](int l) {
    const Link& link = graph_.links[l];
    const bool is_wall = link.other == none && (link.outer == none || graph_.outers[link.outer].is_wall());
    const double void_beyond = link.other != none ? 1 - data_.geometry.contents[link.other].share : 0;
    return is_wall
               ? 0
               : void_beyond * min(link.open.measure, link.open_after) * data_.geometry.apertures[l].wetted;
  };
  double sum = 0;
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) sum += dry_area(l);
  const double least = widest_pore * graph_.volumes[i].size / graph_.volumes[i].width;
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l)
    slabs_[l].volume += excess * dry_area(l) / max(sum, least);
}

/// For each axis, 1 in a fragment that touches nothing along it, and does not move with its neighbours. Its
/// plane leans on them, and would hold it in its place.
Quad Remap::straying_of(int i) const {
  const Quad& detachment = data_.geometry.closures[data_.geometry.contents[i].closure].detachment;
  if (inner(detachment, detachment) == 0) return Quad{};
  const Quad& own = data_.velocity.means[i][0];
  Quad slip{};
  double weight = tiny;
  for (const Link& link : graph_.links_of(i)) {
    if (link.other == none || data_.volume(link.other) == 0) continue;
    slip += data_.volume(link.other) * (own - data_.velocity.means[link.other][0]);
    weight += data_.volume(link.other);
  }
  return ramp(length(slip) / (weight * length(own - graph_.velocity_of_volume(i)) + tiny), stray_slips) *
         detachment;
}

/// What the planes of a volume put into the slabs of its links. `share` is that of its material.
void Remap::cut_slabs(int i, double share) {
  const Content& content = data_.geometry.contents[i];
  const Volume& volume = graph_.volumes[i];
  const Facet& facet = data_.geometry.facets[i];
  const Quad straying = facet.trust > 0 ? straying_of(i) : Quad{};
  for (int face = 0, l = graph_.first_link(i); face < volume.faces; ++face, ++l) {
    const Link& link = graph_.links[l];
    Slab& slab = slabs_[l] = Slab{};
    const double swept = data_.swept[l];
    const Part open = data_.geometry.on_ring(i, link, link.open);
    Quad displacement = data_.dt * (data_.velocity.linear[i].at(graph_.dimension, open.centroid)[0] -
                                    graph_.velocity_of_link(l));
    slab.offset = open.centroid - 0.5 * displacement;
    if (swept <= 0) continue;
    double wetted = share;
    if (content.share < 1) {
      const double depth = min(swept / (open.measure + tiny), volume.width);
      displacement += (depth - inner(displacement, link.normal)) * link.normal;
      const double trust = facet.trust * (1 - inner(straying, link.normal * link.normal));
      slab.offset = (1 - trust) * slab.offset;
      if (trust > 0 && link.open.measure > 0) {
        const geometry::Moments part = volume.cell->swept(face, facet.plane(), vector_of(displacement));
        double weight = 1;
        if (const int r = graph_.symmetry.radial; data_.geometry.weighs_planes)
          weight = (volume.centre[r] + part.centroid[r]) /
                   (volume.centre[r] + link.open.centroid[r] - displacement[r] / 2);
        wetted += trust * (min(weight * part.measure, max(part.measure, 1.)) - share);
        slab.offset += trust * (quad_of(part.centroid) - content.centroid);
      }
    }
    if (const double refit = data_.geometry.refits.empty() ? 0 : data_.geometry.refits[l]; refit != 0)
      wetted += refit * (refit < 0 ? wetted : 1 - wetted);
    slab.volume = swept * wetted;
    slab.void_volume = swept * (1 - wetted);
  }
}

double Remap::sum_of(int i, double Slab::*part) const {
  double sum = 0;
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) sum += slabs_[l].*part;
  return sum;
}

/// A slab reaches beyond the corners of its volume, where the plane of a speck or a pore means nothing. So no
/// more of that `phase` leaves than lies within the slab's depth, or it would outrun the flow. Returns by how
/// much the plane wants more than there is, if all of it leaves.
double Remap::hold_back(int i, double Slab::*phase, double present, const Quad& centroid) {
  constexpr double centroid_error = 1e-5;  // of the least pore, from round-off
  const double wanted = sum_of(i, phase);
  const Volume& volume = graph_.volumes[i];
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
    const Link& link = graph_.links[l];
    if (data_.swept[l] <= 0) continue;
    const double depth = data_.swept[l] / (data_.geometry.on_ring(i, link, link.open).measure + tiny);
    const double height =
        (volume.faces == 3 ? 3 : 2) * inner(link.normal, link.open.centroid);  // of the volume
    const double distance = inner(link.normal, link.open.centroid - centroid) - centroid_error * height;
    const double leaving = 0.5 + (depth - distance) / (2 * max(min(distance, height - distance), tiny));
    Slab& slab = slabs_[l];
    const double given = min(slab.*phase, max(0., min(leaving, 1.)) * present);
    (phase == &Slab::volume ? slab.void_volume : slab.volume) += slab.*phase - given;
    slab.*phase = given;
  }
  constexpr double round_off = 1e-12;
  return sum_of(i, phase) >= (1 - round_off) * present ? wanted - present : 0;
}

PANTA_KERNEL void Remap::find_slabs(int i) {
  const Content& content = data_.geometry.contents[i];
  const Volume& volume = graph_.volumes[i];
  const int first = graph_.first_link(i), end = graph_.end_link(i);
  const double room = room_of(i), material = data_.contents_after[i], void_volume = max(room - material, 0.);
  const double share = content.share == 1 ? 1 : min(1., material / max(room, tiny));
  cut_slabs(i, share);
  if (data_.geometry.is_plain(i) && material == room && sum_of(i, &Slab::volume) <= most_outflow * room)
    return;
  const double outflow = sum_of(i, &Slab::volume) + sum_of(i, &Slab::void_volume);
  const double at_once =
      volume.obstacle != none && outflow > most_outflow * room ? most_outflow * max(room, 0.) / outflow : 1;
  if (at_once == 1 && data_.geometry.facets[i].trust > 0) {
    const Quad void_centroid =
        (volume.open.centroid - content.share * content.centroid) / (1 - content.share);
    if (sum_of(i, &Slab::volume) > material) {
      shortfalls_[i] = hold_back(i, &Slab::volume, material, content.centroid);
    } else if (sum_of(i, &Slab::void_volume) > void_volume) {
      shortfalls_[i] = -hold_back(i, &Slab::void_volume, void_volume, void_centroid);
    }
  }

  // What can leave at once, with no more void and no more material than is there.
  const double void_outflow = sum_of(i, &Slab::void_volume);
  const double void_scale = at_once * void_outflow > void_volume ? void_volume / (at_once * void_outflow) : 1;
  const double wanted = at_once * (outflow - void_scale * void_outflow);
  const double scale = wanted > material ? material / wanted : 1, staying = material - scale * wanted;
  const double kept_share = at_once == 1 ? 0
                            : share == 1 ? 1
                                         : min(1., staying / max(room - at_once * outflow, tiny));
  for (int l = first; l < end; ++l) {
    const double swept = max(data_.swept[l], 0.);
    slabs_[l].volume =
        at_once * scale * (swept - void_scale * slabs_[l].void_volume) + (1 - at_once) * swept * kept_share;
    slabs_[l].void_volume = swept - slabs_[l].volume;
  }
  if (material > room && at_once == 1) spill(i, min(material - room, staying));
  if (at_once < 1) {
    passages_[i].kept_share = kept_share;
  } else if ((1 - most_outflow) * wanted > most_outflow * staying) {
    // What leaves must not change much the little that stays.
    for (int l = first; l < end; ++l)
      slabs_[l].offset *= most_outflow * staying / ((1 - most_outflow) * wanted);
  }
}

/// A volume that has run out of void gives that which enters, in place of material. Or it would keep a pore.
void Remap::pass_void(int i) {
  const auto weight_of = [&](int l) {
    const int j = graph_.links[l].other;
    return j == none || shortfalls_[j] < 0 ? 0 : max(min(slabs_[l].void_volume, slabs_[l].volume), 0.);
  };
  double entering = 0, weights = 0;
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
    const Link& link = graph_.links[l];
    if (link.other != none && shortfalls_[link.other] < 0)
      entering += max(slabs_[graph_.twin_of(link)].void_volume, 0.);
    if (graph_.is_open(link)) entering += max(-data_.swept[l], 0.) * (1 - share_entering(i, l));
    weights += weight_of(l);
  }
  const double passing = min(-shortfalls_[i], entering);
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l)
    slabs_[l].volume -= min(slabs_[l].volume, passing * weight_of(l) / max(weights, least_slab(i)));
}

}  // namespace panta::band

#include "panta/band/remap.hpp"

#include "panta/band/rotation.hpp"
#include "panta/core/dispatch.hpp"

namespace panta::band {

using model::VariableSet;

Remap::Remap(StepData& data)
    : data_(data), graph_(data.graph), set_(data.scheme.set), count_((data.scheme.variables + 3) / 4) {
  for (int k = 0; k < data.scheme.variables; ++k) {
    const bool is_distortion = k >= set_.distortion() && k < set_.impulse();
    is_specific_.numbers()[k] = is_distortion || k >= set_.scalar() ? 1 : 0;
    tolerances_.numbers()[k] = is_distortion ? tolerated_overshoot : 0;
  }
}

/// After Barth and Jespersen. All densities share the limiter of the mass, so that a contact keeps its
/// pressure and velocity.
template <int N>
PANTA_INLINE void Remap::limit(int i, Linear<N>& profile, const std::vector<Fields<N>>& means) const {
  Fields<N> rise{}, fall{}, above{}, below{};
  for (const Slopes::Face& face : data_.slopes.faces_of(i)) {
    const Fields<N> change = profile.change(graph_.dimension, face.offset),
                    step = means[face.other] - means[i];
    unroll<N>([&](int q) {
      rise[q] = greater(rise[q], change[q]);
      fall[q] = greater(fall[q], -change[q]);
      above[q] = greater(above[q], step[q]);
      below[q] = greater(below[q], -step[q]);
    });
  }
  double of_mass = 1;
  unroll<N>([&](int q) {
    Quad margin = tolerances_[q];
    if (q == 0) margin[VariableSet::mass()] = tolerated_overshoot * means[i][0][VariableSet::mass()];
    const Quad factors = lesser(
        uniform(1), lesser((above[q] + margin) / (rise[q] + tiny), (below[q] + margin) / (fall[q] + tiny)));
    if (q == 0) of_mass = factors[VariableSet::mass()];
    const Quad factor = is_specific_[q] > 0 ? factors : uniform(of_mass);
    for_each_direction(graph_.dimension, [&](int d) { profile.slope[d][q] *= factor; });
  });
}

template <int N>
void Remap::find_turns(const Field<N>& field) {
  const auto numbers = [](const Fields<N>& fields) { return reinterpret_cast<const double*>(&fields); };
  turns_.assign(graph_.own, Quad{});
  for (int i = 0; i < graph_.filled; ++i) {
    const double volume = data_.volume(i), width = graph_.volumes[i].width;
    Fields<N> sum{};
    for (const Slopes::Face& face : data_.slopes.faces_of(i))
      sum +=
          min(volume, min(face.area * width, data_.volume(face.other))) * data_.slopes.jump(field, i, face);
    turns_[i] = turning_rate / volume * angle_of_jump(set_, numbers(field.means[i]), numbers(sum));
  }
  for (const Outer& outer : graph_.outers) {
    if (!outer.is_seam || outer.area == 0) continue;
    const int i = outer.volume;
    Fields<N> jump = -1 * field.linear[i].at(graph_.dimension, outer.offset);
    unroll<N>([&](int q) { jump[q] += outer.material[q] + outer.change[q]; });
    turns_[i] += turning_rate * angle_of_jump(set_, numbers(field.means[i]), numbers(jump));
  }
}

template <int N>
PANTA_KERNEL void Remap::fit(bool redistributes) {
  Field<N>& field = field_.has_value() ? std::any_cast<Field<N>&>(field_) : field_.emplace<Field<N>>();
  field.means.resize(graph_.size());
  for (int i = 0; i < graph_.filled; ++i) {
    auto* numbers = reinterpret_cast<double*>(&field.means[i]);
    for (int k = 0; k < data_.scheme.variables; ++k) numbers[k] = data_.materials.at(i, k);
    for (int k = set_.scalar(); k < data_.scheme.variables; ++k) numbers[k] /= numbers[VariableSet::mass()];
  }
  data_.slopes.fit(field, data_.smoothness.data());
  if (redistributes) data_.slopes.redistribute(field);
  if constexpr (N > 2) {
    if (data_.scheme.is_solid()) find_turns(field);
  }
  profiles_.resize(graph_.size());
  for (int i = 0; i < graph_.filled; ++i) {
    Linear<N>& profile = field.linear[i];
    limit(i, profile, field.means);
    unroll<N>([&](int q) {
      profiles_[i].value[q] = profile.value[q];
      for_each_direction(graph_.dimension, [&](int d) { profiles_[i].slope[d][q] = profile.slope[d][q]; });
    });
  }
}

void Remap::find_profiles(bool redistributes) {
  dispatch<1, quads>(count_, [&](auto count) { fit<count()>(redistributes); });
  graph_.share(profiles_);
}

PANTA_INLINE State Remap::amounts_at(int i, const Quad& offset) const {
  const Linear<quads>& profile = profiles_[i];
  State state{};
  unroll<quads>([&](int q) {
    if (q >= count_) return;
    state[q] = profile.value[q];
    for_each_direction(graph_.dimension, [&](int d) { state[q] += offset[d] * profile.slope[d][q]; });
    state[q] *= is_specific_[q] > 0 ? uniform(state[0][VariableSet::mass()]) : uniform(1);
  });
  return state;
}

State Remap::material_at(int i, const Quad& offset) const {
  State state = amounts_at(i, offset);
  for (int k = set_.distortion(); k < set_.impulse(); ++k)
    state.numbers()[k] /= state.numbers()[VariableSet::mass()];
  return state;
}

State Remap::amounts_of(State material) const {
  for (int k = set_.distortion(); k < set_.impulse(); ++k)
    material.numbers()[k] *= material.numbers()[VariableSet::mass()];
  return material;
}

/// What a volume holds after the Lagrangian step, void included.
double Remap::room_of(int i) const {
  double room = data_.geometry.contents[i].room_after;
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) room += data_.swept[l];
  return room;
}

/// Whether it is full, and has no surface.
bool Remap::is_enclosed(int i) const {
  const Content& content = data_.geometry.contents[i];
  if (content.share < 1) return content.is_new;
  for (int l = graph_.first_link(i); content.closure != none && l < graph_.end_link(i); ++l) {
    const Link& link = graph_.links[l];
    const bool has_void_beyond = link.other != none
                                     ? data_.geometry.contents[link.other].share < 1
                                     : link.outer != none && graph_.outers[link.outer].fraction < 1;
    if (has_void_beyond && link.open.measure > 0 && !data_.geometry.apertures[l].is_whole) return false;
  }
  return true;
}

/// Larger neighbours with material take more.
double Remap::weight_of_host(int l) const {
  const Link& link = graph_.links[l];
  if (link.other == none || data_.volume(link.other) == 0) return 0;
  const Content& host = data_.geometry.contents[link.other];
  return (link.open.measure + link.open_after) * square(host.room_after / host.whole);
}

/// A volume that a wall uncovers, and that has no neighbour with material.
void Remap::fill_from_side(int i) {
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
    const Link& link = graph_.links[l];
    if (link.outer != none && link.open_after > 0 && graph_.outers[link.outer].kind == Outer::Kind::state)
      data_.swept[l] -= room_of(i);
  }
}

/// A moving wall does not sweep just what its shape says. A full volume shares the misfit with its
/// neighbours, so that a sliver is strained no more than they are.
void Remap::fit_to_walls() {
  misfits_.assign(graph_.size(), 0);
  for (int i = 0; i < graph_.own; ++i) {
    if (graph_.volumes[i].obstacle == none || !is_enclosed(i)) continue;
    double weights = tiny, rooms = tiny * tiny;
    for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
      const double weight = weight_of_host(l);
      weights += weight;
      if (weight > 0) rooms += weight * data_.geometry.contents[graph_.links[l].other].room_after;
    }
    const Content& content = data_.geometry.contents[i];
    const double kept = min(content.volume, content.room_after);
    if (weights > tiny)
      misfits_[i] = (data_.contents_after[i] - room_of(i)) * rooms / (rooms + weights * kept) / weights;
    if (weights == tiny && content.is_new) fill_from_side(i);
  }
  graph_.share(misfits_);
  for (int i = 0; i < graph_.own; ++i) {
    const Content& content = data_.geometry.contents[i];
    for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
      const Link& link = graph_.links[l];
      if (link.other == none) continue;
      data_.swept[l] += misfits_[i] * weight_of_host(l);
      if (content.volume > 0)
        data_.swept[l] -= misfits_[link.other] * (link.open.measure + link.open_after) *
                          square(content.room_after / content.whole);
    }
  }
}

/// What a moving wall has left of its misfit is made up with more of the same material, or less, as a reset.
/// To compress it would make sound in a stream that moves with the wall. Any other misfit is round-off.
void Remap::keep_full(int i) {
  const double room = room_of(i), content = data_.contents_after[i];
  if (!(room > 0)) return;
  data_.contents_after[i] = room;
  for (int k = 0; k < data_.scheme.variables; ++k) {
    double& value = data_.materials.at(i, k);
    if (!refills_.empty() && k < data_.scheme.conserved) refills_[i][k] = (room - content) * value;
    if (refills_.empty() && k != set_.alpha() && (k < set_.distortion() || k >= set_.impulse()))
      value *= content / room;
  }
}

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
  const Quad& looseness = data_.geometry.closures[data_.geometry.contents[i].closure].looseness;
  if (inner(looseness, looseness) == 0) return Quad{};
  const Quad& own = data_.velocity.means[i][0];
  Quad slip{};
  double weight = tiny;
  for (const Link& link : graph_.links_of(i)) {
    if (link.other == none || data_.volume(link.other) == 0) continue;
    slip += data_.volume(link.other) * (own - data_.velocity.means[link.other][0]);
    weight += data_.volume(link.other);
  }
  return ramp(length(slip) / (weight * length(own - graph_.velocity_of_volume(i)) + tiny), stray_slips) *
         looseness;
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
        wetted += trust * (part.measure - share);
        slab.offset += trust * (quad_of(part.centroid) - content.centroid);
      }
    }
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
  const double wanted = sum_of(i, phase);
  const Volume& volume = graph_.volumes[i];
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
    const Link& link = graph_.links[l];
    if (data_.swept[l] <= 0) continue;
    const double depth = data_.swept[l] / (data_.geometry.on_ring(i, link, link.open).measure + tiny);
    const double height =
        (volume.faces == 3 ? 3 : 2) * inner(link.normal, link.open.centroid);  // of the volume
    const double distance = inner(link.normal, link.open.centroid - centroid);
    const double leaving = 0.5 + (depth - distance) / (2 * max(min(distance, height - distance), tiny));
    Slab& slab = slabs_[l];
    const double kept = max(0., slab.*phase - max(0., min(leaving, 1.)) * present);
    slab.*phase -= kept;
    (phase == &Slab::volume ? slab.void_volume : slab.volume) += kept;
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

/// Of material, in what enters a face without a state. The volume goes on beyond it, so as much enters as
/// leaves on its far side, unless its surface faces that way.
double Remap::share_entering(int i, int link) const {
  const Quad& normal = graph_.links[link].normal;
  double material = 0, swept = 0;
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
    const double weight = max(0., -inner(normal, graph_.links[l].normal));
    material += weight * slabs_[l].volume;
    swept += weight * max(data_.swept[l], 0.);
  }
  const Facet& facet = data_.geometry.facets[i];
  const double wetted = data_.geometry.apertures[link].wetted,
               facing = facet.trust * square(inner(normal, facet.normal));
  return swept > 0 && data_.geometry.contents[i].share < 1
             ? facing * wetted + (1 - facing) * min(1., material / swept)
             : wetted;
}

/// What enters an outer face without a state is a copy of what is there.
void Remap::cross_outer(Outer& outer) {
  const int i = outer.volume, l = graph_.first_link(i) + outer.link;
  const double entering = max(-data_.swept[l], 0.), leaving = i < graph_.filled ? slabs_[l].volume : 0;
  State flux{};
  outer.carried = outer.material;
  if (leaving > 0) {
    flux += leaving * amounts_at(i, slabs_[l].offset);
    outer.carried = material_at(i, slabs_[l].offset);
    outer.carried -= outer.change;
  }
  if (entering > 0 && outer.kind == Outer::Kind::state) {
    State material = outer.material;
    material += outer.change;
    flux -= entering * outer.fraction * amounts_of(material);
  } else if (entering > 0 && i < graph_.filled) {
    flux -= entering * share_entering(i, l) * amounts_at(i, Quad{});
  }
  totals_[i] -= flux;
  outer.outflow += flux;
}

PANTA_KERNEL void Remap::carry(int i) {
  State total{};
  if (i < graph_.filled) total += data_.contents_after[i] * amounts_at(i, Quad{});
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
    const Link& link = graph_.links[l];
    if (link.other == none) continue;
    if (const Slab& slab = slabs_[l]; i < graph_.filled && slab.volume > 0)
      total -= slab.volume * amounts_at(i, slab.offset);
    if (data_.volume(link.other) == 0) continue;
    if (const Slab& slab = slabs_[graph_.twin_of(link)]; slab.volume > 0)
      total += slab.volume * amounts_at(link.other, slab.offset);
  }
  totals_[i] = total;
}

/// A volume that has run out of void gives that which enters, in place of material. Or it would keep a pore.
void Remap::pass_void(int i) {
  const auto weight_of = [&](int l) {
    const int j = graph_.links[l].other;
    return j == none || shortfalls_[j] < 0 ? 0 : max(min(slabs_[l].void_volume, slabs_[l].volume), 0.);
  };
  double entering = 0, weights = tiny;
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
    const Link& link = graph_.links[l];
    if (link.other != none && shortfalls_[link.other] < 0)
      entering += max(slabs_[graph_.twin_of(link)].void_volume, 0.);
    if (graph_.is_open(link)) entering += max(-data_.swept[l], 0.) * (1 - share_entering(i, l));
    weights += weight_of(l);
  }
  const double passing = min(-shortfalls_[i], entering);
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l)
    slabs_[l].volume -= min(slabs_[l].volume, passing * weight_of(l) / weights);
}

/// The same for material, or it would leave a trail. It takes the place of void. Each link's slab then holds
/// its share of the surplus.
void Remap::pass_material() {
  surpluses_.resize(graph_.size());
  for (int i = 0; i < graph_.filled; ++i) {
    if (shortfalls_[i] <= 0) continue;
    double weights = 0;
    for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
      const int j = graph_.links[l].other;
      if (j == none || shortfalls_[j] > 0) slabs_[l].volume = 0;
      weights += slabs_[l].volume;
    }
    const double entered = totals_[i].numbers()[set_.alpha()],
                 passing = min(shortfalls_[i], max(entered, 0.));
    double share = 0;
    for (Slab& slab : std::span(slabs_).subspan(graph_.first_link(i), graph_.volumes[i].faces)) {
      const double volume = min(passing * slab.volume / (weights + tiny), slab.void_volume);
      share += slab.volume = volume > 0 ? volume / entered : 0;
    }
    surpluses_[i] = totals_[i];
    totals_[i] -= share * surpluses_[i];
  }
  graph_.share(surpluses_);
  graph_.share(slabs_);
  for (int i = 0; i < graph_.own; ++i) {
    for (const Link& link : graph_.links_of(i)) {
      if (link.other != none && shortfalls_[link.other] > 0)
        totals_[i] += slabs_[graph_.twin_of(link)].volume * surpluses_[link.other];
    }
  }
}

/// As far as the volume beyond can keep what it gets.
double Remap::weight_downstream(int l) const {
  const Link& link = graph_.links[l];
  return link.other == none ? 0 : max(data_.swept[l], 0.) * (1 - passages_[link.other].share);
}

void Remap::pass_on() {
  for (int i = 0; i < graph_.own; ++i) {
    if (graph_.volumes[i].obstacle == none) continue;
    double outflow = 0;
    for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) outflow += max(data_.swept[l], 0.);
    const double room = room_of(i), excess = max(outflow - most_outflow * room, -room),
                 after = data_.geometry.contents[i].room_after;
    passages_[i].share = after == 0 ? 1 : excess > 0 ? excess / (after + excess) : 0;
    passages_[i].outflow = outflow;
  }
  graph_.share(passages_);
  // Each link's slab now holds the share of the surplus that passes it.
  for (int i = 0; i < graph_.own; ++i) {
    Passage& passage = passages_[i];
    const int first = graph_.first_link(i), end = graph_.end_link(i);
    if (passage.share == 0) continue;
    double rest = 1, hosts = 0;
    for (int l = first; l < end; ++l) {
      rest -= slabs_[l].volume = weight_downstream(l) / (passage.outflow + tiny);
      hosts += weight_of_host(l);
    }
    for (int l = first; hosts > 0 && l < end; ++l) slabs_[l].volume += rest * weight_of_host(l) / hosts;
    passage.surplus = totals_[i];
    if (i < graph_.filled) {
      const Quad displacement = data_.dt * data_.velocity.linear[i].value[0];
      passage.surplus -=
          passage.kept_share * data_.geometry.contents[i].room_after * amounts_at(i, -displacement);
    }
    totals_[i] -= passage.share * (hosts > 0 ? 1 : 1 - rest) * passage.surplus;
  }
  graph_.share(passages_);
  graph_.share(slabs_);
  for (int i = 0; i < graph_.own; ++i) {
    for (const Link& link : graph_.links_of(i)) {
      if (link.other == none || passages_[link.other].share == 0) continue;
      const Passage& passage = passages_[link.other];
      totals_[i] += passage.share * slabs_[graph_.twin_of(link)].volume * passage.surplus;
    }
  }
}

void Remap::run() {
  const config::Case& setup = data_.scheme.setup;
  const bool has_walls = setup.bodies.size() > 1;
  const bool walls_move = std::ranges::any_of(setup.bodies, &config::Body::moves);
  if (walls_move) fit_to_walls();
  refills_.assign(walls_move ? graph_.own : 0, {});
  for (int i = 0; i < graph_.filled; ++i) {
    if (is_enclosed(i)) keep_full(i);
  }
  find_profiles(false);
  slabs_.resize(graph_.links.size());
  totals_.resize(graph_.size());
  if (has_walls) passages_.assign(graph_.size(), {});
  shortfalls_.assign(graph_.size(), 0);
  for (int i = 0; i < graph_.filled; ++i) find_slabs(i);
  graph_.share(slabs_);
  const bool has_corners = data_.geometry.has_void() && graph_.dimension > 1;
  if (has_corners) {
    graph_.share(shortfalls_);
    for (int i = 0; i < graph_.filled; ++i) {
      if (shortfalls_[i] < 0) pass_void(i);
    }
    graph_.share(slabs_);
  }
  for (int i = 0; i < graph_.own; ++i) carry(i);
  for (Outer& outer : graph_.outers) {
    if (outer.link != none) cross_outer(outer);
  }
  if (has_corners) pass_material();
  if (has_walls) pass_on();
}

}  // namespace panta::band

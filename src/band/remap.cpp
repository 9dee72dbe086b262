#include "panta/band/remap.hpp"

namespace panta::band {

/// What a volume holds after the Lagrangian step, void included.
double Remap::room_of(int i) const {
  double room = data_.geometry.contents[i].room_after;
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) room += data_.swept[l];
  return room;
}

/// Whether it is full, and has no surface.
bool Remap::is_enclosed(int i) const {
  const Content& content = data_.geometry.contents[i];
  if (content.share < 1) return content.is_new && data_.shared_volumes.empty();
  constexpr double round_off = 1e-8;  // beside the misfit of a moving wall
  if (data_.gaps_at_walls[i] > (data_.walls_move ? round_off * content.whole : 0)) return false;
  for (int l = graph_.first_link(i); content.closure != none && l < graph_.end_link(i); ++l) {
    const Link& link = graph_.links[l];
    const bool has_void_beyond = link.other != none
                                     ? data_.geometry.contents[link.other].share < 1
                                     : link.outer != none && graph_.outers[link.outer].fraction < 1;
    if (has_void_beyond && link.open.measure > 0 && !data_.geometry.apertures[l].is_whole) return false;
  }
  return true;
}

/// What a moving wall has left of its misfit is made up with more of the same material, or less, as a reset.
/// To compress it would make sound in a stream that moves with the wall. Any other misfit is round-off.
void Remap::keep_full(int i) {
  const double room = room_of(i), content = data_.contents_after[i];
  if (!(room > 0)) return;
  if (refills_.empty()) return data_.resize(i, room);
  data_.contents_after[i] = room;
  for (int k = 0; k < data_.scheme.conserved; ++k)
    refills_[i][k] = (room - content) * data_.materials.at(i, k);
}

/// The same after the remap, for what a sliver could not pass on.
void Remap::make_up(int i) {
  const double room = data_.geometry.contents[i].room_after, content = totals_[i].numbers()[set_.alpha()];
  if (!(room > 0 && content > 0)) return;
  for (int k = 0; k < data_.scheme.conserved; ++k)
    refills_[i][k] += (room / content - 1) * totals_[i].numbers()[k];
  totals_[i] = State{room / content * totals_[i]};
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
    flux += leaving * profiles_.amounts_at(i, slabs_[l].offset);
    outer.carried = profiles_.material_at(i, slabs_[l].offset);
    outer.carried -= outer.change;
  }
  if (entering > 0 && outer.kind == Outer::Kind::state) {
    State material = outer.material;
    material += outer.change;
    flux -= entering * outer.fraction * profiles_.amounts_of(material);
  } else if (entering > 0 && i < graph_.filled) {
    flux -= entering * share_entering(i, l) * profiles_.amounts_at(i, Quad{});
  }
  take(i, l, State{-1 * flux});
  outer.outflow += flux;
}

PANTA_KERNEL void Remap::carry(int i) {
  State total{};
  if (i < graph_.filled) total += data_.contents_after[i] * profiles_.amounts_at(i, Quad{});
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
    const Link& link = graph_.links[l];
    moved_[l] = 0;
    if (link.other == none) continue;
    if (const Slab& slab = slabs_[l]; i < graph_.filled && slab.volume > 0) {
      total -= slab.volume * profiles_.amounts_at(i, slab.offset);
      moved_[l] += slab.volume;
    }
    if (data_.volume(link.other) == 0) continue;
    if (const Slab& slab = slabs_[graph_.twin_of(link)]; slab.volume > 0) {
      total += slab.volume * profiles_.amounts_at(link.other, slab.offset);
      moved_[l] -= slab.volume;
    }
  }
  totals_[i] = total;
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
    surpluses_[i] = totals_[i];
    for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
      Slab& slab = slabs_[l];
      const double volume = min(passing * slab.volume / max(weights, least_slab(i)), slab.void_volume);
      slab.volume = volume > 0 ? volume / entered : 0;
      take(i, l, State{-slab.volume * surpluses_[i]});
    }
  }
  graph_.share(surpluses_);
  graph_.share(slabs_);
  for (int i = 0; i < graph_.own; ++i) {
    for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
      if (const Link& link = graph_.links[l]; link.other != none && shortfalls_[link.other] > 0)
        take(i, l, State{slabs_[graph_.twin_of(link)].volume * surpluses_[link.other]});
    }
  }
}

void Remap::run() {
  const config::Case& setup = data_.scheme.setup;
  const bool has_walls = std::ssize(setup.bodies) > setup.material_count();
  if (data_.walls_move) fit_to_walls();
  refills_.assign(data_.walls_move ? graph_.own : 0, {});
  for (int i = 0; i < graph_.filled; ++i) {
    if (is_enclosed(i)) keep_full(i);
  }
  profiles_.find(false);
  slabs_.resize(graph_.links.size());
  totals_.resize(graph_.size());
  moved_.resize(graph_.links.size());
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
  for (int i = 0; data_.walls_move && !data_.geometry.has_void() && i < graph_.own; ++i) make_up(i);
}

}  // namespace panta::band

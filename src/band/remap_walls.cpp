// The remap beside walls, which may move.
#include "panta/band/remap.hpp"

namespace panta::band {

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
          passage.kept_share * data_.geometry.contents[i].room_after * profiles_.amounts_at(i, -displacement);
    }
    for (int l = first; l < end; ++l) take(i, l, State{-passage.share * slabs_[l].volume * passage.surplus});
  }
  graph_.share(passages_);
  graph_.share(slabs_);
  for (int i = 0; i < graph_.own; ++i) {
    for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
      const Link& link = graph_.links[l];
      if (link.other == none || passages_[link.other].share == 0) continue;
      const Passage& passage = passages_[link.other];
      take(i, l, State{passage.share * slabs_[graph_.twin_of(link)].volume * passage.surplus});
    }
  }
}

}  // namespace panta::band

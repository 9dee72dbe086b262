// What the faces of a shared volume have swept, for all bodies together.
#include "panta/band/interfaces.hpp"

namespace panta::band {

namespace {

/// The volume that a face of a moving mesh takes from the flow in a unit time. The velocity is the mean of
/// the material on both sides, so that they agree.
double flow_of_mesh(Members members, int face) {
  const Member& first = members.front();
  if (!first.data->graph.moves()) return 0;
  Quad sum{};
  double weight = tiny;
  for (const Member& member : members) {
    const StepData& data = *member.data;
    for (const int node : {member.node, member.link(face).other}) {
      if (node == none || data.volume(node) == 0) continue;
      sum += data.volume(node) * data.velocity.linear[node].value[0];
      weight += data.volume(node);
    }
  }
  return first.link(face).open.measure * first.data->graph.flow_of_mesh(first.link_index(face), sum / weight);
}

}  // namespace

/// The part that no aperture covers moves with the pieces that it belongs to. A body that touches another
/// there sweeps it at that speed, and not at its own.
double Interfaces::sweep_face(int shared, int face) {
  const Members members = partition_[shared];
  const Gap& gap = pieces_.gaps[shared];
  const double rest = pieces_.crossing(gap, 0, face).rest;
  double wet = 0, dry = 0, closure = 0;
  for (int k = 0; k < std::ssize(members); ++k) {
    const StepData& data = *members[k].data;
    const int l = members[k].link_index(face);
    const Link& link = members[k].link(face);
    const Crossing& part = pieces_.crossing(gap, k, face);
    if (data.geometry.apertures[l].is_whole) return data.swept[l];
    wet += data.swept_by_apertures[l];
    if (part.outward != 0) {
      const Quad offset = part.centroid - members[k].content().centroid;
      dry += part.outward * data.speed_of_face(members[k].node, offset, l);
      if (link.other != none) {
        const Reaction& reaction = handed_[data.body()][data.graph.twin_of(link)];
        dry += trace(reaction.strain);
        closure += part.outward * reaction.closure;
      }
    }
    if (part.inward != 0) {
      const Reaction& reaction = handed_[data.body()][l];
      dry += part.inward * (link.other != none ? data.speed_of_face(link.other, reaction.offset, l)
                                               : inner(data.graph.outers[link.outer].velocity, link.normal)) -
             trace(reaction.strain);
      closure += part.inward * reaction.closure;
    }
  }
  for (int p = gap.first_outside; p < gap.end_piece; ++p) {
    if (const Piece& piece = pieces_.pieces[p]; piece.face == face)
      dry -= inner(piece.area[0], piece.velocity);
  }
  const double of_mesh = dt() * flow_of_mesh(members, face);
  for (int k = 0; closure > 0 && k < std::ssize(members); ++k) {
    const auto [data, node] = members[k];
    const Link& link = members[k].link(face);
    const int l = members[k].link_index(face);
    const double excess = pieces_.crossing(gap, k, face).excess;
    if (excess == 0) continue;
    const double open = data->geometry.on_ring(node, link, link.open).measure;
    const double wetted = excess + data->geometry.apertures[l].area / open;
    const double together =
        (data->swept_by_apertures[l] + excess * open * dt() * dry / rest) / wetted - of_mesh;
    data->swept[l] += min(1., closure / rest) * excess / wetted * (together - data->swept[l]);
  }
  return wet + dt() * dry - of_mesh;
}

/// The strain is linear in the step, and the bodies' volumes are not. The softest make up the difference.
void Interfaces::fill(Members members, double room) {
  shares_.clear();
  for (const Member& member : members) {
    const double volume = member.data->contents_after[member.node];
    const Waves& waves = member.data->waves[member.node];
    room -= volume;
    shares_.push_back(member.is_filled()
                          ? Share{volume * waves.density / square(waves.impedance), most_strain * volume}
                          : Share{0, 0});
  }
  divide(abs(room), shares_);
  for (std::size_t k = 0; k < members.size(); ++k) {
    const auto [data, node] = members[k];
    if (shares_[k].value > 0)
      data->resize(node, data->contents_after[node] + std::copysign(shares_[k].value, room));
  }
}

void Interfaces::take_common_sweeps() {
  most_faces_ = partition_.bodies().front()->graph.degree;
  states_.assign(partition_.size(), {});
  swept_.resize(states_.size() * most_faces_);
  for (int shared = 0; shared < partition_.size(); ++shared) {
    const Member& member = partition_[shared].front();
    std::copy_n(&member.data->swept[member.link_index(0)], most_faces_, &swept_[shared * most_faces_]);
  }
}

/// Several gaps together may have crushed a film to less than nothing.
void Interfaces::close() {
  most_faces_ = partition_.bodies().front()->graph.degree;
  swept_.resize(states_.size() * most_faces_);
  for (int shared = 0; shared < std::ssize(states_); ++shared) {
    const Members members = partition_[shared];
    GapState& state = states_[shared];
    double room = members.front().content().room_after, volume = 0, void_after = state.void_after;
    for (int face = 0; face < members.front().volume().faces; ++face)
      room += swept_[shared * most_faces_ + face] = sweep_face(shared, face);
    for (const Member& member : members) {
      const double least = least_growth * member.content().volume;
      if (member.data->contents_after[member.node] < least) member.data->resize(member.node, least);
      volume += member.data->contents_after[member.node];
      void_after += member.data->gaps_at_walls[member.node];
    }
    const bool is_shut =
        void_after <= model::FreeSurface::negligible * members.front().content().whole || volume > room;
    if (is_shut) fill(members, room);
    state.void_after = is_shut ? 0 : room - volume;
  }
}

}  // namespace panta::band

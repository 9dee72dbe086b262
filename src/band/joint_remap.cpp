#include "panta/band/joint_remap.hpp"

namespace panta::band {

double JointRemap::volume_of(const Member& member) const {
  return remaps_[member.data->body()]->total(member.node).numbers()[member.data->scheme.set.alpha()];
}

double JointRemap::void_of(Members members) const {
  double rest = members.front().content().room_after;
  for (const Member& member : members) rest -= volume_of(member);
  return rest;
}

/// Outward.
double JointRemap::void_crossing(int shared, int face) const {
  double rest = interfaces_.swept(shared, face);
  for (const Member& member : partition_[shared])
    rest -= remaps_[member.data->body()]->moved(member.link_index(face));
  return rest;
}

/// A body that lies on both sides of the face goes before one that only wets it, or specks would spread.
void JointRemap::give(Members members, int face, double volume, double in_all) {
  constexpr double for_wetting = 1e-6, for_any = 1e-12;
  shares_.clear();
  for (const Member& member : members) {
    const StepData& data = *member.data;
    const bool is_side = side_of(members, face) != nullptr;
    const double present = max(volume_of(member), 0.), share = present / member.content().room_after;
    const Content* beyond = member.beyond(face);
    const double presence = (beyond != nullptr ? min(share, beyond->share)
                             : is_side         ? share
                                               : 0) +
                            for_wetting * data.geometry.apertures[member.link_index(face)].wetted +
                            for_any * share;
    const bool has_way =
        is_side || beyond != nullptr || (member.is_filled() && member.link(face).other != none);
    const double impedance =
        member.is_filled() ? effective_impedance(data.scheme, data.waves[member.node]) : 1 / tiny;
    shares_.push_back({presence / impedance, has_way ? present * abs(volume) / in_all : 0});
  }
  divide(abs(volume), shares_);
  for (std::size_t k = 0; k < members.size(); ++k) {
    if (shares_[k].value > 0)
      given_[members[k].data->body()][members[k].link_index(face)] =
          std::copysign(shares_[k].value, volume) / volume_of(members[k]);
  }
}

/// What must cross a face in place of void. Beyond a side the bodies go on as they are, unless its state has
/// void.
double JointRemap::lack_of(int shared, int face) const {
  constexpr double round_off = 1e-16;
  const Members members = partition_[shared];
  const double volume = void_crossing(shared, face);
  const Outer* side = side_of(members, face);
  if (abs(volume) <= round_off * members.front().content().whole || (side != nullptr && side->is_wall()))
    return 0;
  if (side == nullptr) return max(volume, 0.);
  if (volume > 0 || side->kind != Outer::Kind::state) return volume;
  double material = 0;
  for (const Member& member : members)
    material += member.data->graph.outers[member.link(face).outer].fraction;
  return min(material, 1.) * volume;
}

void JointRemap::replace_void(int shared) {
  const Members members = partition_[shared];
  const int faces = members.front().volume().faces;
  double in_all = 0;
  for (int face = 0; face < faces; ++face) in_all += abs(lack_of(shared, face));
  const double share = 1 - interfaces_.void_after(shared) / (in_all + tiny);
  for (int face = 0; share > 0 && face < faces; ++face) {
    if (const double volume = lack_of(shared, face); volume != 0)
      give(members, face, share * volume, share * in_all);
  }
}

/// More than fits goes to the neighbours that have void.
void JointRemap::spill(int shared) {
  const Members members = partition_[shared];
  const double excess = -void_of(members), whole = members.front().content().whole;
  if (excess <= model::FreeSurface::negligible * whole) return;
  const int faces = members.front().volume().faces;
  std::vector<Share> rooms(faces, {0, 0});
  for (int face = 0; face < faces; ++face) {
    for (const Member& member : members) {
      const Link& link = member.link(face);
      if (link.other == none || !member.is_filled()) continue;
      const double room = max(0., voids_[member.data->body()][link.other]);
      rooms[face].most = room / faces;
      rooms[face].weight +=
          room * link.open_after * member.data->geometry.apertures[member.link_index(face)].wetted;
    }
  }
  divide(excess, rooms);
  for (int face = 0; face < faces; ++face) {
    if (rooms[face].value > 0) give(members, face, rooms[face].value, excess);
  }
}

/// Only the shared volumes give.
void JointRemap::exchange() {
  share_each(
      partition_.bodies(), [&](StepData & data) -> auto& {
        std::vector<State>& totals = totals_[data.body()];
        totals.resize(data.graph.size());
        for (int i = 0; i < data.graph.own; ++i) {
          if (data.shared_volumes[i] != none) totals[i] = remaps_[data.body()]->total(i);
        }
        return totals;
      });
  const auto given_of = [&](StepData & data) -> auto& { return given_[data.body()]; };
  share_each(partition_.bodies(), given_of, [&](StepData& data) {
    Graph& graph = data.graph;
    Remap& remap = *remaps_[data.body()];
    const std::vector<State>& totals = totals_[data.body()];
    std::vector<double>& given = given_of(data);
    for (int i = 0; i < graph.own; ++i) {
      for (int l = graph.first_link(i); l < graph.end_link(i); ++l) {
        const Link& link = graph.links[l];
        if (given[l] != 0) remap.totals()[i] -= given[l] * totals[i];
        if (given[l] != 0 && link.outer != none) graph.outers[link.outer].outflow += given[l] * totals[i];
        if (link.other != none && given[graph.twin_of(link)] != 0)
          remap.totals()[i] += given[graph.twin_of(link)] * totals[link.other];
      }
    }
    std::ranges::fill(given, 0.);
  });
}

void JointRemap::run(std::span<Remap* const> remaps) {
  remaps_ = remaps;
  given_.resize(remaps.size());
  voids_.resize(remaps.size());
  totals_.resize(remaps.size());
  for (StepData* data : partition_.bodies()) given_[data->body()].assign(data->graph.links.size(), 0);
  for (int shared = 0; shared < partition_.size(); ++shared) replace_void(shared);
  exchange();

  share_each(
      partition_.bodies(), [&](StepData & data) -> auto& {
        std::vector<double>& voids = voids_[data.body()];
        voids.resize(data.graph.size());
        for (int i = 0; i < data.graph.own; ++i) {
          const Member alone{&data, i};
          const Members members = partition_.members_of(data, i);
          voids[i] = void_of(members.empty() ? Members{&alone, 1} : members);
        }
        return voids;
      });
  for (int shared = 0; shared < partition_.size(); ++shared) spill(shared);
  exchange();
}

}  // namespace panta::band

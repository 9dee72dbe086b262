#include "panta/band/partition.hpp"

#include <algorithm>
#include <optional>

namespace panta::band {

namespace {

/// Whether the body has a surface in or beside a volume. A graph may hold further empty ones, which depend on
/// the ranks.
bool is_near_surface(const Graph& graph, std::span<const double> fractions, int i) {
  const auto differs = [&](const Link& link) {
    if (link.other != none) return fractions[link.other] != fractions[i];
    if (link.outer == none) return fractions[i] > 0;
    const Outer& outer = graph.outers[link.outer];
    return !outer.is_seam && (fractions[i] > 0 || outer.kind == Outer::Kind::state);
  };
  return (fractions[i] > 0 && fractions[i] < 1) || std::ranges::any_of(graph.links_of(i), differs);
}

/// How badly a plane meets those of its neighbours. The flatter body's plane counts where two disagree, so
/// that a corner does not plough into a plane.
double plane_error_of(const Member& member) {
  constexpr double round_off = 1e-12;
  const Apertures& geometry = member.data->geometry;
  if (member.content().share == 1) return round_off;
  double mismatch = 0;
  for (int face = 0; face < member.volume().faces; ++face) {
    const Link& link = member.link(face);
    if (link.other == none) continue;
    const double difference = geometry.wetted[member.link_index(face)].measure -
                              geometry.wetted[member.data->graph.twin_of(link)].measure;
    mismatch = max(mismatch, abs(difference) / link.whole);
  }
  return round_off + square(mismatch) + (1 - geometry.facets[member.node].trust);
}

/// What the common surface wets of a face, if all bodies in the volume are joined to its largest.
std::optional<double> wetted_jointly(Members members, int face) {
  const Member& largest =
      *std::ranges::max_element(members, {}, [](const Member& member) { return member.content().share; });
  const Content& content = largest.content();
  if (content.joined == 0 || content.others > content.joined + model::FreeSurface::negligible) return {};
  return largest.data->geometry.wetted_jointly[largest.link_index(face)].measure;
}

}  // namespace

double void_share(Members members) {
  double rest = 1;
  for (const Member& member : members) rest -= member.content().share;
  return rest > model::FreeSurface::negligible ? rest : 0;
}

const Outer* side_of(Members members, int face) {
  const Member& first = members.front();
  const int outer = first.link(face).outer;
  return outer == none || first.data->graph.outers[outer].is_seam ? nullptr
                                                                  : &first.data->graph.outers[outer];
}

void Partition::find(std::span<StepData* const> bodies) {
  bodies_.assign(bodies.begin(), bodies.end());
  if (bodies.size() == 1) return;
  keyed_.clear();
  fractions_.resize(bodies.size());
  const auto list_fractions = [&](StepData & data) -> auto& {
    std::vector<double>& fractions = fractions_[data.body()];
    fractions.clear();
    for (const Volume& volume : data.graph.volumes) fractions.push_back(volume.fraction);
    return fractions;
  };
  share_each(bodies, list_fractions, [&](StepData& data) {
    data.shared_volumes.assign(data.graph.own, none);
    for (int i = 0; i < data.graph.own; ++i) {
      if (is_near_surface(data.graph, fractions_[data.body()], i))
        keyed_.push_back({data.graph.volumes[i].key, {&data, i}});
    }
  });
  std::ranges::sort(keyed_, {}, [](const auto& entry) {
    return std::pair{entry.first, entry.second.data->body()};
  });
  members_.clear();
  firsts_.resize(1);
  for (std::size_t first = 0, end = 0; first < keyed_.size(); first = end) {
    while (end < keyed_.size() && keyed_[end].first == keyed_[first].first) ++end;
    if (end - first == 1) continue;
    for (std::size_t k = first; k < end; ++k) {
      const Member& member = members_.emplace_back(keyed_[k].second);
      member.data->shared_volumes[member.node] = size();
    }
    firsts_.push_back(static_cast<int>(members_.size()));
  }
}

void Partition::find_joined_shares() {
  for (const Member& member : members_) {
    if (!member.data->geometry.has_joints) continue;
    for (const Member& other : members_of(*member.data, member.node)) {
      if (member.is_joined_to(other)) member.content().joined += other.content().share;
    }
  }
}

/// A trace of a body wets as little of a face as a pore dries.
void Partition::fit_face(Members members, int face, double void_part) {
  constexpr double round_off = 1e-14;
  const Part& open = members.front().link(face).open;
  const auto wetted_of = [&](const Member& member) -> Part& {
    return member.data->geometry.wetted[member.link_index(face)];
  };
  double sum = 0;
  for (const Member& member : members) {
    double& wet = wetted_of(member).measure;
    sum += wet = min(wet, open.measure * (member.content().share + void_part) / widest_pore);
  }
  const double wanted = wetted_jointly(members, face).value_or(sum);
  const double change = std::clamp(wanted, open.measure * (1 - void_part / widest_pore), open.measure) - sum;
  if (abs(change) <= round_off * open.measure) return;
  shares_.clear();
  for (const Member& member : members) {
    const Content& content = member.content();
    const double wet = wetted_of(member).measure;
    shares_.push_back(change < 0 ? Share{content.plane_error * wet, wet}
                                 : Share{content.plane_error * content.share, open.measure - wet});
  }
  divide(abs(change), shares_);
  for (std::size_t k = 0; k < members.size(); ++k) {
    if (shares_[k].value == 0) continue;
    Part& wet = wetted_of(members[k]);
    const double share = shares_[k].value / shares_[k].most;
    members[k].data->geometry.refits[members[k].link_index(face)] = change < 0 ? -share : share;
    wet = change < 0 ? Part{wet.centroid, wet.measure - shares_[k].value} : between(wet, open, share);
  }
}

void Partition::fit_wetted_parts() {
  if (bodies_.size() == 1) return;
  for (const Member& member : members_) {
    if (member.is_filled()) member.content().plane_error = plane_error_of(member);
  }
  for (StepData* data : bodies_) data->geometry.refits.assign(data->graph.links.size(), 0);
  for (int shared = 0; shared < size(); ++shared) {
    const Members members = (*this)[shared];
    const double void_part = void_share(members);
    for (const Member& member : members) member.content().others = 1 - void_part - member.content().share;
    for (int face = 0; void_part < 1 && face < members.front().volume().faces; ++face)
      fit_face(members, face, void_part);
  }
  share_each(
      bodies_, [](StepData & data) -> auto& { return data.geometry.wetted; });
  share_each(
      bodies_, [](StepData & data) -> auto& { return data.geometry.contents; });
}

}  // namespace panta::band

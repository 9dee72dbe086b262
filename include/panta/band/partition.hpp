// Which bodies share each volume, and how they divide its faces.
//
// Each body has its own graph, and finds its own planes as if all else were void. The partition then makes
// their wetted parts fit: together they cover no more than a face, and all of it where there is no void.
#pragma once

#include "panta/band/shares.hpp"
#include "panta/band/step_data.hpp"

namespace panta::band {

/// A body in a volume that it shares. It is empty there if it only borders on the volume.
struct Member {
  StepData* data;
  int node;  ///< in the body's graph

  bool is_filled() const { return node < data->graph.filled; }
  const Volume& volume() const { return data->graph.volumes[node]; }
  Content& content() const { return data->geometry.contents[node]; }
  int link_index(int face) const { return data->graph.first_link(node) + face; }
  const Link& link(int face) const { return data->graph.links[link_index(face)]; }
  bool is_joined_to(const Member& other) const { return data->law_with(*other.data).is_joint; }
  /// Whether it and the bodies joined to it leave more of the volume than a pore.
  bool is_exposed() const { return 1 - content().share - content().joined > widest_pore; }
  /// The same body beyond a face, or null if it has no material there.
  const Content* beyond(int face) const {
    const int other = link(face).other;
    return other != none && data->volume(other) > 0 ? &data->geometry.contents[other] : nullptr;
  }
};
using Members = std::span<const Member>;

/// The void's share of the open volume.
double void_share(Members members);
/// What lies beyond a face on a side of the domain, or null.
const Outer* side_of(Members members, int face);

/// Shares some records of each body, and then calls `use` on it. All messages leave at once, so they travel
/// together, and while other bodies are worked on. Collective.
template <class RecordsOf, class Use>
void share_each(std::span<StepData* const> bodies, const RecordsOf& records_of, const Use& use) {
  if (bodies.empty()) return;
  StepData& data = *bodies.front();
  data.graph.share(records_of(data), [&] { share_each(bodies.subspan(1), records_of, use); });
  use(data);
}

template <class RecordsOf>
void share_each(std::span<StepData* const> bodies, const RecordsOf& records_of) {
  share_each(bodies, records_of, [](StepData& /*data*/) {});
}

class Partition {
 public:
  /// After the graphs have changed.
  void find(std::span<StepData* const> bodies);
  /// Between the stages of the bodies' apertures. The second is collective.
  void find_joined_shares();
  void fit_wetted_parts();

  /// The count of this rank's shared volumes.
  int size() const { return static_cast<int>(firsts_.size()) - 1; }
  /// In the order of the bodies.
  Members operator[](int shared) const {
    return {members_.data() + firsts_[shared], members_.data() + firsts_[shared + 1]};
  }
  /// Empty unless the volume is shared.
  Members members_of(const StepData& data, int node) const {
    const int shared = data.shared_volumes.empty() ? none : data.shared_volumes[node];
    return shared == none ? Members{} : (*this)[shared];
  }
  std::span<StepData* const> bodies() const { return bodies_; }

 private:
  void fit_face(Members members, int face, double void_part);

  std::vector<StepData*> bodies_;
  std::vector<std::pair<std::int64_t, Member>> keyed_;
  std::vector<Member> members_;
  std::vector<int> firsts_{0};
  std::vector<std::vector<double>> fractions_;  ///< by body
  std::vector<Share> shares_;
};

}  // namespace panta::band

// The leaves of all levels as one graph. A coarse leaf has a link to each finer one that it meets: the first
// of a face in the place of that, and the others after its last face.
#pragma once

#include <map>
#include <memory>

#include "panta/cartesian/cut/box_volume.hpp"
#include "panta/cartesian/step/level.hpp"

namespace panta::cartesian {

using Levels = std::span<const std::unique_ptr<Level>>;

class LeafGraph {
 public:
  struct Place {
    int level, slot;
  };

  explicit LeafGraph(const Context& context) : context_(context) {}

  /// Returns false if the levels have the leaves that they had. Collective.
  bool update(Levels levels);

  /// The key of a volume is its number.
  const band::Graph& graph() const { return graph_; }
  /// Of this rank's leaves.
  int volume_of(int level, int slot) const { return firsts_[level] + slot; }
  const Place& place_of(int volume) const { return places_[volume]; }
  /// One for each level; the items are volumes.
  std::span<parallel::Exchange> halos() { return halos_; }

 private:
  int find_leaf(Levels levels, int level, const Index& cell);
  void add_leaves(const Level& level, int index);
  void link_to_coarser(Levels levels, int volume, const Index& beyond, band::Link& link);
  void link_to_finer(Levels levels, int volume, const Index& beyond, int side);
  void link(Levels levels, int volume);
  void make_room_for_splits();
  void find_twins();

  const Context& context_;
  std::vector<std::vector<Member>> members_;  ///< by level
  std::deque<WholeBox> boxes_;                ///< by level
  std::deque<geometry::Polytope> shapes_;
  std::vector<int> firsts_;
  std::vector<Place> places_;
  std::vector<std::map<Key, int>> ghosts_;           ///< by level
  std::vector<std::pair<int, band::Link>> further_;  ///< the links that follow a volume's last face
  std::vector<parallel::Exchange> halos_;
  band::Graph graph_;
};

/// Passes the records of the ghosts, whose places `index_of` gives for the items.
void exchange_records(std::span<parallel::Exchange> halos, FunctionRef<int(int item)> index_of,
                      double* records, int width, parallel::Meanwhile meanwhile);

}  // namespace panta::cartesian

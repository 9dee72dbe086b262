// One rank's part of a level of the space-tree: a stretch of the curve, and the cells around it.
//
// A level's members are its leaves and the cells that a finer level covers. Each level is cut along its own
// curve, so every rank has its share of each, and none waits while another takes the finer steps.
// Around the members lie virtual cells: parts of coarser leaves, which each rank computes for itself.
//
// Cells are known by their slot: first this rank's leaves in the order of the curve, then its virtual cells,
// its covered cells, and the ghosts of other ranks' members. Each group begins a batch.
#pragma once

#include <optional>
#include <vector>

#include "panta/cartesian/mesh/cell_field.hpp"
#include "panta/cartesian/mesh/geometry.hpp"
#include "panta/cartesian/mesh/key_table.hpp"
#include "panta/parallel/exchange.hpp"

namespace panta::cartesian {

struct Member {
  Key key;
  bool is_covered;
  bool operator==(const Member&) const = default;
};

/// Which rank each key belongs to, whether or not there is such a cell.
class Partition {
 public:
  /// From each rank's least key, if it has any. Collective.
  Partition(const parallel::Communicator& ranks, std::optional<Key> first_key);
  int owner(Key key) const;

 private:
  std::vector<Key> first_keys_;
};

class Grid {
 public:
  enum class Kind : std::uint8_t { leaf, covered, is_virtual };
  static constexpr int boundary = -1;  ///< in place of a neighbour
  static constexpr int unknown = -2;   ///< a neighbour that has no slot

  /// The members must be sorted, over all ranks too. Every cell within `reach` of one gets a slot,
  /// diagonals included. Collective.
  Grid(const Geometry& geometry, const parallel::Communicator& ranks, int reach, std::vector<Member> members);

  const Geometry& geometry() const { return geometry_; }
  const Partition& partition() const { return partition_; }
  int sides() const { return 2 * geometry_.dimension; }

  const std::vector<Member>& members() const { return members_; }
  /// The slot of each of members().
  const std::vector<int>& member_slots() const { return member_slots_; }
  const std::vector<int>& virtual_slots() const { return virtual_slots_; }
  const std::vector<int>& covered_slots() const { return covered_slots_; }
  int leaves() const { return leaves_; }
  /// The batches of leaves. Spare lanes of the last stand for the last leaf.
  int batches() const { return batches_for(leaves_); }
  Selection batch(int index) const {
    return {integers_of([&](int l) { return std::min(index * lane_count + l, leaves_ - 1); }),
            std::min(lane_count, leaves_ - index * lane_count)};
  }
  /// The slots before the ghosts.
  int local_slots() const { return local_slots_; }
  int slots() const { return static_cast<int>(indices_.size()); }

  const Index& index(int slot) const { return indices_[slot]; }
  Kind kind(int slot) const { return kinds_[slot]; }
  int neighbour(int slot, int side) const { return neighbours_[face(slot, side)]; }
  /// For each slot its neighbour on a side, or itself where there is none.
  const int* neighbours_or_selves(int side) const { return neighbours_or_selves_[side].data(); }
  PANTA_INLINE Slots neighbours_or_selves(const Slots& cells, int side) const {
    return integers_of([&, next = neighbours_or_selves(side)](int l) { return next[cells[l]]; });
  }
  bool neighbour_is(Kind wanted, int slot, int side) const {
    return neighbour(slot, side) >= 0 && kind(neighbour(slot, side)) == wanted;
  }
  /// The slot of one of this rank's members, or −1.
  int find_member(Key key) const;
  /// A number for one side of one slot.
  int face(int slot, int side) const { return slot * sides() + side; }
  /// The neighbour across a face.
  int beyond(int face_number) const { return neighbours_[face_number]; }
  Slots faces(Slots cells, int side) const {
    for (int& cell : cells) cell = face(cell, side);
    return cells;
  }
  /// This rank's leaves whose neighbour on a side is of a kind.
  std::vector<int> leaves_beside(Kind wanted, int side) const;

  /// Those on a side of the domain.
  const std::vector<int>& boundary_leaves(int side) const { return boundary_leaves_[side]; }
  /// The slots within `reach` of each lane's cell, x running fastest. Beyond a boundary stands the last cell
  /// before it. They extend along the directions from `first_direction` on, as many as `slots` has room for.
  void neighbourhood(const Slots& cells, int reach, std::span<Slots> slots, int first_direction = 0) const;

  /// Brings each ghost from its owner; the items are slots.
  parallel::Exchange& cell_halo() const { return cell_halo_; }
  /// Brings the side of each ghost leaf that touches one of this rank's leaves; the items are faces.
  parallel::Exchange& face_halo() const { return face_halo_; }
  /// The batches that the face halo sends from, and then the others.
  const std::vector<int>& border_batches() const { return border_batches_; }
  const std::vector<int>& inner_batches() const { return inner_batches_; }

 private:
  /// The cells within reach that are not this rank's members, by kind.
  using Outsiders = std::vector<std::pair<Key, Kind>>;

  std::vector<Key> keys_within(int reach) const;
  Outsiders ask_owners(const std::vector<Key>& keys, const parallel::Communicator& ranks) const;
  void assign_slots(const Outsiders& outsiders);
  void link();
  void plan_halos(const parallel::Communicator& ranks);

  Geometry geometry_;
  std::vector<Member> members_;
  Partition partition_;
  std::vector<int> member_slots_;
  std::vector<int> virtual_slots_;
  std::vector<int> covered_slots_;
  int leaves_ = 0;
  int local_slots_ = 0;
  std::vector<Index> indices_;
  std::vector<Kind> kinds_;
  std::vector<int> neighbours_;
  std::array<std::vector<int>, 6> neighbours_or_selves_;
  std::array<std::vector<int>, 6> boundary_leaves_;
  KeyTable slot_of_;
  mutable parallel::Exchange cell_halo_;
  mutable parallel::Exchange face_halo_;
  std::vector<int> border_batches_;
  std::vector<int> inner_batches_;
};

/// Where this rank's equal share of `total` items begins, and how many it has.
std::pair<std::int64_t, int> equal_share(std::int64_t total, const parallel::Communicator& ranks);

}  // namespace panta::cartesian

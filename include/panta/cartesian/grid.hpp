// One rank's part of a level of the space-tree: a stretch of the curve, and the ghosts around it.
//
// Cells are known by their slot. The rank's own cells come first, in the order of the curve, and fill whole
// batches: spare lanes stand for the last cell. Ghosts follow.
#pragma once

#include <unordered_map>
#include <vector>

#include "panta/cartesian/cell_field.hpp"
#include "panta/cartesian/geometry.hpp"
#include "panta/parallel/exchange.hpp"

namespace panta::cartesian {

class Grid {
 public:
  static constexpr int boundary = -1;  ///< in place of a neighbour
  static constexpr int unknown = -2;   ///< a ghost's neighbour that is no ghost

  /// The ghosts are all cells within `reach` of this rank's, diagonals included. Collective.
  Grid(const Geometry& geometry, const parallel::Communicator& ranks, int reach);

  const Geometry& geometry() const { return geometry_; }
  int sides() const { return 2 * geometry_.dimension; }
  int owned() const { return owned_; }
  int batches() const { return batches_for(owned_); }
  int slots() const { return static_cast<int>(indices_.size()); }
  /// The number of the level's cells that earlier ranks own.
  std::int64_t first_position() const { return first_position_; }

  Selection batch(int index) const;
  const Index& index(int slot) const { return indices_[slot]; }
  int neighbour(int slot, int side) const { return neighbours_[face(slot, side)]; }
  /// The slot of a cell that this rank owns, or −1.
  int find_owned(Key key) const;
  /// A number for one side of one slot.
  int face(int slot, int side) const { return slot * sides() + side; }

  /// The slots within `reach` of a cell, x running fastest. Beyond a boundary stands the last cell before it.
  void neighbourhood(int slot, int reach, std::span<int> slots) const;

  /// Brings each ghost from its owner; the items are slots.
  parallel::Exchange& cell_halo() const { return cell_halo_; }
  /// Brings the side of each ghost that touches one of this rank's cells; the items are faces.
  parallel::Exchange& face_halo() const { return face_halo_; }
  /// The batches that the face halo sends from, and then the others.
  const std::vector<int>& border_batches() const { return border_batches_; }
  const std::vector<int>& inner_batches() const { return inner_batches_; }

 private:
  void take_share_of_curve(const parallel::Communicator& ranks);
  void add_ghosts(int reach);
  void link();
  void plan_halos(const parallel::Communicator& ranks);
  int owner(Key key) const;
  int find(Key key) const;

  Geometry geometry_;
  std::vector<Key> first_keys_;  ///< of each rank
  std::int64_t first_position_ = 0;
  int owned_ = 0;
  std::vector<Key> keys_;  ///< of the owned cells
  std::vector<Index> indices_;
  std::unordered_map<Key, int> ghosts_;
  std::vector<int> neighbours_;
  mutable parallel::Exchange cell_halo_;
  mutable parallel::Exchange face_halo_;
  std::vector<int> border_batches_;
  std::vector<int> inner_batches_;
};

}  // namespace panta::cartesian

// Changes of connectivity that keep the triangulation near Delaunay's.
#pragma once

#include "panta/voronoi/mesh.hpp"

namespace panta::voronoi {

/// What a flip does to the ring of one of its four cells.
struct Change {
  enum class Kind { none, loses, gains };
  Kind kind = Kind::none;
  int place = 0;  ///< of the neighbour that is lost, or of the one that the new one follows

  explicit operator bool() const { return kind != Kind::none; }
  /// Where a surviving neighbour stands in the new ring.
  int new_place(int old) const {
    return !*this || old <= place ? old : kind == Kind::loses ? old - 1 : old + 1;
  }
};

/// A cell takes part in one flip a step at most. Each votes for the most urgent that it could join, and a
/// flip happens if all four vote for it, so the outcome does not depend on the partition.
class Flips {
 public:
  /// `moved` has the new generators and the old rings. Leaves the new rings in its near cells, and returns
  /// the number of flips that this rank answers for. Collective.
  int apply(Mesh& mesh, std::vector<Cell>& moved, bool is_fixed);
  /// For the near cells.
  const Change& change(int slot) const { return changes_[slot]; }

 private:
  struct Vote {
    std::uint64_t priority = 0;
    std::array<std::int64_t, 2> edge{};  ///< the ids of its ends
    auto operator<=>(const Vote&) const = default;
  };
  /// The edge's ends, and the cells to its left and right.
  using Quad = std::array<int, 4>;

  void consider(const Mesh& mesh, std::span<const Cell> moved, int slot);

  std::vector<Vote> votes_;
  std::vector<Quad> quads_;
  std::vector<Change> changes_;
};

}  // namespace panta::voronoi

// Changes of connectivity that keep the triangulation near Delaunay's.
#pragma once

#include "panta/voronoi/mesh/space_time.hpp"

namespace panta::voronoi {

/// A cell takes part in one flip a step at most. Each votes for the most urgent that it could join, and a
/// flip happens if all four vote for it, so the outcome does not depend on the partition.
class Flips {
 public:
  /// `moved` has the new generators and the old rings. Leaves the new rings and `changes` of its near cells,
  /// and returns the number of flips that this rank answers for. Collective.
  int apply(Mesh& mesh, std::vector<Cell>& moved, bool is_fixed, std::vector<Change>& changes);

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
};

}  // namespace panta::voronoi

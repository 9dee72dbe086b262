// Where some of the initial regions lie, as a k-d tree that is refined along their surface.
//
// Interval arithmetic proves a box full or empty. So no box with a crack counts as full, however narrow the
// crack is.
#pragma once

#include <cstdint>

#include "panta/config/case.hpp"

namespace panta::initial {

class MaterialTree {
 public:
  using Point = std::array<std::int64_t, 3>;
  /// Between points of the lattice.
  struct Box {
    Point lower, upper;
  };
  struct Leaf {
    Box box;
    bool is_full;
    bool holds_centre;
    bool has_own;              ///< whether it may hold a region of the kind `own`
    std::uint8_t clear_sides;  ///< a bit for each side that material joins to the centre
  };
  /// Two leaves that share a face.
  struct Edge {
    int first, second;
    bool is_joined;  ///< whether material leads from the centre of one to that of the other
  };
  /// What a region is to the material.
  enum class Kind { apart, own, bonded };

  /// `kinds` has an entry for each region. No box is smaller than `spacing`.
  MaterialTree(const config::Case& setup, std::span<const Kind> kinds, const Vec3& spacing);

  /// Those that are not empty.
  const std::vector<Leaf>& leaves() const { return leaves_; }
  const std::vector<Edge>& edges() const { return edges_; }
  /// −1 if that is empty.
  int leaf_at(const Vec3& position) const;
  /// `offset` is in spacings.
  Vec3 position_of(const Point& point, double offset) const;
  /// The point for which `holds_centre` stands.
  Vec3 centre_of(int leaf) const { return centre_of(leaves_[leaf].box); }
  const Vec3& spacing() const { return spacing_; }
  /// Whether material lies all along a short way.
  bool is_clear(const Vec3& from, const Vec3& to) const;

 private:
  struct Node {
    int leaf = -1;
    int first_half = 0;  ///< with the second after it; 0 if it is not divided
  };
  /// The regions that may cover a box, the last one first.
  struct Candidates {
    std::vector<int> regions;
    bool is_full = false, is_empty = false;
  };

  Vec3 centre_of(const Box& box) const;
  Candidates narrow(std::span<const int> regions, const Vec3& first, const Vec3& second) const;
  bool holds(std::span<const int> regions, const Vec3& position) const;
  bool is_clear(std::span<const int> regions, const Vec3& from, const Vec3& to, int& trials) const;
  Leaf describe(const Box& box, const Candidates& candidates) const;
  void grow(int node, const Box& box, std::span<const int> regions);
  void join(int below, const Box& lower_box, int above, const Box& upper_box, int axis);

  config::Domain domain_;
  std::vector<Kind> kinds_;
  std::vector<config::Formula> conditions_;
  std::vector<PackFormula> on_packs_;
  std::vector<int> all_regions_;
  Vec3 spacing_;
  Box root_{};
  std::vector<Node> nodes_;
  std::vector<Leaf> leaves_;
  std::vector<Edge> edges_;
};

}  // namespace panta::initial

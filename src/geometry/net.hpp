// The nodes and edges of a box's sub-boxes, and which of them the obstacles leave open.
#pragma once

#include <bit>

#include "scene.hpp"

namespace panta::geometry {

/// A bit for each node, with x running fastest.
using Nodes = std::uint32_t;
constexpr int most_nodes = 27;

constexpr Nodes node_bit(int node) { return Nodes{1} << node; }

template <class Visit>
void for_each_node(Nodes nodes, Visit visit) {
  for (; nodes != 0; nodes &= nodes - 1) visit(std::countr_zero(nodes));
}

/// How a box of some dimension is divided. Sets of axes have a bit for each.
struct Layout {
  static const Layout& of(int dimension);

  /// The lattice of all boxes' nodes.
  Lattice nodes_of(const Lattice& boxes) const;
  /// The coordinates in it of a box's first node.
  Vec3 corner_of(const std::array<int, 3>& index) const;

  int dimension = 0, divisions = 0, count = 0;
  std::array<int, 3> strides{};
  std::array<Vec3, most_nodes> places{};  ///< in sub-boxes from the first node
  Nodes all = 0;
  std::array<Nodes, 6> faces{};
  std::array<Nodes, 8> corners{};  ///< of the edge, face or sub-box along some axes from the first node
};

struct Net {
  /// The nodes that open edges within some nodes join to the seeds.
  Nodes reached_from(Nodes seeds, Nodes within) const;

  const Layout* layout = nullptr;
  Nodes open = 0;
  std::array<Nodes, 3> links{};  ///< the nodes whose edge up an axis is open throughout
};

/// The first that is met on the way from an open node along an edge.
struct Wall {
  double place;  ///< from the edge's lower end
  Vec3 normal;   ///< as that of a Crossing
  int obstacle;
};

/// Its ways are numbered as faces are.
struct Survey : Net {
  Survey(const Scene& scene, Poses poses, const Lattice& lattice, const std::array<int, 3>& index,
         bool locates_walls);

  std::array<Nodes, 6> blocked{};                     ///< the nodes whose way meets a wall
  std::array<std::array<Wall, 6>, most_nodes> walls;  ///< by node and way, where that is blocked
  int last_obstacle = -1;                             ///< the last that holds a node
};

}  // namespace panta::geometry

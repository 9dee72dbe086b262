// The space-time mesh of one step (Busto et al. 2020, section 2.2.1): the closed volumes that the polygons
// sweep, and the slivers between them. motion/sweep.hpp builds it.
#pragma once

#include "panta/voronoi/mesh/mesh.hpp"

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

/// A bilinear face. Points are measured from the left cell's generator at the start of the step.
template <class Real>
struct FaceShape {
  /// By time, then from start to end; the left cell lies to the left of that way.
  std::array<std::array<Vector<Real>, 2>, 2> corners;
  Vector<Real> right_generator;
  std::array<Vector<Real>, 2> moves;  ///< of the two generators

  /// One of `parts` equal strips.
  FaceShape strip(int part, int parts) const {
    FaceShape shape = *this;
    for (int t = 0; parts > 1 && t < 2; ++t) {
      for (int end = 0; end < 2; ++end)
        shape.corners[t][end] =
            between(corners[t][0], corners[t][1], static_cast<double>(part + end) / parts);
    }
    return shape;
  }
};

struct Face {
  std::array<int, 2> cells;  ///< the right one may be a side of the domain, or a sliver's host
  std::array<int, 2> edges;  ///< in the old polygons, where they have the edge
  int sliver;                ///< the one on the right, or −1
  FaceShape<double> shape;
};

/// The tetrahedron that a flip leaves between the edge that vanishes and the one that appears. It grows out
/// of the two cells that part, its sources, and ends in the two that meet. It has no area at either end of
/// the step, so whatever enters it and does not leave goes to one source, its host.
struct Sliver {
  std::array<int, 2> sources;
  double first_share;        ///< of its volume, that comes from the first source
  std::array<int, 4> faces;  ///< −1 where this rank needs none
  std::array<int, 4> cells;  ///< the sources, and the two that meet
  int host = 0;
};

class SpaceTimeMesh {
 public:
  explicit SpaceTimeMesh(Mesh& mesh) : mesh_(mesh) {}

  /// Gives the faces of a sliver the frame of one of its sources.
  void set_host(int sliver, int source, std::span<const Polygon> polygons);

  std::vector<Vec2> moves;
  std::vector<Cell> moved;            ///< with new rings for the near cells
  std::vector<Polygon> new_polygons;  ///< of the near cells
  std::vector<Face> faces;            ///< of the own cells, and of the slivers that they may host
  std::vector<Sliver> slivers;
  int own_flips = 0;

  const Change& change(int slot) const { return changes_[slot]; }
  /// Of an own cell that has a change.
  const Sliver& sliver_of(int slot) const { return slivers[sliver_of_[slot]]; }
  /// 2 face + (0 for left, 1 for right) of an own cell's old edge.
  int face_side(int slot, int edge) const { return face_sides_[slot][edge]; }
  /// Visits all sides of faces that bound an own cell, and then those of a sliver that it hosts.
  template <class Own, class Hosted>
  void for_each_face_side(int slot, Own own, Hosted hosted) const {
    const int count = mesh_.cells[slot].valence + (change(slot).kind == Change::Kind::gains ? 1 : 0);
    for (int edge = 0; edge < count; ++edge) own(face_sides_[slot][edge]);
    if (!change(slot) || slivers[sliver_of_[slot]].host != slot) return;
    for (const int face : slivers[sliver_of_[slot]].faces) hosted(2 * face + 1);
  }

 protected:
  Mesh& mesh_;
  std::vector<Change> changes_;                                   ///< of the near cells
  std::vector<std::array<int, most_neighbours + 1>> face_sides_;  ///< an edge that is gained comes last
  std::vector<int> sliver_of_;
};

}  // namespace panta::voronoi

// A flip within the band, as a remap that takes no time: the new volumes of its four cells take what they
// overlap of the old ones. Lines through each old volume say where its bodies lie. Each body in turn cuts its
// part from what the larger ones have left, so they neither overlap nor part.
#pragma once

#include "panta/band/band.hpp"
#include "panta/voronoi/cut/band_graph.hpp"

namespace panta::voronoi {

class FlipRemap {
 public:
  FlipRemap(Mesh& mesh, const SpaceTimeMesh& sweep) : mesh_(mesh), sweep_(sweep) {}

  /// In the order of the bodies.
  void add(const BandGraph& graph, const band::Body& step) {
    bodies_.push_back({graph, step, PartRows(step.data.scheme.variables + 3)});
  }

  /// Takes the results of the band's step in the cells of all flips. Collective.
  void collect();
  /// Sets a body's amounts in an own cell's new volumes, a row for each. A is times the mass, and α is an
  /// area.
  void run(int body, int slot, double* result);

  /// A convex polygon, anticlockwise.
  struct Piece {
    /// A triangle, cut by another and by some lines. Where round-off has dented it, a cut adds several.
    static constexpr int most_corners = 24;
    int size = 0;
    std::array<Vec2, most_corners> corners{};
  };

 private:
  struct Source {
    const BandGraph& graph;
    const band::Body& step;
    PartRows rows;  ///< the amounts, the normal of the surface, and the trust in it
  };
  /// A body in an old volume.
  struct Occupant {
    int body;
    double area, trust;
    Vec2 normal;  ///< into the material
  };

  void collect(Source& source);
  void list_occupants(int cell, int index);
  void find_region(int body, std::span<const Piece> volume);
  void give(int body, std::span<const Piece> volume, const double* amounts, double* result) const;

  Mesh& mesh_;
  const SpaceTimeMesh& sweep_;
  std::vector<Source> bodies_;
  std::vector<Piece> old_triangles_, new_triangles_;
  std::vector<Occupant> occupants_;
  std::vector<Piece> region_;  ///< of one body, as far as the lines are trusted
  double trust_ = 0;
};

}  // namespace panta::voronoi

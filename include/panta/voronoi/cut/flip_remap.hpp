// A flip within the band, as a remap that takes no time: the new volumes of its four cells take what they
// overlap of the old ones. A line through each old volume says where its material lies.
#pragma once

#include "panta/band/band.hpp"
#include "panta/voronoi/cut/band_graph.hpp"

namespace panta::voronoi {

class FlipRemap {
 public:
  FlipRemap(const Scheme& scheme, Mesh& mesh, const SpaceTimeMesh& sweep, const BandGraph& band)
      : scheme_(scheme), mesh_(mesh), sweep_(sweep), band_(band), donors_(scheme.variables + 3) {}

  /// Takes the results of the band's step in the cells of all flips. Collective.
  void collect(const band::Body& step);
  /// Sets the amounts of an own cell's new volumes, a row for each. A is times the mass, and α is an area.
  void run(int slot, double* result);

  /// A convex polygon, anticlockwise.
  struct Piece {
    /// A triangle, cut four times. Where round-off has dented it, a cut adds up to half as many again.
    static constexpr int most_corners = 13;
    int size = 0;
    std::array<Vec2, most_corners> corners{};
  };

 private:
  /// The material is {normal·x > offset}, as far as that is trusted.
  struct Donor {
    std::vector<Piece> triangles;
    double fraction = 0, trust = 0;
    Vec2 normal{};
    double offset = 0;

    double material_in(const Piece& piece) const;
    double material() const;
    void place_surface(double material_area);
  };

  void list_triangles(const Polygon& polygon, const Vec2& origin, std::vector<Piece>& triangles) const;
  void give(const double* amounts, double* result) const;

  const Scheme& scheme_;
  Mesh& mesh_;
  const SpaceTimeMesh& sweep_;
  const BandGraph& band_;
  PartRows donors_;  ///< the amounts, the normal of the surface, and the trust in it
  std::vector<Piece> old_triangles_, new_triangles_;
  Donor donor_;
};

}  // namespace panta::voronoi

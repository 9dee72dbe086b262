// A flip within the band, as a remap that takes no time: the new volumes of its four cells take what they
// overlap of the old ones. A line through each old volume says where its material lies.
#pragma once

#include "panta/voronoi/surface/remap.hpp"

namespace panta::voronoi {

class FlipRemap {
 public:
  FlipRemap(const Scheme& scheme, const Mesh& mesh, const SpaceTimeMesh& sweep, const BandMesh& band)
      : scheme_(scheme), mesh_(mesh), sweep_(sweep), band_(band) {}

  /// Adds the amounts of an own cell's new volumes to `result`, a row for each.
  void run(int slot, const Rows& amounts, const Rows& gradients, double* result);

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
    void place_surface(double material_area, const Vec2& gradient);
  };

  void list_triangles(const Polygon& polygon, const Vec2& origin, std::vector<Piece>& triangles) const;
  void give(const double* amounts, double* result) const;

  const Scheme& scheme_;
  const Mesh& mesh_;
  const SpaceTimeMesh& sweep_;
  const BandMesh& band_;
  std::vector<Piece> old_triangles_, new_triangles_;
  Donor donor_;
};

}  // namespace panta::voronoi

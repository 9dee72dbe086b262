// The limiter's parts of a DG cell of degree N: each wedge, between the centroid and an edge, is cut into N²
// equal triangles. Subcell t of wedge k has the number k N² + t.
#pragma once

#include <optional>

#include "panta/voronoi/state/solution.hpp"

namespace panta::voronoi {

class SubcellLayout {
 public:
  enum class Beyond { same_wedge, previous_wedge, next_wedge, other_cell };

  /// Side s of a triangle runs from its corner s to the next.
  struct Side {
    Beyond beyond;
    int triangle;  ///< the one across it, within that one's wedge
    int side;      ///< of that one
    int part;      ///< of the polygon's edge, if it lies on that
  };
  /// Points are given as for Polygon::wedge_point.
  struct Triangle {
    std::array<Vec2, 3> corners;
    Vec2 centroid;
    std::array<Side, 3> sides;
  };

  explicit SubcellLayout(int parts);

  int per_wedge() const { return static_cast<int>(triangles_.size()); }
  int count(const Polygon& polygon) const { return polygon.size * per_wedge(); }
  int wedge(int subcell) const { return subcell / per_wedge(); }
  const Triangle& triangle(int subcell) const { return triangles_[subcell % per_wedge()]; }
  /// The subcell on a part of an edge.
  int on_edge(int edge, int part) const { return edge * per_wedge() + on_edge_[part]; }
  /// The subcell across a side that is not on the polygon's edge.
  int across(const Polygon& polygon, int subcell, const Side& side) const;

  Vec2 point(const Polygon& polygon, int subcell, const Vec2& multiples) const {
    return polygon.wedge_point(wedge(subcell), multiples);
  }
  Vec2 centroid(const Polygon& polygon, int subcell) const {
    return point(polygon, subcell, triangle(subcell).centroid);
  }
  double area(const Polygon& polygon, int subcell) const {
    return polygon.wedge_area(wedge(subcell)) / per_wedge();
  }
  /// The subcell that holds a point, if the polygon does, to within round-off.
  std::optional<int> locate(const Polygon& polygon, const Vec2& point) const;

 private:
  std::vector<Triangle> triangles_;
  std::vector<int> on_edge_;
};

/// A state, and the point and area of a cell that it stands for.
struct Sample {
  Vec2 point;
  double area;
  const double* state;
};

/// The stored state whose mean is the samples', and whose other modes fit them best.
void fit_samples(const Scheme& scheme, const PerLane<std::vector<Sample>>& samples, Pack* state);

/// Between a polynomial and subcell averages. Both keep the mean, and `fit` undoes `cut`.
class SubcellMaps {
 public:
  explicit SubcellMaps(const Scheme& scheme);

  const SubcellLayout layout;

  /// Returns the lanes whose averages were inadmissible, and were drawn toward the mean.
  Mask cut(const Batch& cells, std::span<const Polygon> polygons, Solution& solution);
  void fit(const Batch& cells, std::span<const Polygon> polygons, Solution& solution);

 private:
  void list_samples(const Batch& cells, std::span<const Polygon> polygons, Solution& solution);

  const Scheme& scheme_;
  std::vector<Pack> states_;
  PerLane<std::vector<Sample>> samples_;
};

}  // namespace panta::voronoi

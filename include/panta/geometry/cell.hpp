// The part of a cell that material can fill, and how a plane divides it, as in the volume-of-fluid method.
//
// Positions are lengths from the cell's centre, and 0 beyond the dimension. All measures are planar.
#pragma once

#include <array>
#include <vector>

#include "panta/core/tensor.hpp"

namespace panta::geometry {

/// A volume, an area, or in 1D the count of a point; and where it lies.
struct Moments {
  double measure = 0;
  Vec3 centroid{};
};

/// The material lies where normal · x < offset. The normal has the length 1.
struct Plane {
  Vec3 normal{};
  double offset = 0;
};

/// A plane, and its piece within a cell.
struct Facet {
  Plane plane;
  Moments piece;
};

class Cell {
 public:
  virtual ~Cell() = default;

  /// The plane with this normal below which lies a share of the cell, from 0 to 1 exclusive.
  virtual Facet fit(const Vec3& normal, double share) const = 0;
  virtual Moments below(const Plane& plane) const = 0;
  /// The part of a face that lies below the plane.
  virtual Moments wetted(int face, const Plane& plane) const = 0;
  /// What lies below the plane and crosses a face, if all moves by a displacement that has an outward part.
  /// The measure is its share of all that crosses, and the centroid is where it starts from.
  virtual Moments swept(int face, const Plane& plane, const Vec3& displacement) const = 0;
};

/// Its faces are 2 × direction + (0 for the lower, 1 for the upper).
class Box final : public Cell {
 public:
  Box(int dimension, const Vec3& widths) : dimension_(dimension), widths_(widths) {}

  Facet fit(const Vec3& normal, double share) const override;
  Moments below(const Plane& plane) const override;
  Moments wetted(int face, const Plane& plane) const override;
  Moments swept(int face, const Plane& plane, const Vec3& displacement) const override;

 private:
  int dimension_;
  Vec3 widths_;
};

/// A point, a segment, a triangle or a tetrahedron, in its first corners.
using Simplex = std::array<Vec3, 4>;

/// Any other shape, such as what an obstacle leaves of a box. It need not be convex.
class Polytope final : public Cell {
 public:
  Facet fit(const Vec3& normal, double share) const override;
  Moments below(const Plane& plane) const override;
  Moments wetted(int face, const Plane& plane) const override;
  Moments swept(int face, const Plane& plane, const Vec3& displacement) const override;

  int dimension = 1;
  std::vector<Simplex> parts;               ///< they do not overlap
  std::vector<std::vector<Simplex>> faces;  ///< of one dimension less
};

}  // namespace panta::geometry

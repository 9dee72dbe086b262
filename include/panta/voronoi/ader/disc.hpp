// The nodes at which the physics of a cell is evaluated: a cubature on the disc, stretched to the ellipse
// that has the centroid and the second moments of the polygon.
#pragma once

#include <vector>

#include "panta/voronoi/mesh/cell.hpp"
#include "panta/voronoi/state/moments.hpp"

namespace panta::voronoi {

/// The cubature is exact to twice the degree, so `to_modes` is the L2 projection on the ellipse. That is
/// close to the polygon's, with far fewer nodes.
class Disc {
 public:
  explicit Disc(int degree);

  static constexpr int most_nodes = 12;
  int nodes() const { return nodes_; }

  void fit_to(const PerLane<const Polygon*>& polygons);
  /// From the generator.
  Vector<Pack> node(int index) const {
    return {to_nodes_[index * modes_ + 1], to_nodes_[index * modes_ + 2]};
  }
  /// For `width` variables at once.
  void to_nodes(const Pack* polynomial, int width, Pack* values) const;
  void to_modes(const Pack* values, int width, Pack* polynomial, int polynomial_stride) const;
  /// The matrix from nodal values to those of way · ∇.
  void derivative(const Vector<Pack>& way, Pack* matrix) const;

 private:
  void find_projection(const Vector<Pack>& centre);

  int degree_, nodes_, modes_;
  std::vector<Vec2> points_;
  std::vector<Pack> projection_;
  std::array<std::vector<double>, 2> derivatives_;
  std::vector<Pack> to_nodes_, to_modes_;
  std::array<Vector<Pack>, 2> gradients_;  ///< of the coordinates of the unit disc
};

}  // namespace panta::voronoi

// The nodes at which the physics of a cell is evaluated: a cubature on a disc about its generator.
#pragma once

#include <vector>

#include "panta/voronoi/monomials.hpp"

namespace panta::voronoi {

/// The cubature is exact to twice the degree, so `to_modes` is the L2 projection on the disc. Unlike that on
/// the polygon, it is the same matrix for all cells but for a scale.
class Disc {
 public:
  explicit Disc(int degree);

  static constexpr int most_nodes = 12;
  int nodes() const { return nodes_; }

  void set_radius(const Pack& radius);
  /// For `width` variables at once.
  void to_nodes(const Pack* polynomial, int width, Pack* values) const;
  void to_modes(const Pack* values, int width, Pack* polynomial, int polynomial_stride) const;
  /// The matrix from nodal values to those of way · ∇.
  void derivative(const Vector<Pack>& way, Pack* matrix) const;

 private:
  int degree_, nodes_, modes_;
  std::vector<double> evaluation_, projection_;
  std::array<std::vector<double>, 2> derivatives_;
  std::vector<Pack> to_nodes_, to_modes_;
  Pack inverse_radius_;
};

}  // namespace panta::voronoi

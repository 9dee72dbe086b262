// Between a cell and its factor^dimension children. Every map keeps the integral.
#pragma once

#include "panta/basis/contraction.hpp"
#include "panta/cartesian/mesh/geometry.hpp"

namespace panta::cartesian {

/// A one-dimensional matrix for each place that a child can have, applied along every axis.
class ChildMap {
 public:
  ChildMap(std::vector<basis::Matrix> by_place, int dimension, int width);

  void apply(const Index& child, const Pack* in, Pack* out) const;
  /// The same, added to `out`.
  void accumulate(const Index& child, const Pack* in, Pack* out) const;

 private:
  std::vector<basis::Matrix> by_place_;
  basis::TensorMap map_;
  mutable std::vector<Pack> term_;
};

/// The places of the children, x running fastest.
std::vector<Index> child_places(int dimension, int factor);

/// The parent's polynomial of n nodes, on the child's.
std::vector<basis::Matrix> child_interpolation(int n, int factor);
/// The child's part of the L2 projection onto the parent.
std::vector<basis::Matrix> child_projection(int n, int factor);
/// The parent's subcells as constants, averaged over the child's.
std::vector<basis::Matrix> child_subcells(int parts, int factor);
/// The child's part of the averages over the parent's subcells.
std::vector<basis::Matrix> parent_subcells(int parts, int factor);

}  // namespace panta::cartesian

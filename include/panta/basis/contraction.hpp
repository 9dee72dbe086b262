// One-dimensional matrices applied along the axes of a tensor of packs.
#pragma once

#include <vector>

#include "panta/basis/matrices.hpp"
#include "panta/core/pack.hpp"

namespace panta::basis {

/// Entry (block, k, i) of the input is at (block × columns + k) × in_step + i, for i < width; the output's
/// at (block × rows + k) × out_step + i.
struct Axis {
  int blocks = 1;
  int width = 1;
  std::ptrdiff_t in_step = 1;
  std::ptrdiff_t out_step = 1;
};

/// Axis `direction` of a tensor with n points in each direction, x fastest, and `width` packs at each point.
constexpr Axis axis_of(int n, int dimension, int direction, int width) {
  const int inner = width * power(n, direction);
  return {power(n, dimension - 1 - direction), inner, inner, inner};
}

/// out(block, r, i) = base(i) + scale Σ_c matrix(r, c) in(block, c, i). `base` may be null.
/// `out` may be `in` for a square matrix or a single block. The matrix has at most 16 rows and columns.
void contract(const Matrix& matrix, const Axis& axis, const Pack* in, Pack* out, double scale = 1,
              const Pack* base = nullptr);

/// Lines of nodes in an array of packs, in bundles of `width` that lie side by side.
struct Lines {
  std::vector<int> firsts;  ///< where each bundle begins
  int width = 1;
  std::ptrdiff_t step = 1;  ///< from node to node
};

/// All lines along one axis of a tensor, in a bundle for each line of points. See axis_of.
Lines lines_of(int n, int dimension, int direction, int width);

/// The derivative on n ≤ 8 Gauss nodes. They are symmetric, so the even and the odd part of a line can be
/// differentiated apart, which halves the products. A constant gives exactly 0.
class Derivative {
 public:
  explicit Derivative(int n);
  /// Replaces the values on the lines by `scale` times their derivative.
  void apply(const Lines& lines, double scale, Pack* values) const;

 private:
  int nodes_;
  std::array<double, 16> of_even_{}, of_odd_{};  ///< by rows of n/2, for the first half of the nodes
};

/// A matrix applied along every axis of a tensor.
class TensorMap {
 public:
  TensorMap(Matrix matrix, int dimension, int width);

  int input_points() const { return power(matrix_.columns, dimension_); }
  int output_points() const { return power(matrix_.rows, dimension_); }
  void apply(const Pack* in, Pack* out) const { apply({&matrix_, &matrix_, &matrix_}, in, out); }
  /// With other matrices of the same shape, one for each axis.
  void apply(const std::array<const Matrix*, 3>& matrices, const Pack* in, Pack* out) const;

 private:
  Matrix matrix_;
  int dimension_;
  int width_;
  mutable std::array<std::vector<Pack>, 2> stages_;
};

}  // namespace panta::basis

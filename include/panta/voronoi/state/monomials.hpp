// The modal basis: x^p y^q about a cell's generator, by rising degree p + q.
#pragma once

#include <array>

#include "panta/core/tensor.hpp"
#include "panta/voronoi/mesh/plane.hpp"

namespace panta::voronoi {

constexpr int most_degree = 3;

constexpr int mode_count(int degree) { return (degree + 1) * (degree + 2) / 2; }
constexpr int mode_of(int p, int q) { return mode_count(p + q - 1) + q; }
constexpr int degree_of(int mode) {
  int degree = 0;
  while (mode_count(degree) <= mode) ++degree;
  return degree;
}
constexpr int y_power(int mode) { return mode - mode_count(degree_of(mode) - 1); }
constexpr int x_power(int mode) { return degree_of(mode) - y_power(mode); }
constexpr int product_mode(int a, int b) { return mode_of(x_power(a) + x_power(b), y_power(a) + y_power(b)); }

constexpr int most_modes = mode_count(most_degree);

template <class Real>
PANTA_INLINE void monomials(int degree, const Vector<Real>& at, Real* values) {
  values[0] = Real(1.);
  for (int d = 1; d <= degree; ++d, values += d - 1) {
    for (int q = 0; q < d; ++q) values[d + q] = values[q] * at.x;
    values[2 * d] = values[d - 1] * at.y;
  }
}

/// The binomial theorem as a list of steps: from the means of the monomials of ξ to those of ξ + offset,
/// apply mean[to] += offset[direction] mean[from] in order. Backwards, with `to` and `from` exchanged, the
/// steps turn the coefficients of f(ξ) into those of f(ξ + offset).
struct ShiftStep {
  int to, from, direction;
};

template <int Degree>
constexpr auto shift_steps = [] {
  std::array<ShiftStep, Degree*(Degree + 1) * (Degree + 2) / 3> steps{};
  int count = 0;
  for (int direction = 0; direction < 2; ++direction) {
    const auto mode = [&](int along, int across) {
      return direction == 0 ? mode_of(along, across) : mode_of(across, along);
    };
    for (int across = 0; across < Degree; ++across) {
      for (int pass = 1; pass <= Degree - across; ++pass) {
        for (int p = Degree - across; p >= pass; --p)
          steps[count++] = {mode(p, across), mode(p - 1, across), direction};
      }
    }
  }
  return steps;
}();

/// The shape of out = matrix · in, where each entry of `in` and `out` is a row of `width` packs.
struct Product {
  int rows;
  int columns;  ///< 1 to 12
  int width;
  int in_stride = width;
  int out_stride = width;
  bool adds = false;  ///< out += in place of out =
};

/// The matrix is stored by rows, and may differ from lane to lane.
void multiply(const Product& product, const Pack* matrix, const Pack* in, Pack* out);

/// A symmetric positive system in each lane, of up to most_modes unknowns.
class NormalEquations {
 public:
  explicit NormalEquations(int size);

  /// For column ≤ row.
  Pack& operator()(int row, int column) { return lower_[row][column]; }
  /// Adds an equation row · x = values to the least-squares problem. `right` has `width` packs an unknown.
  void add(const Pack& weight, const Pack* row, const Pack* values, int width, Pack* right);
  /// Replaces the right-hand sides by the solutions, and the matrix by its factors.
  void solve(int width, Pack* right);

 private:
  int size_;
  std::array<std::array<Pack, most_modes>, most_modes> lower_;
};

}  // namespace panta::voronoi

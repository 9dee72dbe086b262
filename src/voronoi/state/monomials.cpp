#include "panta/voronoi/state/monomials.hpp"

#include "panta/core/dispatch.hpp"

namespace panta::voronoi {

namespace {

/// Rows of the matrix stay in registers while the columns of `in` pass.
template <int Rows, int Columns>
PANTA_INLINE void multiply_rows(const Product& product, const Pack* matrix, const Pack* in, Pack* out) {
  std::array<Pack, Rows * Columns> rows;
  unroll<Rows * Columns>([&](int k) { rows[k] = matrix[k]; });
  for (int i = 0; i < product.width; ++i) {
    std::array<Pack, Rows> sums;
    unroll<Rows>([&](int r) { sums[r] = product.adds ? out[r * product.out_stride + i] : Pack(0.); });
    unroll<Columns>([&](int c) {
      const Pack value = in[c * product.in_stride + i];
      unroll<Rows>([&](int r) { sums[r] += rows[r * Columns + c] * value; });
    });
    unroll<Rows>([&](int r) { out[r * product.out_stride + i] = sums[r]; });
  }
}

template <int Columns>
PANTA_KERNEL void multiply_with(Product product, const Pack* matrix, const Pack* in, Pack* out) {
  int r = 0;
  for (; r + 1 < product.rows; r += 2)
    multiply_rows<2, Columns>(product, matrix + r * Columns, in, out + r * product.out_stride);
  if (r < product.rows)
    multiply_rows<1, Columns>(product, matrix + r * Columns, in, out + r * product.out_stride);
}

}  // namespace

void multiply(const Product& product, const Pack* matrix, const Pack* in, Pack* out) {
  dispatch<1, 12>(product.columns, [&](auto columns) { multiply_with<columns()>(product, matrix, in, out); });
}

NormalEquations::NormalEquations(int size) : size_(size) {
  for (int i = 0; i < size; ++i) std::fill_n(lower_[i].begin(), i + 1, Pack(0.));
}

void NormalEquations::add(const Pack& weight, const Pack* row, const Pack* values, int width, Pack* right) {
  for (int i = 0; i < size_; ++i, right += width) {
    const Pack weighted = weight * row[i];
    for (int j = 0; j <= i; ++j) lower_[i][j] += weighted * row[j];
    for (int k = 0; k < width; ++k) right[k] += weighted * values[k];
  }
}

// Cholesky's L Lᵀ, with the inverse of L's diagonal stored.
void NormalEquations::solve(int width, Pack* right) {
  for (int i = 0; i < size_; ++i) {
    for (int j = 0; j <= i; ++j) {
      Pack sum = lower_[i][j];
      for (int k = 0; k < j; ++k) sum -= lower_[i][k] * lower_[j][k];
      lower_[i][j] = j < i ? sum * lower_[j][j] : 1. / sqrt(sum);
    }
  }
  const auto eliminate = [&](int row, int first, int last, auto factor_of) {
    for (int k = 0; k < width; ++k) {
      Pack sum = right[row * width + k];
      for (int j = first; j < last; ++j) sum -= factor_of(j) * right[j * width + k];
      right[row * width + k] = sum * lower_[row][row];
    }
  };
  for (int i = 0; i < size_; ++i) eliminate(i, 0, i, [&](int j) { return lower_[i][j]; });
  for (int i = size_ - 1; i >= 0; --i) eliminate(i, i + 1, size_, [&](int j) { return lower_[j][i]; });
}

}  // namespace panta::voronoi

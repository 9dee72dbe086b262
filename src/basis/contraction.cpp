#include "panta/basis/contraction.hpp"

#include <algorithm>

#include "panta/core/dispatch.hpp"

namespace panta::basis {

namespace {

constexpr int max_columns = 16;

/// Rows > 0 fixes the rows at compile time, which keeps a small matrix in registers.
template <int Columns, int Rows>
PANTA_KERNEL void contract_sized(const Matrix& matrix, const Axis& along, const Pack* in, Pack* out,
                                 double scale, const Pack* base) {
  Axis axis{along.blocks, along.width, along.in_step, along.out_step};
  const int rows = Rows > 0 ? Rows : matrix.rows;
  std::array<double, (Rows > 0 ? Rows : max_columns) * Columns> m;
  for (int k = 0; k < rows * Columns; ++k) m[k] = scale * matrix.values[k];
  for (int block = 0; block < axis.blocks;
       ++block, in += Columns * axis.in_step, out += rows * axis.out_step) {
#pragma GCC unroll 2
    for (int i = 0; i < axis.width; ++i) {
      std::array<Pack, Columns> x;
      unroll<Columns>([&](int c) { x[c] = in[c * axis.in_step + i]; });
      const Pack start = base == nullptr ? Pack(0.) : base[i];
      const auto write_row = [&](int r) {
        Pack sum = start;
        unroll<Columns>([&](int c) { sum += m[r * Columns + c] * x[c]; });
        out[r * axis.out_step + i] = sum;
      };
      if constexpr (Rows > 0) {
        unroll<Rows>(write_row);
      } else {
        for (int r = 0; r < rows; ++r) write_row(r);
      }
    }
  }
}

using Kernel = void (*)(const Matrix&, const Axis&, const Pack*, Pack*, double, const Pack*);

/// The shapes that every step uses: derivatives, changes of the nodes in time, means and subcell averages.
template <int Columns>
Kernel kernel_for(int rows) {
  if constexpr (Columns <= 8) {
    if (rows == Columns) return contract_sized<Columns, Columns>;
  }
  if constexpr (Columns <= 5) {
    if (rows == Columns + 1) return contract_sized<Columns, Columns + 1>;
    if (rows == 2 * Columns - 1) return contract_sized<Columns, 2 * Columns - 1>;
    if (rows == 1) return contract_sized<Columns, 1>;
    if (rows == Columns - 1) return contract_sized<Columns, Columns - 1>;
  }
  return contract_sized<Columns, 0>;
}

/// A derivative's matrices for the even and the odd part of a line.
template <int N>
struct EvenAndOdd {
  static constexpr int half = N / 2, evens = (N - 1) / 2;
  std::array<double, (N - half) * half> of_even, of_odd;

  PANTA_INLINE void differentiate(Pack* x, std::ptrdiff_t step) const {
    // The even part is taken relative to its innermost value.
    const Pack inner = x[evens * step] + x[half * step];
    std::array<Pack, half> even, odd;
    unroll<half>([&](int c) {
      const Pack left = x[c * step], right = x[(N - 1 - c) * step];
      even[c] = (left + right) - inner;
      odd[c] = left - right;
    });
    unroll<N - half>([&](int r) {
      Pack from_odd = of_odd[r * half] * odd[0], from_even = of_even[r * half] * even[0];
      unroll<half - 1>([&](int c) { from_odd += of_odd[r * half + c + 1] * odd[c + 1]; });
      unroll<std::max(evens - 1, 0)>([&](int c) { from_even += of_even[r * half + c + 1] * even[c + 1]; });
      const bool has_even = evens > 0 && r < half;
      x[r * step] = has_even ? from_odd + from_even : from_odd;
      if (r < half) x[(N - 1 - r) * step] = has_even ? from_odd - from_even : from_odd;
    });
  }
};

template <int N>
PANTA_KERNEL void differentiate(const double* of_even, const double* of_odd, const Lines& lines, double scale,
                                Pack* values) {
  EvenAndOdd<N> parts;
  unroll<(N + 1) / 2 * (N / 2)>([&](int k) {
    parts.of_even[k] = scale * of_even[k];
    parts.of_odd[k] = scale * of_odd[k];
  });
  const std::ptrdiff_t width = lines.width, step = lines.step;
  for (const int first : std::span(lines.firsts)) {
    for (std::ptrdiff_t i = 0; i < width; ++i) parts.differentiate(values + first + i, step);
  }
}

}  // namespace

Derivative::Derivative(int n) : nodes_(n) {
  const Matrix d = derivative(n);
  for (int half = n / 2, k = 0; k < (n - half) * half; ++k) {
    const int r = k / half, c = k % half;
    of_even_.at(k) = (d(r, c) + d(r, n - 1 - c)) / 2;
    of_odd_.at(k) = (d(r, c) - d(r, n - 1 - c)) / 2;
  }
}

void Derivative::apply(const Lines& lines, double scale, Pack* values) const {
  if (nodes_ == 1) {
    for (const int first : lines.firsts) std::fill_n(values + first, lines.width, Pack(0.));
    return;
  }
  const auto kernel = dispatch<2, 8>(nodes_, [](auto n) { return differentiate<n()>; });
  kernel(of_even_.data(), of_odd_.data(), lines, scale, values);
}

Lines lines_of(int n, int dimension, int direction, int width) {
  Lines lines{{}, width, width * power(n, direction)};
  for (int point = 0; point < power(n, dimension); ++point) {
    if (point / power(n, direction) % n == 0) lines.firsts.push_back(point * width);
  }
  return lines;
}

void contract(const Matrix& matrix, const Axis& axis, const Pack* in, Pack* out, double scale,
              const Pack* base) {
  const Kernel kernel = dispatch<1, max_columns>(
      matrix.columns, [&](auto columns) { return kernel_for<columns()>(matrix.rows); });
  kernel(matrix, axis, in, out, scale, base);
}

TensorMap::TensorMap(Matrix matrix, int dimension, int width)
    : matrix_(std::move(matrix)), dimension_(dimension), width_(width) {
  for (int d = 0; d + 1 < dimension; ++d) {
    stages_[d].resize(width * power(matrix_.rows, d + 1) * power(matrix_.columns, dimension - 1 - d));
  }
}

void TensorMap::apply(const std::array<const Matrix*, 3>& matrices, const Pack* in, Pack* out) const {
  if (dimension_ == 0) copy_packs(in, width_, out);
  for (int d = 0; d < dimension_; ++d) {
    const int inner = width_ * power(matrix_.rows, d);
    Pack* result = d + 1 == dimension_ ? out : stages_[d].data();
    contract(*matrices[d], {power(matrix_.columns, dimension_ - 1 - d), inner, inner, inner}, in, result);
    in = result;
  }
}

}  // namespace panta::basis

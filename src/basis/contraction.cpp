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

}  // namespace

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

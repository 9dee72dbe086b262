// Small vectors and tensors over any number type.
//
// In kernels, local tensors and other aggregates are not const: GCC 12 would keep them in memory.
#pragma once

#include <array>
#include <utility>

#include "panta/core/scalar.hpp"

namespace panta {

/// A position or a vector in space. Directions beyond the case's dimension hold 0.
using Vec3 = std::array<double, 3>;
using Mat3 = std::array<Vec3, 3>;

template <class Body, int... I>
PANTA_INLINE void unroll([[maybe_unused]] Body& body, std::integer_sequence<int, I...> /*unused*/) {
  (body(I), ...);
}

/// A loop over 0 … N − 1 that is always unrolled, so that the arrays it indexes stay in registers.
template <int N, class Body>
PANTA_INLINE void unroll(Body body) {
  unroll(body, std::make_integer_sequence<int, N>{});
}

template <class Real, std::size_t C>
PANTA_INLINE Real dot(const std::array<Real, C>& a, const std::array<Real, C>& b) {
  Real sum = a[0] * b[0];
  unroll<C - 1>([&](int i) { sum += a[i + 1] * b[i + 1]; });
  return sum;
}

/// A 3×3 tensor. With C = 2 it is planar: only the upper 2×2 block and the entry (2, 2) exist.
template <class Real, int C>
struct Tensor {
  static constexpr int size = C == 3 ? 9 : 5;
  std::array<Real, size> entries;  ///< by rows

  PANTA_INLINE Real& operator()(int i, int j) { return entries[i == C ? 4 : C * i + j]; }
  PANTA_INLINE const Real& operator()(int i, int j) const { return entries[i == C ? 4 : C * i + j]; }

  /// The tensor with the entries formula(i, j).
  template <class Formula>
  PANTA_INLINE static Tensor from(Formula formula) {
    Tensor t;
    unroll<C * C>([&](int k) { t.entries[k] = formula(k / C, k % C); });
    if constexpr (C == 2) t.entries[4] = formula(2, 2);
    return t;
  }
  /// The same for a symmetric formula, which is evaluated for i ≤ j only.
  template <class Formula>
  PANTA_INLINE static Tensor symmetric(Formula formula) {
    return from([&](int i, int j) { return formula(i < j ? i : j, i < j ? j : i); });
  }
  PANTA_INLINE static Tensor load(const Real* values) {
    Tensor t;
    unroll<size>([&](int k) { t.entries[k] = values[k]; });
    return t;
  }
  PANTA_INLINE void store(Real* values) const {
    unroll<size>([&](int k) { values[k] = entries[k]; });
  }
};

/// Σ_k term(k), over the k that share a block with index i.
template <int C, class Term>
PANTA_INLINE auto sum_in_block(int i, Term term) {
  if (i == C) return term(2);
  auto sum = term(0);
  unroll<C - 1>([&](int k) { sum += term(k + 1); });
  return sum;
}

template <class Real, int C>
PANTA_INLINE Tensor<Real, C> operator*(const Tensor<Real, C>& a, const Tensor<Real, C>& b) {
  return Tensor<Real, C>::from(
      [&](int i, int j) { return sum_in_block<C>(i, [&](int k) { return a(i, k) * b(k, j); }); });
}

template <class Real, int C>
PANTA_INLINE Tensor<Real, C> operator*(const Real& factor, const Tensor<Real, C>& a) {
  return Tensor<Real, C>::from([&](int i, int j) { return factor * a(i, j); });
}

template <class Real, int C>
PANTA_INLINE Tensor<Real, C> operator+(const Tensor<Real, C>& a, const Tensor<Real, C>& b) {
  return Tensor<Real, C>::from([&](int i, int j) { return a(i, j) + b(i, j); });
}

/// aᵀ b, where the product is known to be symmetric.
template <class Real, int C>
PANTA_INLINE Tensor<Real, C> symmetric_product(const Tensor<Real, C>& a, const Tensor<Real, C>& b) {
  return Tensor<Real, C>::symmetric(
      [&](int i, int j) { return sum_in_block<C>(i, [&](int k) { return a(k, i) * b(k, j); }); });
}

/// A third of the trace.
template <class Real, int C>
PANTA_INLINE Real mean_diagonal(const Tensor<Real, C>& a) {
  return (a(0, 0) + a(1, 1) + a(2, 2)) * (1. / 3);
}

template <class Real, int C>
PANTA_INLINE Tensor<Real, C> deviator(const Tensor<Real, C>& a) {
  const Real mean = mean_diagonal(a);
  return Tensor<Real, C>::from([&](int i, int j) { return i == j ? a(i, j) - mean : a(i, j); });
}

/// a : a
template <class Real, int C>
PANTA_INLINE Real norm_squared(const Tensor<Real, C>& a) {
  return dot(a.entries, a.entries);
}

/// dev a : dev a, for a symmetric tensor.
template <class Real, int C>
PANTA_INLINE Real deviator_squared(const Tensor<Real, C>& a) {
  const Real stretch = square(a(0, 0) - a(1, 1)) + square(a(1, 1) - a(2, 2)) + square(a(2, 2) - a(0, 0));
  Real shear = square(a(0, 1));
  if constexpr (C == 3) shear += square(a(0, 2)) + square(a(1, 2));
  return (1. / 3) * stretch + 2. * shear;
}

/// det(a) a^(−T)
template <class Real, int C>
PANTA_INLINE Tensor<Real, C> cofactors(const Tensor<Real, C>& a) {
  return Tensor<Real, C>::from([&](int i, int j) -> Real {
    if (C == 2 && i < 2) return i == j ? a(1 - i, 1 - j) * a(2, 2) : -(a(1 - i, 1 - j) * a(2, 2));
    const int i1 = (i + 1) % 3, i2 = (i + 2) % 3, j1 = (j + 1) % 3, j2 = (j + 2) % 3;
    return a(i1, j1) * a(i2, j2) - a(i1, j2) * a(i2, j1);
  });
}

template <class Real, int C>
PANTA_INLINE Real determinant(const Tensor<Real, C>& a) {
  Tensor<Real, C> c = cofactors(a);
  return sum_in_block<C>(2, [&](int k) { return a(2, k) * c(2, k); });
}

}  // namespace panta

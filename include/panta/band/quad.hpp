// Four numbers in one SIMD register.
//
// The band's operators apply one weight to many fields, between neighbours that lie anywhere in memory. So
// its lanes hold the components of a volume's fields, and not several volumes.
#pragma once

#include <array>

#include "panta/core/pack.hpp"
#include "panta/core/tensor.hpp"

namespace panta::band {

/// A vector has its components in the first three.
using Quad [[gnu::vector_size(4 * sizeof(double))]] = double;

/// The lane that a vector leaves free.
constexpr int spare = 3;

PANTA_INLINE Quad quad_of(const Vec3& a) { return Quad{a[0], a[1], a[2], 0}; }
PANTA_INLINE Vec3 vector_of(const Quad& a) { return {a[0], a[1], a[2]}; }
PANTA_INLINE Quad uniform(double value) { return Quad{value, value, value, value}; }
PANTA_INLINE Quad lesser(const Quad& a, const Quad& b) { return a < b ? a : b; }
PANTA_INLINE Quad greater(const Quad& a, const Quad& b) { return a > b ? a : b; }

PANTA_INLINE Quad axis(int direction) {
  return Quad{direction == 0 ? 1. : 0., direction == 1 ? 1. : 0., direction == 2 ? 1. : 0., 0};
}

/// Of the vectors.
PANTA_INLINE double inner(const Quad& a, const Quad& b) {
  const Quad products = a * b;
  return products[0] + products[1] + products[2];
}
PANTA_INLINE Quad cross(const Quad& a, const Quad& b) {
  return Quad{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0], 0};
}
PANTA_INLINE double length(const Quad& a) { return sqrt(inner(a, a)); }

/// Several fields of a volume.
template <int N>
struct Fields {
  std::array<Quad, N> quads;

  PANTA_INLINE Quad& operator[](int k) { return quads[k]; }
  PANTA_INLINE const Quad& operator[](int k) const { return quads[k]; }

  PANTA_INLINE Fields& operator+=(const Fields& other) {
    unroll<N>([&](int k) { quads[k] += other[k]; });
    return *this;
  }
  PANTA_INLINE Fields& operator-=(const Fields& other) {
    unroll<N>([&](int k) { quads[k] -= other[k]; });
    return *this;
  }
  PANTA_INLINE friend Fields operator+(Fields a, const Fields& b) { return a += b; }
  PANTA_INLINE friend Fields operator-(Fields a, const Fields& b) { return a -= b; }
  PANTA_INLINE friend Fields operator*(double factor, Fields a) {
    unroll<N>([&](int k) { a[k] *= factor; });
    return a;
  }
};

/// A tensor: the traction on a face, or the derivative of the velocity, along each axis.
using Columns = Fields<3>;

/// t n
PANTA_INLINE Quad operator*(const Columns& t, const Quad& n) {
  return t[0] * n[0] + t[1] * n[1] + t[2] * n[2];
}
/// a nᵀ
PANTA_INLINE Columns dyad(const Quad& a, const Quad& n) { return {{a * n[0], a * n[1], a * n[2]}}; }
PANTA_INLINE Columns isotropic(double value) { return {{value * axis(0), value * axis(1), value * axis(2)}}; }
PANTA_INLINE double trace(const Columns& t) { return t[0][0] + t[1][1] + t[2][2]; }

/// a : b
PANTA_INLINE double contraction(const Columns& a, const Columns& b) {
  const Quad products = a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  return products[0] + products[1] + products[2];
}

/// Of a symmetric matrix.
PANTA_INLINE Columns inverse(const Columns& m) {
  const Columns adjugate{{cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])}};
  return (1 / inner(m[0], adjugate[0])) * adjugate;
}

/// Visits the directions of the mesh, with indices that the compiler knows.
template <class Visit>
PANTA_INLINE void for_each_direction(int dimension, Visit visit) {
  visit(0);
  if (dimension > 1) visit(1);
  if (dimension > 2) visit(2);
}

}  // namespace panta::band

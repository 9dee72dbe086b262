// Arithmetic on points in space.
#pragma once

#include <cmath>

#include "panta/core/tensor.hpp"

namespace panta {

inline Vec3 operator+(const Vec3& a, const Vec3& b) { return {a[0] + b[0], a[1] + b[1], a[2] + b[2]}; }
inline Vec3 operator-(const Vec3& a, const Vec3& b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }
inline Vec3 operator*(double factor, const Vec3& a) { return {factor * a[0], factor * a[1], factor * a[2]}; }

inline Vec3 cross(const Vec3& a, const Vec3& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

inline Vec3 unit_vector(int axis) { return {axis == 0 ? 1. : 0., axis == 1 ? 1. : 0., axis == 2 ? 1. : 0.}; }
inline Vec3 absolute(const Vec3& a) { return {std::abs(a[0]), std::abs(a[1]), std::abs(a[2])}; }
inline Vec3 scaled(const Vec3& a, const Vec3& factors) {
  return {a[0] * factors[0], a[1] * factors[1], a[2] * factors[2]};
}

inline Vec3 product(const Mat3& rows, const Vec3& a) {
  return {dot(rows[0], a), dot(rows[1], a), dot(rows[2], a)};
}

inline double length_of(const Vec3& a) { return std::sqrt(dot(a, a)); }
/// The null vector stays as it is.
inline Vec3 direction_of(const Vec3& a) { return dot(a, a) > 0 ? 1 / length_of(a) * a : a; }
inline Vec3 between(const Vec3& a, const Vec3& b, double share) { return a + share * (b - a); }

}  // namespace panta

// Points and vectors of the plane, over any number type.
#pragma once

#include "panta/core/pack.hpp"

namespace panta::voronoi {

template <class Real>
struct Vector {
  Real x, y;

  PANTA_INLINE friend Vector operator+(const Vector& a, const Vector& b) { return {a.x + b.x, a.y + b.y}; }
  PANTA_INLINE friend Vector operator-(const Vector& a, const Vector& b) { return {a.x - b.x, a.y - b.y}; }
  PANTA_INLINE friend Vector operator*(const Real& s, const Vector& a) { return {s * a.x, s * a.y}; }
  PANTA_INLINE friend Real dot(const Vector& a, const Vector& b) { return a.x * b.x + a.y * b.y; }
  PANTA_INLINE friend Real cross(const Vector& a, const Vector& b) { return a.x * b.y - a.y * b.x; }
  PANTA_INLINE friend Real length(const Vector& a) { return sqrt(dot(a, a)); }
  PANTA_INLINE Vector& operator+=(const Vector& b) { return *this = *this + b; }

  Real& operator[](int direction) { return direction == 0 ? x : y; }
  const Real& operator[](int direction) const { return direction == 0 ? x : y; }
};

using Vec2 = Vector<double>;

/// The point at the share s of the way from a to b.
template <class Real>
PANTA_INLINE Vector<Real> between(const Vector<Real>& a, const Vector<Real>& b, double s) {
  return a + Real(s) * (b - a);
}

/// The packs of vector_of(l).
template <class VectorOf>
PANTA_INLINE Vector<Pack> vectors_of(VectorOf vector_of) {
  Vector<Pack> packs;
  for (int l = 0; l < lane_count; ++l) {
    const Vec2 vector = vector_of(l);
    lane(packs.x, l) = vector.x;
    lane(packs.y, l) = vector.y;
  }
  return packs;
}

}  // namespace panta::voronoi

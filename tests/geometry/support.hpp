// Seeded random geometry, and comparisons of moments.
#pragma once

#include <gtest/gtest.h>

#include <random>

#include "panta/core/vectors.hpp"
#include "panta/geometry/cell.hpp"

namespace panta::geometry::test {

class Random {
 public:
  double operator()(double lower, double upper) {
    return std::uniform_real_distribution(lower, upper)(engine_);
  }
  Vec3 vector(int dimension, double lower, double upper) {
    Vec3 result{};
    for (int d = 0; d < dimension; ++d) result[d] = (*this)(lower, upper);
    return result;
  }
  Vec3 direction(int dimension) { return direction_of(vector(dimension, -1, 1)); }
  /// Its components are often tiny, 0 or equal.
  Vec3 awkward_direction(int dimension) {
    Vec3 result = vector(dimension, -1, 1);
    for (int d = 0; d < dimension; ++d) {
      const double kind = (*this)(0, 1);
      if (kind < 0.4) result[d] *= kind < 0.1 ? 0 : std::pow(10, (*this)(-18, 0));
      if (kind > 0.9) result[d] = result[0];
    }
    return result == Vec3{} ? awkward_direction(dimension) : direction_of(result);
  }

 private:
  std::mt19937_64 engine_{2027};
};

/// The sum of the differences in the measure and in the first moment.
inline double distance(const Moments& a, const Moments& b) {
  return std::abs(a.measure - b.measure) + length_of(a.measure * a.centroid - b.measure * b.centroid);
}

inline double volume_of(const Vec3& widths, int dimension) {
  return widths[0] * (dimension > 1 ? widths[1] : 1) * (dimension > 2 ? widths[2] : 1);
}

}  // namespace panta::geometry::test

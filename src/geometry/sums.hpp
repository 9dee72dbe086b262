// The moments of a shape, from those of its parts.
#pragma once

#include "panta/core/vectors.hpp"
#include "panta/geometry/cell.hpp"

namespace panta::geometry {

struct Sums {
  double measure = 0;
  Vec3 moment{};

  void add(double part, const Vec3& centroid) {
    measure += part;
    moment = moment + part * centroid;
  }
  Vec3 centroid() const { return measure > 0 ? 1 / measure * moment : Vec3{}; }
  Moments moments() const { return {measure, centroid()}; }
};

inline Vec3 centroid_of(const Simplex& simplex, int dimension) {
  Vec3 sum = simplex[0];
  for (int k = 1; k <= dimension; ++k) sum = sum + simplex[k];
  return 1. / (dimension + 1) * sum;
}

}  // namespace panta::geometry

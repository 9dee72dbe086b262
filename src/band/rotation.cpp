#include "panta/band/rotation.hpp"

#include "panta/band/constants.hpp"

namespace panta::band {

Quad angle_of_jump(const model::VariableSet& set, const double* material, const double* jump) {
  const int count = set.components();
  Quad angle{};
  double norm = tiny;
  for (int j = 0; j < count; ++j) {
    Quad column{}, step{};
    for (int i = 0; i < count; ++i) {
      column[i] = material[set.distortion(i, j)];
      step[i] = jump[set.distortion(i, j)];
    }
    angle += cross(column, step);
    norm += inner(column, column);
  }
  return count / (2 * norm) * angle;
}

void turn_distortion(const model::VariableSet& set, const PackVector& angle, Pack* state) {
  const auto half_cross = [&](const PackVector& a) {
    return PackVector{0.5 * (angle[1] * a[2] - angle[2] * a[1]), 0.5 * (angle[2] * a[0] - angle[0] * a[2]),
                      0.5 * (angle[0] * a[1] - angle[1] * a[0])};
  };
  const Pack scale = 2. / (1. + 0.25 * dot(angle, angle));
  for (int j = 0; j < set.components(); ++j) {
    PackVector column{};
    for (int i = 0; i < set.components(); ++i) column[i] = state[set.distortion(i, j)];
    const PackVector once = half_cross(column), twice = half_cross(once);
    for (int i = 0; i < set.components(); ++i) state[set.distortion(i, j)] += scale * (once[i] + twice[i]);
  }
}

}  // namespace panta::band

// Small vectors and tensors over any number type.
#pragma once

#include <array>

namespace panta {

/// A position or a vector in space. Directions beyond the case's dimension hold 0.
using Vec3 = std::array<double, 3>;
using Mat3 = std::array<Vec3, 3>;

}  // namespace panta

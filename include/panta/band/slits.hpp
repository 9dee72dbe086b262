// Where two surfaces of one solid close in on each other.
#pragma once

#include "panta/band/step_data.hpp"

namespace panta::band {

struct Slit {
  std::array<Vec3, 2> flanks;  ///< points just within the material
  double rate;                 ///< at which it closes, in widths of a volume
};

/// Those of this rank that are narrow enough to need a division. It needs the geometry and the velocities.
/// Collective.
std::vector<Slit> find_slits(const StepData& data);

}  // namespace panta::band

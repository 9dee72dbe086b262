// Where two surfaces of one solid close in on each other.
#pragma once

#include "panta/band/step_data.hpp"

namespace panta::band {

struct Slit {
  std::array<Vec3, 2> flanks;  ///< points just within the material
  double rate;                 ///< at which it closes, in widths of a volume
};

/// The piece of the surface that is nearest to a volume.
struct SurfacePoint {
  Quad point{};  ///< from the centre of the volume
  Quad normal{}, velocity{};
  double distance = std::numeric_limits<double>::max();

  /// One that another rank lacks arrives as 0.
  bool exists() const { return inner(normal, normal) > 0; }
};

class SlitFinder {
 public:
  /// Those of this rank that are narrow enough to need a division, until the next call. It needs the geometry
  /// and the velocities. Collective.
  std::span<const Slit> find(const StepData& data);

 private:
  void find_nearest(const StepData& data);

  std::vector<SurfacePoint> nearest_;
  std::vector<std::pair<int, SurfacePoint>> reached_;
  std::vector<Slit> slits_;
};

}  // namespace panta::band

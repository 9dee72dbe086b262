// The volumes at open sides, which hold the waves that enter. See band/open_side.hpp.
#pragma once

#include "panta/band/step_data.hpp"

namespace panta::band {

class OpenSides {
 public:
  explicit OpenSides(StepData& data) : data_(data), start_(data.scheme.variables) {}

  /// Before the Lagrangian step, and after it.
  void note_start();
  void hold();

 private:
  static constexpr int most_faces = 6;
  struct OpenVolume {
    int volume, count;
    std::array<int, most_faces> outers;
  };

  void hold(const Batch& batch);

  StepData& data_;
  std::vector<OpenVolume> volumes_;
  Materials start_;
};

}  // namespace panta::band

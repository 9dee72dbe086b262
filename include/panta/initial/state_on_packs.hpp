// StateFormulas::at at the start, with the formulas evaluated for a pack of points together.
#pragma once

#include "panta/config/case.hpp"

namespace panta::initial {

class StateOnPacks {
 public:
  explicit StateOnPacks(const config::StateFormulas& state);

  /// Up to a pack of them.
  void evaluate(std::span<const Vec3> positions);
  /// At one of those. Throws as StateFormulas::at does.
  model::PointState at(int index, const model::Material& material) const;

 private:
  const config::StateFormulas* state_;
  std::vector<const config::Formula*> formulas_;
  std::vector<PackFormula::Register> results_;
  PackFormula program_;
  PerLane<Vec3> positions_{};
};

}  // namespace panta::initial

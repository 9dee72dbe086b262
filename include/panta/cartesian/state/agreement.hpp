// Whether two conserved states differ by little, against the scale that each variable has by the physics.
#pragma once

#include "panta/cartesian/state/scheme.hpp"

namespace panta::cartesian {

class Agreement {
 public:
  explicit Agreement(const Scheme& scheme)
      : set_(scheme.set),
        heat_speed_(scheme.setup.material.heat_speed),
        speed_squared_at_rest_(scheme.setup.material.modulus_at_rest() /
                               scheme.setup.material.reference.density) {}

  /// Those of the lanes in which other(k) is the state, for every variable k. The scales are the same in each
  /// side's frame.
  template <class Other>
  PANTA_INLINE Mask operator()(Mask lanes, const Pack* state, Other other, double tolerance) const {
    const Pack mass = state[model::VariableSet::mass()],
               energy = abs(state[set_.energy()]) + speed_squared_at_rest_ * mass;
    int k = 0;
    const auto compare_until = [&](int end, const Pack& squared_scale, double weight = 1) {
      const Pack most = square(tolerance) * squared_scale;
      for (; k < end && any(lanes); ++k) lanes = lanes && square(weight * (other(k) - state[k])) <= most;
    };
    compare_until(model::VariableSet::momentum(0), square(mass));
    compare_until(set_.energy(), mass * energy);
    compare_until(set_.distortion(), square(energy));
    compare_until(set_.impulse(), Pack(1.));
    compare_until(set_.alpha(), mass * energy, heat_speed_);
    compare_until(set_.scalar(), Pack(1.));
    compare_until(set_.count(), square(mass));
    return lanes;
  }

 private:
  model::VariableSet set_;
  double heat_speed_, speed_squared_at_rest_;
};

}  // namespace panta::cartesian

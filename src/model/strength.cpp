#include "panta/model/strength.hpp"

namespace panta::model {

void StrengthLaw::settle(Pack* states, int count) const {
  const VariableSet& set = physics_->variables();
  for (int i = 0; i < count; ++i, states += set.count()) {
    const Loading loading = physics_->loading(states, false);
    const Pack mass = states[VariableSet::mass()];
    std::array<Pack, max_scalars> before, after;
    for (int k = 0; k < set.scalars; ++k) before[k] = after[k] = states[set.scalar(k)] / mass;
    physics_->material().general_law()->settle({loading.density, 1. / loading.density, before.data()},
                                               loading.energy, after.data());
    for (int k = 0; k < set.scalars; ++k) states[set.scalar(k)] += mass * (after[k] - before[k]);
  }
}

}  // namespace panta::model

#include "panta/initial/state_on_packs.hpp"

#include <algorithm>

namespace panta::initial {

StateOnPacks::StateOnPacks(const config::StateFormulas& state) : state_(&state) {
  state.for_each_formula([&](const config::Formula& formula) { formulas_.push_back(&formula); });
  program_ = config::Formula::together_on_packs(formulas_, results_);
}

void StateOnPacks::evaluate(std::span<const Vec3> positions) {
  for (int l = 0; l < lane_count; ++l)
    positions_[l] = positions[std::min<std::size_t>(l, positions.size() - 1)];
  std::array<Pack, 4> arguments{};
  for (int d = 0; d < 3; ++d) arguments[d] = pack_of([&](int l) { return positions_[l][d]; });
  program_(arguments);
}

model::PointState StateOnPacks::at(int index, const model::Material& material) const {
  std::size_t next = 0;  // they are asked for in their order, so the search is short
  return state_->at(positions_[index], 0, material, [&](const config::Formula& formula) {
    while (formulas_[next] != &formula) next = next + 1 < formulas_.size() ? next + 1 : 0;
    return lane(program_.value(results_[next]), index);
  });
}

}  // namespace panta::initial

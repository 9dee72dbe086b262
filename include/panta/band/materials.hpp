// The state of the material in each volume, in packs for the physics at a point.
#pragma once

#include "panta/band/cut_volume.hpp"
#include "panta/band/graph.hpp"
#include "panta/core/lane_gather.hpp"
#include "panta/solver/resets.hpp"

namespace panta::band {

using PackVector = std::array<Pack, 3>;

/// Some items of a list, one in each lane. Spare lanes repeat the last.
struct Batch {
  int first, count;

  int operator[](int l) const { return first + std::min(l, count - 1); }

  /// The pack of value(item).
  template <class Value>
  PANTA_INLINE Pack gather(Value value) const {
    return pack_of([&](int l) { return value((*this)[l]); });
  }
  template <class Value>
  PANTA_INLINE PackVector gather_vector(Value value) const {
    const auto component = [&](int k) { return gather([&](int i) { return value(i)[k]; }); };
    return {component(0), component(1), component(2)};
  }
};

template <class Visit>
void for_each_batch(int items, Visit visit) {
  for (int first = 0; first < items; first += lane_count)
    visit(Batch{first, std::min(lane_count, items - first)});
}

PANTA_INLINE Quad vector_in(const PackVector& packs, int l) {
  return Quad{lane(packs[0], l), lane(packs[1], l), lane(packs[2], l), 0};
}
PANTA_INLINE Columns tensor_in(const Tractions& packs, int l) {
  return {{vector_in(packs[0], l), vector_in(packs[1], l), vector_in(packs[2], l)}};
}

/// A state for each volume.
class Materials {
 public:
  explicit Materials(int variables) : variables_(variables) {}

  void resize(int volumes) { packs_.resize(std::size_t(batches_for(volumes)) * variables_); }

  Pack* operator[](const Batch& batch) { return &packs_[batch.first / lane_count * variables_]; }
  const Pack* operator[](const Batch& batch) const { return &packs_[batch.first / lane_count * variables_]; }
  double& at(int volume, int k) {
    return lane(packs_[volume / lane_count * variables_ + k], volume % lane_count);
  }
  double at(int volume, int k) const {
    return lane(packs_[volume / lane_count * variables_ + k], volume % lane_count);
  }

  LaneRef ref(int volume) const { return {&packs_[volume / lane_count * variables_], volume % lane_count}; }

  /// Copies a volume's state to a lane, and back.
  void read(int volume, Pack* state, int l) const {
    for (int k = 0; k < variables_; ++k) lane(state[k], l) = at(volume, k);
  }
  void write(int volume, const Pack* state, int l) {
    for (int k = 0; k < variables_; ++k) at(volume, k) = lane(state[k], l);
  }

 private:
  int variables_;
  std::vector<Pack> packs_;
};

/// Mass, momentum and energy, as the state orders them.
using Amounts = std::array<double, solver::Resets::size>;

/// What each volume has gained in a step, other than from its neighbours and the bulk.
class Supplies {
 public:
  explicit Supplies(const solver::SchemeBase& scheme) : scheme_(scheme) {}

  void clear(int volumes) { amounts_.assign(scheme_.has_loads ? volumes : 0, {}); }
  void add(int volume, int variable, double amount) {
    if (scheme_.has_loads) amounts_[volume][variable] += amount;
  }
  void add(int volume, const Quad& momentum, double energy) {
    for (int k = 0; k < scheme_.set.components(); ++k)
      add(volume, model::VariableSet::momentum(k), momentum[k]);
    add(volume, scheme_.set.energy(), energy);
  }
  const Amounts& operator[](int volume) const { return amounts_[volume]; }

 private:
  const solver::SchemeBase& scheme_;
  std::vector<Amounts> amounts_;
};

}  // namespace panta::band

// The linear functions of all variables of the material, as the remap carries them and the outputs read them.
#pragma once

#include <any>

#include "panta/band/step_data.hpp"

namespace panta::band {

class Profiles {
 public:
  explicit Profiles(const StepData& data);

  /// Needs the smoothness. If it `is_read` by the outputs, a sliver has the state with which it acts, and not
  /// its own mean. Collective.
  void find(bool is_read);

  /// The conserved state at an offset from a volume's centroid, with α = 1.
  State material_at(int i, const Quad& offset) const;
  /// The same with A times the density, so that all of it is an amount in a unit volume.
  PANTA_INLINE State amounts_at(int i, const Quad& offset) const;
  State amounts_of(State material) const;
  /// In a solid, by which A is turned after the remap; see rotation.hpp.
  const Quad& turn(int i) const { return turns_[i]; }

 private:
  static constexpr int quads = model::max_variables / 4;

  template <int N>
  void find_turns(const Field<N>& field);
  template <int N>
  void recover(Field<N>& field);
  template <int N>
  void fit(bool is_read);
  template <int N>
  double keeping_fractions(int i, const Linear<N>& profile) const;
  template <int N>
  void limit(int i, Linear<N>& profile, const std::vector<Fields<N>>& means) const;

  const StepData& data_;
  const Graph& graph_;
  const model::VariableSet& set_;
  int first_specific_ = set_.scalar(data_.scheme.setup.material.dense_scalars);
  int count_;            ///< of the quads in use
  std::any field_;       ///< a Field of that many
  State is_specific_{};  ///< 1 for A and the scalars, which are not densities; else 0
  State tolerances_{};
  std::vector<Linear<quads>> profiles_;
  std::vector<Quad> turns_;
};

PANTA_INLINE State Profiles::amounts_at(int i, const Quad& offset) const {
  const Linear<quads>& profile = profiles_[i];
  State state{};
  unroll<quads>([&](int q) {
    if (q >= count_) return;
    state[q] = profile.value[q];
    for_each_direction(graph_.dimension, [&](int d) { state[q] += offset[d] * profile.slope[d][q]; });
    state[q] *= is_specific_[q] > 0 ? uniform(state[0][model::VariableSet::mass()]) : uniform(1);
  });
  return state;
}

}  // namespace panta::band

#include "panta/band/profiles.hpp"

#include "panta/band/rotation.hpp"
#include "panta/core/dispatch.hpp"

namespace panta::band {

using model::VariableSet;

Profiles::Profiles(const StepData& data)
    : data_(data), graph_(data.graph), set_(data.scheme.set), count_((data.scheme.variables + 3) / 4) {
  for (int k = 0; k < data.scheme.variables; ++k) {
    const bool is_distortion = k >= set_.distortion() && k < set_.impulse();
    is_specific_.numbers()[k] = is_distortion || k >= first_specific_ ? 1 : 0;
    tolerances_.numbers()[k] = is_distortion ? tolerated_overshoot : 0;
  }
}

/// The share of the slopes at which no component of a mixture turns negative within the volume.
template <int N>
double Profiles::keeping_fractions(int i, const Linear<N>& profile) const {
  double share = 1;
  for (int k = set_.scalar(); k < first_specific_; ++k) {
    double spread = tiny;
    for (int d = 0; d < graph_.dimension; ++d)
      spread += abs(profile.slope[d][k / 4][k % 4]) *
                (graph_.volumes[i].reach[d] + abs(data_.geometry.contents[i].centroid[d]));
    share = min(share, (max(profile.value[k / 4][k % 4], 0.) + tiny) / spread);
  }
  return share;
}

/// After Barth and Jespersen. All densities share the limiter of the mass, so that a contact keeps its
/// pressure and velocity.
template <int N>
PANTA_INLINE void Profiles::limit(int i, Linear<N>& profile, const std::vector<Fields<N>>& means) const {
  Fields<N> rise{}, fall{}, above{}, below{};
  for (const Slopes::Face& face : data_.slopes.faces_of(i)) {
    const Fields<N> change = profile.change(graph_.dimension, face.offset),
                    step = means[face.other] - means[i];
    unroll<N>([&](int q) {
      rise[q] = greater(rise[q], change[q]);
      fall[q] = greater(fall[q], -change[q]);
      above[q] = greater(above[q], step[q]);
      below[q] = greater(below[q], -step[q]);
    });
  }
  double of_mass = set_.scalar() < first_specific_ ? keeping_fractions(i, profile) : 1;
  unroll<N>([&](int q) {
    // No face bounds the density and the scalars toward the void, so these count the volume's corners too.
    constexpr double most_change = 0.5;
    Quad spread = uniform(tiny), margin = tolerances_[q];
    for_each_direction(graph_.dimension, [&](int d) {
      spread += greater(profile.slope[d][q], -profile.slope[d][q]) *
                (graph_.volumes[i].reach[d] + abs(data_.geometry.contents[i].centroid[d]));
    });
    const Quad least = is_specific_[q] > 0 && margin == 0 ? spread : uniform(tiny);
    const double density = means[i][0][VariableSet::mass()];
    if (q == 0) margin[VariableSet::mass()] = tolerated_overshoot * density;
    const Quad factors = lesser(uniform(1), lesser((above[q] + margin) / greater(rise[q], least),
                                                   (below[q] + margin) / greater(fall[q], least)));
    if (q == 0)
      of_mass = min(of_mass,
                    min(factors[VariableSet::mass()], most_change * density / spread[VariableSet::mass()]));
    const Quad factor = is_specific_[q] > 0 ? factors : uniform(of_mass);
    for_each_direction(graph_.dimension, [&](int d) { profile.slope[d][q] *= factor; });
  });
}

template <int N>
void Profiles::find_turns(const Field<N>& field) {
  const auto numbers = [](const Fields<N>& fields) { return reinterpret_cast<const double*>(&fields); };
  turns_.assign(graph_.own, Quad{});
  for (int i = 0; i < graph_.filled; ++i) {
    const double volume = data_.volume(i), width = graph_.volumes[i].width;
    Fields<N> sum{};
    for (const Slopes::Face& face : data_.slopes.faces_of(i))
      sum +=
          min(volume, min(face.area * width, data_.volume(face.other))) * data_.slopes.jump(field, i, face);
    turns_[i] = turning_rate / volume * angle_of_jump(set_, numbers(field.means[i]), numbers(sum));
  }
  for (const Outer& outer : graph_.outers) {
    if (!outer.is_seam || outer.area == 0) continue;
    const int i = outer.volume;
    Fields<N> jump = -1 * field.linear[i].at(graph_.dimension, outer.offset);
    unroll<N>([&](int q) { jump[q] += outer.material[q] + outer.change[q]; });
    turns_[i] += turning_rate * angle_of_jump(set_, numbers(field.means[i]), numbers(jump));
  }
}

/// A solid at rest keeps a checkerboard of stresses in balance, which a reading at its surface would
/// extrapolate. So each mean is moved half way to its neighbours' linear functions, which takes that pattern
/// out and changes no linear field.
template <int N>
void Profiles::recover(Field<N>& field) {
  const std::vector<double>& smoothness = data_.smoothness;
  for (int i = 0; i < graph_.filled; ++i) {
    Fields<N> sum{};
    double weights = tiny;
    for (const Slopes::Face& face : data_.slopes.faces_of(i)) {
      const double weight = face.area * data_.volume(face.other);
      sum += weight * min(smoothness[i], smoothness[face.other]) * data_.slopes.jump(field, i, face);
      weights += face.area * (data_.volume(face.other) + data_.volume(i));
    }
    field.linear[i].value += (1 / weights) * sum;
  }
  for (int i = 0; i < graph_.filled; ++i)
    std::copy_n(reinterpret_cast<const double*>(&field.linear[i].value), set_.impulse(),
                reinterpret_cast<double*>(&field.means[i]));
  data_.slopes.fit(field, smoothness.data());
}

template <int N>
PANTA_KERNEL void Profiles::fit(bool is_read) {
  Field<N>& field = field_.has_value() ? std::any_cast<Field<N>&>(field_) : field_.emplace<Field<N>>();
  field.means.resize(graph_.size());
  for (int i = 0; i < graph_.filled; ++i) {
    auto* numbers = reinterpret_cast<double*>(&field.means[i]);
    for (int k = 0; k < data_.scheme.variables; ++k) numbers[k] = data_.materials.at(i, k);
    for (int k = first_specific_; k < data_.scheme.variables; ++k) numbers[k] /= numbers[VariableSet::mass()];
  }
  data_.slopes.fit(field, data_.smoothness.data());
  if constexpr (N > 2) {
    if (data_.scheme.is_solid()) is_read ? recover(field) : find_turns(field);
  }
  if (is_read) data_.slopes.redistribute(field);
  profiles_.resize(graph_.size());
  for (int i = 0; i < graph_.filled; ++i) {
    Linear<N>& profile = field.linear[i];
    limit(i, profile, field.means);
    unroll<N>([&](int q) {
      profiles_[i].value[q] = profile.value[q];
      for_each_direction(graph_.dimension, [&](int d) { profiles_[i].slope[d][q] = profile.slope[d][q]; });
    });
  }
}

void Profiles::find(bool is_read) {
  dispatch<1, quads>(count_, [&](auto count) { fit<count()>(is_read); });
  graph_.share(profiles_);
}

State Profiles::material_at(int i, const Quad& offset) const {
  State state = amounts_at(i, offset);
  for (int k = set_.distortion(); k < set_.impulse(); ++k)
    state.numbers()[k] /= state.numbers()[VariableSet::mass()];
  return state;
}

State Profiles::amounts_of(State material) const {
  for (int k = set_.distortion(); k < set_.impulse(); ++k)
    material.numbers()[k] *= material.numbers()[VariableSet::mass()];
  return material;
}

}  // namespace panta::band

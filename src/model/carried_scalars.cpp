// Scalars that the material carries along, such as a plastic strain:
//   ∂t(αρs) + ∂k(αρs v_k) = 0.
// They follow the other variables at each point. The kernels of those are called point by point, so that no
// kernel is compiled for a number of scalars, and a case without any pays nothing.
#include "kernel_sets.hpp"

namespace panta::model {
namespace {

class CarriedScalars final : public Physics {
 public:
  CarriedScalars(std::unique_ptr<const Physics> kernels, VariableSet variables)
      : Physics(kernels->material(), variables), kernels_(std::move(kernels)) {}

  void to_primitive(const Pack* conserved, int count, Pack* primitive) const override {
    for (int at = 0; at < count * n_; at += n_) {
      const Scalars s = scalars_of(conserved + at);
      kernels_->to_primitive(conserved + at, 1, primitive + at);
      for (int k = 0; k < n_ - first_; ++k)
        primitive[at + first_ + k] = k < material_.dense_scalars ? s[k] * primitive[at + mass] : s[k];
    }
  }

  void to_conserved(const Pack* primitive, int count, Pack* conserved) const override {
    for (int at = 0; at < count * n_; at += n_) {
      const Scalars s = specific([&](int k) { return primitive[at + k]; });
      kernels_->to_conserved(primitive + at, 1, conserved + at);
      for (int k = first_; k < n_; ++k) conserved[at + k] = s[k - first_] * conserved[at + mass];
    }
  }

  void transport_terms(const Pack* states, int count, const PerDirection<Pack>& terms, Pack* coefficients,
                       Pack* decay_rates) const override {
    for (int i = 0; i < count; ++i) {
      const Scalars s = scalars_of(states + i * n_);  // the terms may replace the state
      const PerDirection<Pack> here = at_point(terms, i);
      kernels_->transport_terms(states + i * n_, 1, here, coefficients + i * coefficient_count(),
                                decay_rates + i);
      for (Pack* phi : here) {
        for (int k = first_; phi != nullptr && k < n_; ++k) phi[k] = phi[mass] * s[k - first_];
      }
    }
  }

  void transport_change(const Pack* coefficients, int count, const PerDirection<const Pack>& differences,
                        Pack* changes) const override {
    for (int i = 0; i < count; ++i, changes += n_) {
      const PerDirection<const Pack> here = at_point(differences, i);
      kernels_->transport_change(coefficients + i * coefficient_count(), 1, here, changes);
      for (int k = first_; k < n_; ++k)
        changes[k] = here[1] == nullptr ? -here[0][k] : -here[0][k] - here[1][k];
    }
  }

  void add_change_along_z(const Pack* coefficients, int count, const Pack* differences,
                          Pack* changes) const override {
    for (int i = 0; i < count; ++i, differences += n_, changes += n_) {
      kernels_->add_change_along_z(coefficients + i * coefficient_count(), 1, differences, changes);
      for (int k = first_; k < n_; ++k) changes[k] -= differences[k];
    }
  }

  void subtract_products(const Pack* coefficients, std::span<const double> weights,
                         const PerDirection<const Pack>& differences, Pack* change) const override {
    for (int i = 0; i < std::ssize(weights); ++i) {
      kernels_->subtract_products(coefficients + i * coefficient_count(), weights.subspan(i, 1),
                                  at_point(differences, i), change);
    }
  }

  void subtract_hoop_divergence(const Symmetry& symmetry, const Pack* states, const Pack* scales, int count,
                                Pack* changes) const override {
    for (int i = 0; i < count; ++i, states += n_, changes += n_) {
      kernels_->subtract_hoop_divergence(symmetry, states, scales + i, 1, changes);
      const Pack outflow = scales[i] * states[VariableSet::momentum(symmetry.radial)] / states[mass];
      for (int k = first_; k < n_; ++k) changes[k] -= outflow * states[k];
    }
  }

  Mask traces(const Pack* primitive, int count, Pack* traces) const override {
    Mask admissible(true);
    for (int i = 0; i < count; ++i, primitive += n_, traces += 2 * n_) {
      Trace bare;
      admissible = admissible && kernels_->traces(primitive, 1, bare.data());
      complete_trace(bare, specific([&](int k) { return primitive[k]; }).data(), traces);
    }
    return admissible;
  }

  Mask side_traces(const LinearProfile& profile, const std::array<Pack*, 2>& traces) const override {
    std::array<Trace, 2> bare;
    const auto room_for = [&](int end) { return traces[end] == nullptr ? nullptr : bare[end].data(); };
    const Mask admissible = kernels_->side_traces(profile, {room_for(0), room_for(1)});
    for (int end = 0; end < 2; ++end) {
      if (traces[end] != nullptr)
        complete_trace(bare[end], scalars_on_side(profile, end).data(), traces[end]);
    }
    return admissible;
  }

  Mask advance_along(const LinearProfile& profile, double ratio, Pack* state) const override {
    std::array<Pack, 2> flows;
    for (int end = 0; end < 2; ++end) {
      flows[end] =
          on_side(profile, end, VariableSet::density()) * on_side(profile, end, VariableSet::velocity(0));
      if (variables_.has_alpha) flows[end] *= on_side(profile, end, variables_.alpha());
    }
    const Scalars lower = scalars_on_side(profile, 0), upper = scalars_on_side(profile, 1);
    for (int k = 0; k < n_ - first_; ++k)
      state[first_ + k] -= ratio * (flows[1] * upper[k] - flows[0] * lower[k]);
    return kernels_->advance_along(profile, ratio, state);
  }

  void path_integral(const Pack* centre_primitive, const Pack* lower, const Pack* upper,
                     Pack* integral) const override {
    kernels_->path_integral(centre_primitive, bare_trace(lower).data(), bare_trace(upper).data(), integral);
    for (int k = first_; k < n_; ++k) integral[k] = upper[n_ + k] - lower[n_ + k];
  }

  void face_fluxes(const RiemannSolver& solver, const Pack* left, const Pack* right, int count,
                   Pack* left_flux, Pack* right_flux) const override {
    for (int at = 0; at < count * n_; at += n_, left += 2 * n_, right += 2 * n_) {
      kernels_->face_fluxes(solver, bare_trace(left).data(), bare_trace(right).data(), 1, left_flux + at,
                            right_flux + at);
      carry_upwind(left, right, left_flux + at, right_flux + at);
      if (material_.dense_scalars > 0 && solver.rusanov_share != nullptr &&
          any(*solver.rusanov_share > Pack(0.)))
        diffuse(*solver.rusanov_share, left, right, left_flux + at, right_flux + at);
    }
  }

  void moving_face_fluxes(const RiemannSolver& solver, const Pack* left, const Pack* right,
                          const Pack* speeds, int count, Pack* left_flux, Pack* right_flux) const override {
    for (int at = 0; at < count * n_; at += n_, left += 2 * n_, right += 2 * n_) {
      kernels_->moving_face_fluxes(solver, bare_trace(left).data(), bare_trace(right).data(), speeds++, 1,
                                   left_flux + at, right_flux + at);
      carry_upwind(left, right, left_flux + at, right_flux + at);
    }
  }

  /// What flows in has the scalars of the cell's mean, unless its energy was found with those of the face.
  void open_trace(Flux flux, const Pack* own, const Pack* mean, double outward, Pack* ghost) const override {
    Trace bare;
    kernels_->open_trace(flux, bare_trace(own).data(), mean, outward, bare.data());
    const Scalars s = scalars_of(own);
    complete_trace(bare, seen_scalars_ > 0 ? s.data() : scalars_of(mean).data(), ghost);
    for (int k = first_; k < n_; ++k) ghost[n_ + k] += own[n_ + k] - s[k - first_] * own[n_ + mass];
  }

  Mask admissible(const Pack* states, int count) const override {
    Mask all(true);
    for (int i = 0; i < count; ++i) all = all && kernels_->admissible(states + i * n_, 1);
    return all;
  }

  Pack signal_rate(const Pack* states, int count, const Vec3& weights, Pack* modulus) const override {
    Pack largest(0.);
    for (int i = 0; i < count; ++i) {
      Pack here;
      largest = max(largest, kernels_->signal_rate(states + i * n_, 1, weights, &here));
      // Wood's modulus jumps at a contact between mixtures, which is no shock.
      if (modulus != nullptr && material_.dense_scalars > 0)
        here = modulus_at_rest_ + kernels_->loading(states + i * n_, false).pressure;
      if (modulus != nullptr) *modulus = i == 0 ? here : min(*modulus, here);
    }
    return largest;
  }

  void relax(Pack* states, int count, double dt, const Pack* anchors) const override {
    for (int at = 0; at < count * n_; at += n_)
      kernels_->relax(states + at, 1, dt, anchors == nullptr ? nullptr : anchors + at);
  }
  void yield(Pack* states, int count, double dt) const override {
    for (int i = 0; i < count; ++i) kernels_->yield(states + i * n_, 1, dt);
  }
  void unwind(Pack* states, int count, double dt) const override {
    for (int i = 0; i < count; ++i) kernels_->unwind(states + i * n_, 1, dt);
  }
  void face_state(const Pack* left, const Pack* right, FaceState<Pack>& face) const override {
    kernels_->face_state(left, right, face);
  }
  void respond(const Pack* primitive, Response& response) const override {
    kernels_->respond(primitive, response);
  }
  Loading loading(const Pack* state, bool with_temperature) const override {
    return kernels_->loading(state, with_temperature);
  }

  void fields(const Pack* state, std::span<Pack, field_count> values) const override {
    kernels_->fields(state, values);
    const Scalars s = scalars_of(state);
    if (material_.strain_scalar >= 0) values[field::plastic_strain.first] = s[material_.strain_scalar];
    if (material_.can_fail()) values[field::damage.first] = min(s[material_.damage_scalar], Pack(1.));
  }

 private:
  using Scalars = std::array<Pack, max_scalars>;
  using Trace = std::array<Pack, 2 * max_variables>;
  static constexpr int mass = VariableSet::mass();

  template <class T>
  PerDirection<T> at_point(PerDirection<T> arrays, int point) const {
    for (T*& array : arrays) array = array == nullptr ? nullptr : array + point * n_;
    return arrays;
  }

  static Pack on_side(const LinearProfile& profile, int end, int k) {
    return profile.centre[profile.frame[k]] + (2. * end - 1) * profile.half_slopes[profile.frame[k]];
  }

  Scalars scalars_of(const Pack* state) const {
    Scalars s;
    for (int k = first_; k < n_; ++k) s[k - first_] = state[k] / state[mass];
    return s;
  }

  /// For a unit mass, from the primitive variables.
  template <class Primitive>
  Scalars specific(Primitive primitive) const {
    Scalars s;
    for (int k = first_; k < n_; ++k) s[k - first_] = primitive(k);
    if (material_.dense_scalars > 0) material_.general_law()->to_specific(primitive(mass), s.data());
    return s;
  }

  Scalars scalars_on_side(const LinearProfile& profile, int end) const {
    return specific([&](int k) { return on_side(profile, end, k); });
  }

  /// With the scalars last, as the kernels expect it.
  Trace bare_trace(const Pack* trace) const {
    Trace bare;
    copy_packs(trace, first_, bare.data());
    copy_packs(trace + n_, first_, &bare[first_]);
    copy_packs(trace + first_, seen_scalars_, &bare[2 * first_]);
    return bare;
  }

  void complete_trace(const Trace& bare, const Pack* scalars, Pack* trace) const {
    for (const int part : {0, 1}) {  // the state, and its flux
      copy_packs(&bare[part * first_], first_, trace + part * n_);
      for (int k = first_; k < n_; ++k)
        trace[part * n_ + k] = bare[part * first_ + mass] * scalars[k - first_];
    }
  }

  /// The flux of mass times the upwind s, after Larrouturou, J. Comput. Phys. 95, 1991, which keeps a uniform
  /// s. As in contact_flux, what a trace's averaged flux has beyond that keeps the order of the scheme.
  void carry_upwind(const Pack* left, const Pack* right, Pack* left_flux, Pack* right_flux) const {
    const Scalars s_left = scalars_of(left), s_right = scalars_of(right);
    for (int k = first_; k < n_; ++k) {
      const Pack l = s_left[k - first_], r = s_right[k - first_];
      const Pack excess =
          0.5 * ((left[n_ + k] - l * left[n_ + mass]) + (right[n_ + k] - r * right[n_ + mass]));
      left_flux[k] = right_flux[k] = left_flux[mass] * select(left_flux[mass] > Pack(0.), l, r) + excess;
    }
  }

  /// A mixture keeps its pressure only if its scalars take the same share of Rusanov's flux as its energy.
  void diffuse(const Pack& share, const Pack* left, const Pack* right, Pack* left_flux,
               Pack* right_flux) const {
    const Vec3 along_x{1, 0, 0};
    const Pack speed = max(kernels_->signal_rate(left, 1, along_x), kernels_->signal_rate(right, 1, along_x));
    const auto rusanov = [&](int k) {
      return 0.5 * share * (left[n_ + k] + right[n_ + k] - speed * (right[k] - left[k]));
    };
    const Pack rest = left_flux[mass] - rusanov(mass);
    for (int k = first_; k < first_ + material_.dense_scalars; ++k) {
      const Pack upwind = select(rest > Pack(0.), left[k] / left[mass], right[k] / right[mass]);
      left_flux[k] = right_flux[k] =
          select(share > Pack(0.) && isfinite(speed), rusanov(k) + rest * upwind, left_flux[k]);
    }
  }

  std::unique_ptr<const Physics> kernels_;
  int first_ = variables_.scalar();
  int n_ = variables_.count();
};

}  // namespace

std::unique_ptr<const Physics> with_carried_scalars(std::unique_ptr<const Physics> kernels,
                                                    VariableSet variables) {
  return std::make_unique<CarriedScalars>(std::move(kernels), variables);
}

}  // namespace panta::model

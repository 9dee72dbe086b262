// Physics for one variable set: loops that apply the point functions to arrays.
#pragma once

#include "distortion_kernels.hpp"
#include "panta/model/boundary.hpp"
#include "panta/model/contact.hpp"
#include "panta/model/curvature.hpp"
#include "panta/model/physics.hpp"
#include "panta/model/relaxation.hpp"
#include "panta/model/relaxation_rate.hpp"
#include "panta/model/riemann.hpp"

namespace panta::model {

/// They are called for one point at a time if it has scalars, which then follow its variables or its trace.
/// Kernels copy the material, so that the compiler knows that no store changes it.
template <VariableSet V>
class PhysicsKernels final : public Physics {
  static constexpr int C = V.components();
  static constexpr int n = V.count();
  using State = Point<V, Pack>;
  using Distortion = Tensor<Pack, C>;
  using Scalars = std::array<Pack, max_scalars>;

 public:
  explicit PhysicsKernels(const Material& material) : Physics(material, V) {}

  PANTA_KERNEL void to_primitive(const Pack* conserved, int count, Pack* primitive) const override {
    const Material material = material_;
    for (int i = 0; i < count; ++i) {
      State::from_conserved(material, conserved + i * n).store_primitive(primitive + i * n);
    }
  }

  PANTA_KERNEL void to_conserved(const Pack* primitive, int count, Pack* conserved) const override {
    const Material material = material_;
    for (int i = 0; i < count; ++i) {
      State::from_primitive(material, primitive + i * n).store_conserved(conserved + i * n);
    }
  }

  void transport_terms(const Pack* states, int count, const PerDirection<Pack>& terms, Pack* coefficients,
                       Pack* decay_rates) const override {
    std::visit(
        [&](const auto& eos) {
          this->transport_terms_with(eos, states, count, terms, coefficients, decay_rates);
        },
        material_.eos);
  }

  PANTA_KERNEL void transport_change(const Pack* coefficients, int count,
                                     const PerDirection<const Pack>& differences,
                                     Pack* changes) const override {
    const Pack *along_x = differences[0], *along_y = differences[1];
    for (int i = 0; i < count; ++i, coefficients += C + 1) {
      std::array<Pack, n> change;
      unroll<2>([&](int d) {
        if (d > 0 && along_y == nullptr) return;
        auto term =
            transport_operator<V>(coefficients, coefficients[C], d, (d == 0 ? along_x : along_y) + i * n);
        unroll<n>([&](int k) { change[k] = d == 0 ? -term[k] : change[k] - term[k]; });
      });
      unroll<n>([&](int k) { changes[i * n + k] = change[k]; });
    }
  }

  PANTA_KERNEL void add_change_along_z(const Pack* coefficients, int count, const Pack* differences,
                                       Pack* changes) const override {
    if constexpr (C == 3) {
      for (int i = 0; i < count; ++i, coefficients += C + 1) {
        auto term = transport_operator<V>(coefficients, coefficients[C], 2, differences + i * n);
        unroll<n>([&](int k) { changes[i * n + k] -= term[k]; });
      }
    }
  }

  PANTA_KERNEL void subtract_products(const Pack* coefficients, std::span<const double> weights,
                                      const PerDirection<const Pack>& differences,
                                      Pack* change) const override {
    constexpr int first = V.energy() + 1;  // those before are conserved
    unroll<C>([&](int d) {
      if (first == n || differences[d] == nullptr) return;
      std::array<Pack, n> sum{};
      for (std::size_t i = 0; i < weights.size(); ++i) {
        const Pack* coefficient = coefficients + i * (C + 1);
        std::array<Pack, n> delta;
        unroll<n>([&](int k) { delta[k] = V.has_flux(k, d) ? Pack(0.) : differences[d][i * n + k]; });
        auto term = transport_operator<V>(coefficient, coefficient[C], d, delta.data());
        unroll<n - first>([&](int k) { sum[first + k] += weights[i] * term[first + k]; });
      }
      unroll<n - first>([&](int k) { change[first + k] -= sum[first + k]; });
    });
  }

  PANTA_KERNEL void subtract_hoop_divergence(const Symmetry& symmetry, const Pack* states, const Pack* scales,
                                             int count, Pack* changes) const override {
    const Material material = material_;
    for (int i = 0; i < count; ++i) {
      State p = State::from_conserved(material, states + i * n);
      const auto subtract = [&](const Pack& scale, const std::array<Pack, n>& divergence) {
        unroll<n>([&](int k) { changes[i * n + k] -= scale * divergence[k]; });
      };
      const Pack scale = scales[i] * (1. / symmetry.hoops);
      subtract(scale, symmetry.radial == 1 ? hoop_divergence<1, 2>(p) : hoop_divergence<0, 1>(p));
      if (symmetry.hoops == 2) subtract(scale, hoop_divergence<0, 2>(p));
    }
  }

  [[gnu::noinline]] PANTA_KERNEL Mask traces(const Pack* primitive, int count, Pack* traces) const override {
    const Material material = material_;
    Mask admissible(true);
    for (int i = 0; i < count; ++i) {
      State p = State::from_primitive(material, primitive + i * n);
      store_trace(p, traces + 2 * i * n);
      admissible = admissible && is_admissible(material, p);
    }
    return admissible;
  }

  PANTA_KERNEL Mask side_traces(const LinearProfile& profile,
                                const std::array<Pack*, 2>& traces) const override {
    Mask admissible(true);
#pragma GCC unroll 1
    for (int end = 0; end < 2; ++end) {
      Scalars scalars;
      State p = side_of(profile, end, scalars);
      admissible = admissible && is_admissible(material_, p);
      if (traces[end] != nullptr) store_trace(p, traces[end]);
    }
    return admissible;
  }

  PANTA_KERNEL Mask advance_along(const LinearProfile& profile, double ratio, Pack* state) const override {
    Mask admissible(true);
    std::array<std::array<Pack, n>, 2> phi;
#pragma GCC unroll 1
    for (int end = 0; end < 2; ++end) {
      Scalars scalars;
      State p = side_of(profile, end, scalars);
      admissible = admissible && is_admissible(material_, p);
      model::transport_terms(p, 0, phi[end].data());
    }
    std::array<Pack, C> velocity;
    std::array<Pack, n> jump;
    unroll<C>([&](int i) { velocity[i] = profile.centre[profile.frame[V.velocity(i)]]; });
    unroll<n>([&](int k) { jump[k] = phi[1][k] - phi[0][k]; });
    auto path = transport_operator<V>(velocity.data(), product_temperature(profile.centre), 0, jump.data());
    const int* frame = profile.frame;
    unroll<n>([&](int k) { state[frame[k]] -= ratio * path[k]; });
    return admissible;
  }

  PANTA_KERNEL void path_integral(const Pack* centre_primitive, const Pack* lower, const Pack* upper,
                                  Pack* integral) const override {
    auto path = model::path_integral<V>(centre_primitive + V.velocity(0),
                                        product_temperature(centre_primitive), lower, upper);
    unroll<n>([&](int k) { integral[k] = path[k]; });
  }

  void face_fluxes(const RiemannSolver& solver, const Pack* left, const Pack* right, int count,
                   Pack* left_flux, Pack* right_flux) const override {
    solve_faces(solver, left, right, count, left_flux, right_flux);
    if (solver.rusanov_share == nullptr) return;
    const Pack share = *solver.rusanov_share;
    for (int i = 0; any(share > Pack(0.)) && i < count; ++i) {
      std::array<std::array<Pack, n>, 2> robust;
      solve_faces({Flux::rusanov}, left + 2 * i * n, right + 2 * i * n, 1, robust[0].data(),
                  robust[1].data());
      for (int side = 0; side < 2; ++side) {
        Pack* numerical = (side == 0 ? left_flux : right_flux) + i * n;
        for (int k = 0; k < n; ++k)
          numerical[k] =
              select(share > Pack(0.), numerical[k] + share * (robust[side][k] - numerical[k]), numerical[k]);
      }
    }
  }

  PANTA_KERNEL void moving_face_fluxes(const RiemannSolver& solver, const Pack* left, const Pack* right,
                                       const Pack* speeds, int count, Pack* left_flux,
                                       Pack* right_flux) const override {
    const Material material = material_;
    for (int i = 0; i < count; ++i, left += 2 * n, right += 2 * n, left_flux += n, right_flux += n) {
      Pack speed = speeds[i];
      if (solver.flux == Flux::rusanov) {
        rusanov<V>(material, left, right, left_flux, right_flux, &speed, solver.low_mach);
      } else {
        contact_flux<V>(material, left, right, left_flux, right_flux, &speed, solver.low_mach);
      }
    }
  }

  PANTA_KERNEL void face_state(const Pack* left, const Pack* right, FaceState<Pack>& face) const override {
    if constexpr (V.has_alpha)
      face = solve_contact(material_, State::from_conserved(material_, left),
                           State::from_conserved(material_, right));
  }

  PANTA_KERNEL void respond(const Pack* primitive, Response& response) const override {
    State p = State::from_primitive(material_, primitive);
    unroll<C>([&](int d) {
      auto t = traction(p, d);
      unroll<C>([&](int i) { response.tractions[d][i] = t[i]; });
    });
    if constexpr (C == 2) response.tractions[2][2] = p.alpha * p.pressure;
    if constexpr (C == 2 && V.has_distortion) response.tractions[2][2] -= p.alpha * p.shear_stress()(2, 2);
    auto speeds = wave_speeds(material_, p);
    response.pressure_wave_speed = speeds[0];
    response.shear_wave_speed = speeds[1];
    if constexpr (V.has_heat) response.temperature = p.temperature;
  }

  PANTA_KERNEL Loading loading(const Pack* state, bool with_temperature) const override {
    State p = State::from_conserved(material_, state);
    Loading loading{p.density.value, p.pressure, p.internal_energy,
                    Pack(0.),        Pack(0.),   with_temperature ? p.find_temperature(material_) : Pack(0.)};
    if constexpr (V.has_distortion) {
      loading.von_mises = von_mises(p.shear_stress());
      loading.shear_modulus = p.density.value * p.shear_speed_squared * square(mean_diagonal(p.metric));
    }
    return loading;
  }

  PANTA_KERNEL void open_trace(Flux flux, const Pack* own, const Pack* mean, double outward,
                               Pack* ghost) const override {
    State inside = State::from_trace(material_, own);
    std::array<std::array<Pack, n + max_scalars>, 2> primitive;
    std::array<std::array<Pack, 2 * n>, 2> both;
    inside.store_primitive(primitive[0].data());
    open_ghost(material_, flux == Flux::rusanov, inside, State::from_conserved(material_, mean), outward,
               primitive[1].data());
    for (int side = 0; side < 2; ++side) {
      for (int k = 0; k < seen_scalars_; ++k)
        primitive[side][n + k] =
            inside.density.scalar(k) * (k < material_.dense_scalars ? inside.density.value : Pack(1.));
      traces(primitive[side].data(), 1, both[side].data());
    }
    for (int k = 0; k < 2 * n; ++k) ghost[k] = own[k] + (both[1][k] - both[0][k]);
  }

  PANTA_KERNEL Mask admissible(const Pack* states, int count) const override {
    const Material material = material_;
    Mask all(true);
    for (int i = 0; i < count; ++i)
      all = all && is_admissible(material, State::from_conserved(material, states + i * n));
    return all;
  }

  PANTA_KERNEL Pack signal_rate(const Pack* states, int count, const Vec3& weights,
                                Pack* modulus) const override {
    const Material material = material_;
    const Pack infinity(std::numeric_limits<double>::infinity());
    Pack largest(0.), softest = infinity;
    for (int i = 0; i < count; ++i) {
      State p = State::from_conserved(material, states + i * n);
      Pack rate = (weights[0] + weights[1] + weights[2]) * signal_speed(material, p);
      unroll<C>([&](int d) { rate += weights[d] * abs(p.velocity[d]); });
      if constexpr (V.has_alpha) rate = select(p.alpha > Pack(FreeSurface::negligible), rate, Pack(0.));
      largest = max(largest, select(is_admissible(material, p) && rate < infinity, rate, infinity));
      const Pack bulk = p.density.value * p.sound_speed_squared(material);
      softest = min(softest, V.has_alpha ? select(p.alpha > Pack(0.5), bulk, Pack(modulus_at_rest_)) : bulk);
    }
    if (modulus != nullptr) *modulus = softest;
    return largest;
  }

  PANTA_KERNEL void relax(Pack* states, int count, double dt, const Pack* anchors) const override {
    for (int i = 0; i < count; ++i) {
      Pack* q = states + i * n;
      const Pack* anchor = anchors == nullptr ? nullptr : anchors + i * n;
      if constexpr (V.has_distortion) {
        if (material_.relaxes_strain()) {
          const Pack dt_over_tau = !has_varying_relaxation(material_)
                                       ? Pack(dt / material_.strain_relaxation_time)
                                   : anchor == nullptr ? dt * relaxation_rate(*this, q, dt)
                                                       : dt * relaxation_rate(*this, anchor, 0);
          relax_distortion<C>(dt_over_tau, anchor == nullptr ? nullptr : anchor + V.distortion(),
                              q + V.distortion());
        }
      }
      if constexpr (V.has_heat) {
        if (material_.relaxes_heat()) relax_impulse(dt, anchor, q);
      }
    }
  }

  PANTA_KERNEL void yield(Pack* states, int count, double dt) const override {
    if constexpr (V.has_distortion) {
      const Material material = material_;
      for (int i = 0; material.plasticity && i < count; ++i) {
        const State p = State::from_conserved(material, states + i * n);
        yield_distortion<C>(*material.plasticity, von_mises(p.shear_stress()),
                            material.reference.density * p.density.inverse, dt,
                            states + i * n + V.distortion());
      }
    }
  }

  PANTA_KERNEL void unwind(Pack* states, int count, double dt) const override {
    if constexpr (V.has_distortion) {
      const Material material = material_;
      const double pull = dt / (dt + material.strain_relaxation_time);
      for (int i = 0; i < count; ++i) {
        State p = State::from_conserved(material, states + i * n);
        model::unwind(p.distortion, material.reference.density * p.density.inverse, pull)
            .store(states + i * n + V.distortion());
      }
    }
  }

  PANTA_KERNEL void fields(const Pack* state, std::span<Pack, field_count> values) const override {
    State p = State::from_conserved(material_, state);
    for (Pack& value : values) value = Pack(0.);
    values[field::alpha.first] = material_.surface.reported_alpha(p.alpha);
    values[field::density.first] = p.density.value;
    values[field::pressure.first] = p.pressure;
    values[field::temperature.first] = p.find_temperature(material_);
    unroll<C>([&](int i) { values[field::velocity.first + i] = p.velocity[i]; });
    if constexpr (V.has_heat) unroll<C>([&](int i) { values[field::heat_flux.first + i] = p.heat_flux(i); });
    if constexpr (V.has_distortion) {
      Distortion stress = p.shear_stress();
      values[field::von_mises.first] = von_mises(stress);
      expand(stress, &values[field::stress.first]);
      expand(p.distortion, &values[field::distortion.first]);
    } else {
      const Pack stretch = inverse_cbrt(material_.reference.density * p.density.inverse);
      unroll<3>([&](int i) { values[field::distortion.first + 4 * i] = stretch; });
    }
    unroll<3>([&](int i) { values[field::stress.first + 4 * i] -= p.pressure; });
    if (const GeneralLaw* law = material_.general_law())
      law->add_fields(p.density, p.internal_energy, values.data());
  }

 private:
  /// In that side's frame.
  PANTA_INLINE State side_of(const LinearProfile& profile, int end, Scalars& scalars) const {
    const Pack way(2. * end - 1);
    std::array<Pack, n> primitive;
    unroll<n>([&](int k) {
      primitive[k] = profile.centre[profile.frame[k]] + way * profile.half_slopes[profile.frame[k]];
    });
    for (int k = 0; k < seen_scalars_; ++k)
      scalars[k] = profile.centre[n + k] + way * profile.half_slopes[n + k];
    return State::from_primitive(material_, primitive.data(), scalars.data());
  }

  /// T, if a non-conservative product has it.
  PANTA_INLINE Pack product_temperature([[maybe_unused]] const Pack* primitive) const {
    if constexpr (V.has_heat && V.has_alpha) return State::from_primitive(material_, primitive).temperature;
    return Pack(0.);
  }

  [[gnu::noinline]] PANTA_KERNEL void solve_faces(const RiemannSolver& solver, const Pack* left,
                                                  const Pack* right, int count, Pack* left_flux,
                                                  Pack* right_flux) const {
    const Material material = material_;
    const LowMach<Pack>* low_mach = solver.low_mach;
    for (int i = 0; solver.flux == Flux::rusanov && i < count; ++i) {
      rusanov<V, Pack>(material, left + 2 * i * n, right + 2 * i * n, left_flux + i * n, right_flux + i * n,
                       nullptr, low_mach);
    }
    for (int i = 0; solver.flux == Flux::contact && i < count; ++i) {
      contact_flux<V, Pack>(material, left + 2 * i * n, right + 2 * i * n, left_flux + i * n,
                            right_flux + i * n, nullptr, low_mach);
    }
  }

  /// This loop is the hottest, so it is compiled for each equation of state.
  template <class Eos>
  [[gnu::noinline]] PANTA_KERNEL void transport_terms_with(const Eos& eos, const Pack* states, int count,
                                                           const PerDirection<Pack>& terms,
                                                           Pack* coefficients, Pack* decay_rates) const {
    Material material = material_;
    material.eos = eos;
    const auto [along_x, along_y, along_z] = terms;
    for (int i = 0; i < count; ++i, coefficients += C + 1) {
      State p = State::from_conserved(material, states + i * n);
      unroll<C>([&](int d) { coefficients[d] = p.velocity[d]; });
      model::transport_terms(p, 0, along_x + i * n);
      if (along_y != nullptr) model::transport_terms(p, 1, along_y + i * n);
      if (C == 3 && along_z != nullptr) model::transport_terms(p, C - 1, along_z + i * n);
      if constexpr (V.has_heat && V.has_alpha) coefficients[C] = p.temperature;
      if constexpr (V.has_heat) decay_rates[i] = thermal_decay_rate(material, p);
    }
  }

  void relax_impulse(double dt, const Pack* anchor, Pack* q) const {
    // The J that transport has just produced can hold more energy than there is, so T is taken without it.
    std::array<Pack, n> calm;
    unroll<n>([&](int k) { calm[k] = q[k]; });
    unroll<C>([&](int i) { calm[V.impulse(i)] = anchor == nullptr ? Pack(0.) : anchor[V.impulse(i)]; });
    const Pack keep =
        1. /
        (1. + dt * abs(thermal_decay_rate(material_, State::from_conserved(material_, calm.data(), q + n))));
    unroll<C>(
        [&](int i) { q[V.impulse(i)] = calm[V.impulse(i)] + keep * (q[V.impulse(i)] - calm[V.impulse(i)]); });
  }

  static void expand(const Distortion& tensor, Pack* nine) {
    unroll<C * C>([&](int k) { nine[3 * (k / C) + k % C] = tensor(k / C, k % C); });
    nine[8] = tensor(2, 2);
  }
};

/// The planar and the spatial sets are compiled in a file each, to keep the build parallel.
template <bool Planar, bool Alpha>
std::unique_ptr<const Physics> make_kernels(const Material& material, VariableSet variables) {
  if (variables.has_distortion) {
    if (variables.has_heat)
      return std::make_unique<PhysicsKernels<VariableSet{Planar, true, true, Alpha}>>(material);
    return std::make_unique<PhysicsKernels<VariableSet{Planar, true, false, Alpha}>>(material);
  }
  if (variables.has_heat)
    return std::make_unique<PhysicsKernels<VariableSet{Planar, false, true, Alpha}>>(material);
  return std::make_unique<PhysicsKernels<VariableSet{Planar, false, false, Alpha}>>(material);
}

}  // namespace panta::model

#include "panta/model/eos/mixture.hpp"

#include "panta/model/fields.hpp"

namespace panta::model {
namespace {

class MixtureLaw final : public GeneralLaw {
 public:
  explicit MixtureLaw(std::vector<Component> components)
      : components_(std::move(components)), count_(static_cast<int>(components_.size())) {
    for (int k = 0; k < count_; ++k) {
      const Material& material = components_[k].material;
      scales_[k] = std::max(material.void_pressure(), material.modulus_at_rest());
      densest_[k] = densest_of(material);
      pressure_of_gas_ = std::max(pressure_of_gas_, material.void_pressure());
      least_modulus_ = std::max(least_modulus_, trace * scales_[k]);
    }
  }

  Pack pressure(const Density<Pack>& rho, const Pack& e) const override { return relaxed(rho, e).pressure; }

  Pack energy(const Density<Pack>& rho, const Pack& p) const override {
    State state = carried(rho);
    fit(rho.inverse, state);
    return sum(
        [&](int k) { return state.volumes[k] * (state.laws[k].energy + p * state.laws[k].per_gruneisen); });
  }

  /// The mean by heat capacity.
  Pack temperature(const Density<Pack>& rho, const Pack& e) const override {
    const State state = relaxed(rho, e);
    const auto weight = [&](int k) {
      return max(state.masses[k] - tolerance, Pack(0.)) * components_[k].material.reference.heat_capacity;
    };
    const auto heat = [&](int k) {
      const Pack own = components_[k].material.temperature(state.laws[k].density, state.pressure);
      return select(weight(k) > Pack(0.), weight(k) * own, Pack(0.));
    };
    return sum(heat) / sum(weight);
  }

  /// T is linear in e at fixed volumes.
  Pack energy_at_temperature(const Density<Pack>& rho, const Pack& wanted) const override {
    const Pack low = energy(rho, Pack(scales_[0])), high = energy(rho, Pack(2 * scales_[0]));
    const Pack at_low = temperature(rho, low);
    return low + (high - low) * (wanted - at_low) / (temperature(rho, high) - at_low);
  }

  /// Wood's: 1/ρc² = Σ α/K. At a component's tensile limit that vanishes, and mixtures with different limits
  /// would have no impedance against their difference. So ρc² is at least the tension.
  Pack sound_speed_squared(const Density<Pack>& rho, const Pack& e) const override {
    const State state = relaxed(rho, e);
    const auto modulus = [&](int k) { return state.laws[k].modulus_at(state.pressure); };
    Mask is_in_range = sum([&](int k) { return state.volumes[k] * modulus(k); }) > Pack(0.);
    for (int k = 0; k < count_; ++k)
      is_in_range = is_in_range && min(state.masses[k], state.volumes[k] * rho.value) > Pack(-tolerance);
    const Pack compliance =
        sum([&](int k) { return max(state.volumes[k], Pack(0.)) / max(modulus(k), Pack(least_modulus_)); });
    const Pack squared = rho.inverse * max(rho.inverse / compliance, -state.pressure);
    return select(is_in_range, squared, -squared);
  }

  double pressure_of_gas() const override { return pressure_of_gas_; }
  std::string range() const override {
    return "a mixture's fractions must not be negative, nor a gas's pressure";
  }

  void add_fields(const Density<Pack>& rho, const Pack& /*e*/, Pack* fields) const override {
    const State state = carried(rho);
    for (int k = 0; k < count_; ++k) fields[components_[k].field] = state.masses[k];
  }

  bool has_memory() const override { return true; }
  void settle(const Density<Pack>& rho, const Pack& e, Pack* scalars) const override {
    const State state = relaxed(rho, e);
    for (int k = 0; k < count_; ++k) scalars[count_ + k] = state.volumes[k];
  }

  void to_specific(const Pack& density, Pack* scalars) const override {
    const State state = carried({density, 1. / density, scalars});
    const Pack scale = 1. / (density * state.volume);
    for (int k = 0; k < count_; ++k)
      scalars[k] = state.masses[k], scalars[count_ + k] = scale * state.volumes[k];
  }

 private:
  /// Each component is present with this share. That gives an absent one a density, and a liquid the nuclei
  /// from which it cavitates.
  static constexpr double trace = 1e-12;
  /// A fraction further below 0 is an oscillation, which the limiter must mend.
  static constexpr double tolerance = 1e-10;

  /// A component at a fixed density: ρe = energy + p/Γ, and the bulk modulus K = modulus + γp.
  struct LocalLaw {
    Pack density, energy, per_gruneisen, modulus, gamma;

    Pack modulus_at(const Pack& p) const { return modulus + gamma * p; }
  };
  struct State {
    std::array<Pack, max_components> masses, volumes;
    std::array<LocalLaw, max_components> laws;
    Pack volume, pressure;  ///< Σ w, and p
  };

  /// The density of a minor component is a ratio of two small numbers, which must not reach the pole of a
  /// shock curve. It ends where the modulus has grown a hundredfold.
  static double densest_of(const Material& material) {
    constexpr double step = 1.01, most_stiffening = 100, most_compression = 20;
    const double most = most_stiffening * material.modulus_at_rest();
    for (double density = material.reference.density; density < most_compression * material.reference.density;
         density *= step) {
      const double modulus = step * density * material.sound_speed_squared(step * density, 0);
      if (most > 0 && !(modulus > 0 && modulus < most)) return density;
    }
    return Material::never;
  }

  template <class Term>
  Pack sum(Term term) const {
    Pack total = term(0);
    for (int k = 1; k < count_; ++k) total += term(k);
    return total;
  }

  State carried(const Density<Pack>& rho) const {
    State state;
    const Mask is_blank = sum([&](int k) { return rho.scalar(k); }) == Pack(0.);
    for (int k = 0; k < count_; ++k) {
      state.masses[k] = select(is_blank, Pack(components_[k].material.reference.density), rho.scalar(k));
      state.volumes[k] = select(is_blank, rho.inverse / (1. * count_), rho.scalar(count_ + k));
    }
    const Pack per_mass = 1. / sum([&](int k) { return state.masses[k]; });
    for (int k = 0; k < count_; ++k) state.masses[k] *= per_mass;
    state.volume = sum([&](int k) { return state.volumes[k]; });
    return state;
  }

  /// Scales the volumes to a sum, and finds the local laws there.
  void fit(const Pack& volume, State& state) const {
    const Pack scale = volume / sum([&](int k) { return state.volumes[k]; }), nuclei = trace * volume;
    for (int k = 0; k < count_; ++k) {
      const Material& material = components_[k].material;
      state.volumes[k] *= scale;
      const Pack density =
          min((abs(state.masses[k]) + nuclei * material.reference.density) / (abs(state.volumes[k]) + nuclei),
              Pack(densest_[k]));
      const Pack zero(0.), high(scales_[k]), per_scale = density * (1 / scales_[k]);
      const Pack energy = material.energy(density, zero), sound = material.sound_speed_squared(density, zero);
      state.laws[k] = {density, density * energy, per_scale * (material.energy(density, high) - energy),
                       density * sound,
                       max(per_scale * (material.sound_speed_squared(density, high) - sound), Pack(1.))};
    }
  }

  /// That before the volume grew by `growth`, and did work.
  Pack pressure_of(const State& state, const Pack& e, const Pack& growth) const {
    const Pack capacity = sum([&](int k) { return state.volumes[k] * state.laws[k].per_gruneisen; });
    return (e - sum([&](int k) { return state.volumes[k] * state.laws[k].energy; })) /
           (capacity - min(growth, 0.5 * abs(capacity)));
  }

  /// Each component does the work p δw, and so grows by δw = w (K⁰ − K(p)) / γK(p). Their sum gives
  /// Σ a/(p + p∞) = b, whose reciprocal is concave, so Newton's method converges from below.
  void share_growth(const Pack& growth, const Mask& lanes, State& state) const {
    constexpr int most_iterations = 30;
    std::array<Pack, max_components> pliant, a, shifted;  // w/γ; and p + p∞
    const auto stiffness = [&](int k) { return state.laws[k].modulus / state.laws[k].gamma; };
    for (int k = 0; k < count_; ++k) {
      pliant[k] = (max(state.volumes[k], Pack(0.)) + trace * state.volume) / state.laws[k].gamma;
      a[k] = pliant[k] * max(state.pressure + stiffness(k), Pack(least_modulus_));
    }
    const Pack room = sum([&](int k) { return pliant[k]; }), b = max(growth + room, 0.01 * room);
    Pack p = a[0] / b - stiffness(0);
    for (int k = 1; k < count_; ++k) p = max(p, a[k] / b - stiffness(k));
    for (int k = 0; k < count_; ++k) shifted[k] = max(p + stiffness(k), a[k] / b);
    Mask goes_on = lanes;
    for (int iteration = 0; iteration < most_iterations && any(goes_on); ++iteration) {
      const Pack total = sum([&](int k) { return a[k] / shifted[k]; });
      const Pack change = total * (total - b) / (b * sum([&](int k) { return a[k] / square(shifted[k]); }));
      goes_on = goes_on && total - b > 1e-15 * b;
      for (int k = 0; k < count_; ++k) shifted[k] += select(goes_on, change, Pack(0.));
    }
    for (int k = 0; k < count_; ++k)
      state.volumes[k] += select(lanes, a[k] / shifted[k] - pliant[k], Pack(0.));
  }

  State relaxed(const Density<Pack>& rho, const Pack& e) const {
    constexpr double round_off = 1e-13;
    State state = carried(rho);
    const Pack growth = rho.inverse - state.volume;
    fit(state.volume, state);
    const Pack before = state.pressure = pressure_of(state, e, growth);
    Mask is_unsettled = abs(growth) > round_off * abs(state.volume);
    for (int k = 0; k < count_; ++k)
      is_unsettled = is_unsettled || state.laws[k].modulus_at(before) < Pack(0.);
    if (!any(is_unsettled)) return state;
    State after = state;
    share_growth(growth, is_unsettled, after);
    fit(rho.inverse, after);
    state.pressure = select(is_unsettled, pressure_of(after, e, Pack(0.)), before);
    for (int k = 0; k < count_; ++k) {
      state.volumes[k] = select(is_unsettled, after.volumes[k], state.volumes[k]);
      for (Pack LocalLaw::*part : {&LocalLaw::density, &LocalLaw::modulus, &LocalLaw::gamma})
        state.laws[k].*part = select(is_unsettled, after.laws[k].*part, state.laws[k].*part);
    }
    return state;
  }

  std::vector<Component> components_;
  int count_;
  std::array<double, max_components> scales_{};  ///< a typical pressure of each
  std::array<double, max_components> densest_{};
  double pressure_of_gas_ = 0, least_modulus_ = 0;
};

}  // namespace

std::shared_ptr<const GeneralLaw> make_mixture(std::vector<Component> components) {
  return std::make_shared<const MixtureLaw>(std::move(components));
}

}  // namespace panta::model

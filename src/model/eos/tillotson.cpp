#include "panta/model/eos/tillotson.hpp"

#include <fmt/format.h>

#include "../root_finder.hpp"
#include "spline.hpp"

namespace panta::model {
namespace {

class TillotsonLaw final : public GeneralLaw {
 public:
  TillotsonLaw(const Tillotson& constants, const Reference& reference) : k_(constants), ref_(reference) {
    follow_isentrope();
  }

  Pack pressure(const Density<Pack>& rho, const Pack& e) const override {
    return rho.value * per_density(isochore(rho.value, rho.inverse), e);
  }

  Pack energy(const Density<Pack>& rho, const Pack& p) const override {
    const Isochore at = isochore(rho.value, rho.inverse);
    const Pack wanted = p * rho.inverse, cold = energy_on(at, at.condensed, wanted);
    const Mask boils = rho.value < Pack(ref_.density) && cold > Pack(k_.incipient);
    if (!any(boils)) return cold;
    const Pack hot = energy_on(at, at.vapour, wanted), first(k_.incipient), last(k_.complete);
    const Mask is_between = boils && hot < last;
    const auto excess = [&](const Pack& e) { return per_density(at, e) - wanted; };
    const Pack between = find_root(excess, {first, excess(first)}, {last, excess(last)},
                                   Pack(1e-14 * k_.complete), is_between);
    return select(is_between, between, select(boils, hot, cold));
  }

  /// T = T_s + (e − e_s)/c_v, from the isentrope through the state of rest. In expansion e_s rises to E_iv,
  /// which is the latent heat.
  Pack temperature(const Density<Pack>& rho, const Pack& e) const override {
    const Pack whole = temperature_without_energy(rho) + e * (1 / ref_.heat_capacity);
    const Pack least = torn_share * (ref_.temperature + min(e, Pack(k_.incipient)) / ref_.heat_capacity);
    return select(rho.value < Pack(ref_.density), max(whole, least), whole);
  }

  Pack energy_at_temperature(const Density<Pack>& rho, const Pack& temperature) const override {
    const Pack whole = ref_.heat_capacity * (temperature - temperature_without_energy(rho));
    const Pack torn = ref_.heat_capacity * (temperature * (1 / torn_share) - ref_.temperature);
    return select(rho.value < Pack(ref_.density) && torn < Pack(k_.incipient), min(whole, torn), whole);
  }

  /// By a difference along the isentrope, de = p dρ/ρ². Where liquid and vapour mix, the law has no sound.
  Pack sound_speed_squared(const Density<Pack>& rho, const Pack& e) const override {
    constexpr double step = 1e-6, least_share = 0.04;
    const Pack here = per_density(isochore(rho.value, rho.inverse), e);
    const Pack there =
        per_density(isochore(rho.value * (1 + step), rho.inverse * (1 / (1 + step))), e + step * here);
    const Pack least(least_share * k_.bulk_modulus / ref_.density);
    return select(e > Pack(-k_.incipient), max(there + (there - here) * (1 / step), least), -least);
  }

  std::string range() const override {
    return fmt::format("Tillotson's law holds for internal energies above {:.6g}", -k_.incipient);
  }

  /// The blend is concave or convex in e, so a few points show it.
  bool pressure_rises_with_energy() const {
    constexpr int densities = 200, energies = 20;
    const double step = (k_.complete - k_.incipient) / energies;
    for (int i = 1; i < densities; ++i) {
      const Pack density(ref_.density * i / densities);
      const Isochore at = isochore(density, 1. / density);
      for (int j = 0; j < energies; ++j) {
        const Pack e(k_.incipient + j * step);
        if (!all(per_density(at, e + step) > per_density(at, e))) return false;
      }
    }
    return true;
  }

 private:
  /// Matter that is pulled apart does not cool as a solid would that held together. This share of its
  /// temperature is the least that it keeps.
  static constexpr double torn_share = 0.5;

  /// p/ρ = a e + thermal e/w + cold
  struct Branch {
    Pack thermal, cold;
  };
  struct Isochore {
    Pack softness;  ///< 1/(E0 η²)
    Branch condensed, vapour;
  };

  Isochore isochore(const Pack& density, const Pack& volume) const {
    constexpr double first_faded = 0.25;  // z at 0.8 ρ0
    const Pack strain = density * (1 / ref_.density) - 1., z = ref_.density * volume - 1.;
    const Pack mu = max(strain, Pack(-k_.bulk_modulus / (2 * k_.nonlinear_modulus + 1e-300)));
    const Branch solid{Pack(k_.b), mu * (k_.bulk_modulus + k_.nonlinear_modulus * mu) * volume};
    Isochore at{square(z + 1.) * (1 / k_.e0), solid, solid};
    const Mask is_expanded = density < Pack(ref_.density);
    if (!any(is_expanded)) return at;
    const Pack decay = exp(-k_.alpha * square(z));
    const Branch vapour{k_.b * decay, k_.bulk_modulus * strain * exp(-k_.beta * z) * decay * volume};
    const Pack faded = max(1. - decay * std::exp(k_.alpha * square(first_faded)), Pack(0.));
    const auto expanded = [&](const Branch& branch) -> Branch {
      return {select(is_expanded, branch.thermal, solid.thermal),
              select(is_expanded, branch.cold, solid.cold)};
    };
    at.vapour = expanded(vapour);
    at.condensed = expanded({solid.thermal + faded * (vapour.thermal - solid.thermal),
                             (1. - faded) * solid.cold + faded * (vapour.cold - k_.a * k_.incipient)});
    return at;
  }

  /// p/ρ. Below e = 0 it goes on in a straight line, since w would have a zero.
  Pack per_density(const Isochore& at, const Pack& e) const {
    const Pack boiled = min(max((e - k_.incipient) * (1 / (k_.complete - k_.incipient)), Pack(0.)), Pack(1.));
    const Pack thermal = at.condensed.thermal + boiled * (at.vapour.thermal - at.condensed.thermal);
    return k_.a * e + thermal * e / (1. + max(e, Pack(0.)) * at.softness) + at.condensed.cold +
           boiled * (at.vapour.cold - at.condensed.cold);
  }

  /// The positive root of a quadratic, in the form that does not cancel.
  Pack energy_on(const Isochore& at, const Branch& branch, const Pack& wanted) const {
    const Pack rest = wanted - branch.cold, softness = select(rest > Pack(0.), at.softness, Pack(0.));
    const Pack linear = k_.a + branch.thermal - rest * softness;
    const Pack root = sqrt(square(linear) + 4 * k_.a * softness * rest);
    return select(linear > Pack(0.), 2. * rest / (linear + root), (root - linear) / (2 * k_.a * softness));
  }

  Pack temperature_without_energy(const Density<Pack>& rho) const {
    return isentrope_(log(rho.value * (1 / ref_.density)));
  }

  /// In x = ln η it has de/dx = p/ρ and dT/dx = T ∂(p/ρ)/∂e. Runge and Kutta's method goes both ways from 0.
  void follow_isentrope() {
    constexpr int each_way = 1024;
    constexpr double reach = 4;
    using Pair = std::array<double, 2>;
    const auto slopes = [&](double x, const Pair& state) -> Pair {
      const Pack density(ref_.density * std::exp(x)), e(state[0]);
      const Isochore at = isochore(density, 1. / density);
      const double step = 1e-6 * k_.incipient, here = lane(per_density(at, e), 0);
      return {here, state[1] * (lane(per_density(at, e + step), 0) - here) / step};
    };
    isentrope_ = {-reach, reach / each_way, std::vector<Spline::Node>(2 * each_way + 1)};
    for (const int way : {-1, 1}) {
      Pair state{0, ref_.temperature};
      const double h = way * isentrope_.spacing;
      const auto after = [&](double span, const Pair& k) -> Pair {
        return {state[0] + span * k[0], state[1] + span * k[1]};
      };
      for (int i = 0; i <= each_way; ++i) {
        const Pair k1 = slopes(i * h, state), k2 = slopes((i + 0.5) * h, after(h / 2, k1)),
                   k3 = slopes((i + 0.5) * h, after(h / 2, k2)), k4 = slopes((i + 1) * h, after(h, k3));
        isentrope_.nodes[each_way + way * i] = {state[1] - state[0] / ref_.heat_capacity,
                                                k1[1] - k1[0] / ref_.heat_capacity};
        for (int k = 0; k < 2; ++k) state[k] += h / 6 * (k1[k] + 2 * k2[k] + 2 * k3[k] + k4[k]);
      }
    }
  }

  Tillotson k_;
  Reference ref_;
  Spline isentrope_;  ///< T_s − e_s/c_v, of ln η
};

}  // namespace

std::shared_ptr<const GeneralLaw> make_tillotson(const Tillotson& constants, const Reference& reference) {
  auto law = std::make_shared<const TillotsonLaw>(constants, reference);
  return law->pressure_rises_with_energy() ? law : nullptr;
}

}  // namespace panta::model

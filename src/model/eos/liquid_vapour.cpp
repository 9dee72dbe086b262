#include "panta/model/eos/liquid_vapour.hpp"

#include <fmt/format.h>

#include <optional>

#include "../root_finder.hpp"
#include "panta/model/fields.hpp"
#include "spline.hpp"

namespace panta::model {
namespace {

struct PhaseLaw : Phase {
  double gas_constant() const { return (gamma - 1) * heat_capacity; }
  template <class Real>
  Real volume(const Real& p, const Real& temperature) const {
    return gas_constant() * temperature / (p + stiffness);
  }
  template <class Real>
  Real energy_at(const Real& v, const Real& temperature) const {
    return heat_capacity * temperature + stiffness * v + energy;
  }
  Pack temperature_at(const Pack& v, const Pack& e) const {
    return (e - energy - stiffness * v) / heat_capacity;
  }
  Pack pressure_at(const Pack& v, const Pack& temperature) const {
    return gas_constant() * temperature / v - stiffness;
  }
  double gibbs(double p, double temperature) const {
    const double s = heat_capacity * gamma * std::log(temperature) - gas_constant() * std::log(p + stiffness);
    return (gamma * heat_capacity - s - entropy) * temperature + energy;
  }
};

class LiquidVapourLaw final : public GeneralLaw {
 public:
  LiquidVapourLaw(const Phase& liquid, const Phase& vapour) : liquid_{liquid}, vapour_{vapour} {
    if (vapour.energy > liquid.energy && liquid.stiffness > vapour.stiffness) trace_saturation();
    if (has_saturation()) invert_saturation();
  }

  bool has_saturation() const { return curve_.intervals() > 1; }

  Pack pressure(const Density<Pack>& rho, const Pack& e) const override {
    return equilibrium(rho.inverse, e).pressure;
  }
  Pack temperature(const Density<Pack>& rho, const Pack& e) const override {
    return equilibrium(rho.inverse, e).temperature;
  }

  Pack energy(const Density<Pack>& rho, const Pack& p) const override {
    const Pack v = rho.inverse;
    const Saturation both = saturation(inverse_(log(max(p + vapour_.stiffness, Pack(1e-300)))));
    const auto alone = [&](const PhaseLaw& phase) {
      return phase.energy_at(v, (p + phase.stiffness) * v / phase.gas_constant());
    };
    return select(v <= both.liquid, alone(liquid_),
                  select(v >= both.vapour, alone(vapour_),
                         energy_of(both, v) + (p - both.pressure) * energy_per_pressure(both, v)));
  }

  Pack energy_at_temperature(const Density<Pack>& rho, const Pack& temperature) const override {
    Saturation both = saturation(log(max(temperature, Pack(1e-300))));
    both.temperature = temperature;
    return energy_of(both, rho.inverse);
  }

  Pack sound_speed_squared(const Density<Pack>& rho, const Pack& e) const override {
    const Equilibrium state = equilibrium(rho.inverse, e);
    const auto compliance = [&](const PhaseLaw& phase, const Pack& share) {
      return select(share > Pack(0.), share / (phase.gamma * abs(state.pressure + phase.stiffness)),
                    Pack(0.));
    };
    const Pack squared =
        rho.inverse / (compliance(liquid_, 1. - state.by_volume) + compliance(vapour_, state.by_volume));
    return select(state.is_in_range, squared, -squared);
  }

  double pressure_of_gas() const override { return pressure_of_gas_; }

  std::string range() const override {
    return fmt::format("liquid and vapour can mix at temperatures above {:.6g}", coldest_);
  }

  void add_fields(const Density<Pack>& rho, const Pack& e, Pack* fields) const override {
    fields[field::vapour_fraction.first] = equilibrium(rho.inverse, e).by_volume;
  }

 private:
  struct Saturation {
    Pack temperature, pressure;
    Pack liquid, vapour;  ///< their volumes
  };
  struct Equilibrium {
    Pack pressure, temperature;
    Pack by_volume;  ///< the vapour's share
    Mask is_in_range;
  };

  /// At x = ln T, or at the nearest end of the curve.
  Saturation saturation(const Pack& x) const {
    const Pack within = min(max(x, Pack(curve_.first)), Pack(curve_.position(curve_.intervals())));
    const Pack temperature = exp(within), p = exp(curve_(within)) - vapour_.stiffness;
    return {temperature, p, liquid_.volume(p, temperature), vapour_.volume(p, temperature)};
  }

  static Pack vapour_by_mass(const Saturation& both, const Pack& v) {
    return min(max((v - both.liquid) / (both.vapour - both.liquid), Pack(0.)), Pack(1.));
  }

  /// It rises with T, through all three regions.
  Pack energy_of(const Saturation& both, const Pack& v) const {
    const Pack liquid = liquid_.energy_at(min(v, both.liquid), both.temperature);
    return liquid +
           vapour_by_mass(both, v) * (vapour_.energy_at(max(v, both.vapour), both.temperature) - liquid);
  }

  /// ∂e/∂p, if each phase keeps its mass and volume.
  Pack energy_per_pressure(const Saturation& both, const Pack& v) const {
    const Pack vapour = min(vapour_by_mass(both, v) * both.vapour, v);
    return (v - vapour) / (liquid_.gamma - 1) + vapour / (vapour_.gamma - 1);
  }

  /// The energy of the two phases at saturation, and its slope in ln T, as if either share could be negative.
  std::array<Pack, 2> extended_energy(const Saturation& both, const Pack& v) const {
    const Pack gap = both.vapour - both.liquid, share = (v - both.liquid) / gap;
    const Pack liquid = liquid_.energy_at(both.liquid, both.temperature),
               latent = vapour_.energy_at(both.vapour, both.temperature) - liquid;
    const Pack rise = both.pressure + latent / gap;  // Clapeyron's dp/d ln T
    const auto slope = [&](const PhaseLaw& phase, const Pack& volume) {
      const Pack swelling = volume * (1. - rise / (both.pressure + phase.stiffness));
      return phase.heat_capacity * both.temperature + (phase.stiffness - latent / gap) * swelling;
    };
    return {liquid + share * latent,
            (1. - share) * slope(liquid_, both.liquid) + share * slope(vapour_, both.vapour)};
  }

  /// By Newton's method in x = ln T, from where a liquid would have all the energy, and with bisection as a
  /// safeguard. It ends at the nearest end of the curve if that has no such state.
  Saturation saturation_of(const Pack& v, const Pack& e, Mask goes_on) const {
    constexpr int most_iterations = 60;
    constexpr double last_change = 1e-8;  // the next would be round-off
    Pack low(curve_.first), high(curve_.position(curve_.intervals()));
    const Pack guess = (e - liquid_.energy) * (1 / (liquid_.gamma * liquid_.heat_capacity));
    Pack x = min(max(log(max(guess, Pack(1e-300))), low), high);
    for (int iteration = 0; iteration < most_iterations && any(goes_on); ++iteration) {
      const auto [found, slope] = extended_energy(saturation(x), v);
      low = select(found < e, x, low), high = select(found < e, high, x);
      const Pack newton = x + (e - found) / slope;
      const Pack next = select(newton >= low && newton <= high, newton, 0.5 * (low + high));
      const Mask is_done = abs(next - x) < Pack(last_change);
      x = select(goes_on, next, x);
      goes_on = goes_on && !is_done;
    }
    return saturation(x);
  }

  /// Beyond the hot end of the curve each phase keeps the mass and volume that it had there, and T is their
  /// mean by heat capacity. That joins both pure phases. Beyond the cold end the state is out of range.
  Equilibrium equilibrium(const Pack& v, const Pack& e) const {
    const Pack as_liquid = liquid_.temperature_at(v, e), as_vapour = vapour_.temperature_at(v, e);
    const auto saturation_at = [&](const Pack& temperature) {
      return saturation(log(max(temperature, Pack(1e-300))));
    };
    const Pack as_pressed = liquid_.pressure_at(v, as_liquid);
    Mask is_liquid = as_pressed > Pack(pressure_of_gas_);
    if (const Mask may_be = as_pressed + vapour_.stiffness > Pack(0.) && !is_liquid; any(may_be))
      is_liquid = is_liquid || (may_be && v <= saturation_at(as_liquid).liquid);
    is_liquid = is_liquid && v <= Pack(thinnest_liquid_);
    Equilibrium state{as_pressed, as_liquid, Pack(0.), as_liquid > Pack(0.)};
    if (all(is_liquid)) return state;
    const auto take = [&](const Mask& lanes, const Equilibrium& other) {
      state = {select(lanes, other.pressure, state.pressure),
               select(lanes, other.temperature, state.temperature),
               select(lanes, other.by_volume, state.by_volume),
               (lanes && other.is_in_range) || (!lanes && state.is_in_range)};
    };
    Mask is_vapour = !is_liquid && as_vapour > Pack(coldest_);
    if (any(is_vapour)) is_vapour = is_vapour && v >= saturation_at(as_vapour).vapour;
    take(is_vapour, {vapour_.pressure_at(v, as_vapour), as_vapour, Pack(1.), as_vapour > Pack(0.)});
    const Mask is_mixed = !is_liquid && !is_vapour;
    if (!any(is_mixed)) return state;
    const Saturation both = saturation_of(v, e, is_mixed);
    const Pack tolerance(1e-8 * (vapour_.energy - liquid_.energy)), by_mass = vapour_by_mass(both, v);
    const Pack difference = e - energy_of(both, v),
               excess = select(abs(difference) < tolerance, Pack(0.), difference);
    const Pack heat_capacity = (1. - by_mass) * liquid_.heat_capacity + by_mass * vapour_.heat_capacity;
    take(is_mixed,
         {both.pressure + excess / energy_per_pressure(both, v), both.temperature + excess / heat_capacity,
          min(by_mass * both.vapour / v, Pack(1.)), excess >= Pack(0.)});
    return state;
  }

  /// ln(p + p∞ of the vapour) and its slope, which is Clapeyron's. The difference of the Gibbs energies is
  /// concave in that logarithm, so Newton's method converges from below.
  std::optional<Spline::Node> saturation_node(double temperature) const {
    constexpr int most_iterations = 100;
    double y = std::log(1e-200 * liquid_.stiffness);
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      const double shifted = std::exp(y), p = shifted - vapour_.stiffness;
      const double vapour = vapour_.gas_constant() * temperature / shifted,
                   liquid = liquid_.volume(p, temperature);
      const double latent = vapour_.energy_at(vapour, temperature) - liquid_.energy_at(liquid, temperature);
      if (!(vapour > liquid)) break;
      const double work = shifted * (vapour - liquid),
                   excess = vapour_.gibbs(1 - vapour_.stiffness, temperature) +
                            vapour_.gas_constant() * temperature * y - liquid_.gibbs(p, temperature);
      y -= excess / work;
      if (std::abs(excess) > 1e-12 * work) continue;
      if (!(latent > 0)) break;
      return Spline::Node{y, (latent + p * (vapour - liquid)) / work};
    }
    return {};
  }

  /// From where the vapour has next to no pressure, until boiling takes no energy.
  void trace_saturation() {
    constexpr double spacing = 2e-3, least_pressure = 1e-15, widest_range = 1e3;
    const double hottest = (vapour_.energy - liquid_.energy) / vapour_.gas_constant();
    curve_.spacing = spacing;
    for (int i = 0; i * spacing < std::log(widest_range); ++i) {
      const double x = std::log(hottest / widest_range) + i * spacing;
      const auto node = saturation_node(std::exp(x));
      if (node && node->value > std::log(least_pressure * liquid_.stiffness)) {
        if (curve_.nodes.empty()) curve_.first = x;
        curve_.nodes.push_back(*node);
      } else if (!curve_.nodes.empty()) {
        return;
      }
    }
  }

  void invert_saturation() {
    constexpr int intervals = 8192;
    const Spline::Node first = curve_.nodes.front(), last = curve_.nodes.back();
    const Pack lowest(curve_.first), highest(curve_.position(curve_.intervals()));
    inverse_ = {first.value, (last.value - first.value) / intervals};
    int node = 0;
    for (int i = 0; i <= intervals; ++i) {
      const double y = inverse_.position(i);
      while (node + 1 < curve_.intervals() && curve_.nodes[node + 1].value < y) ++node;
      const auto bound = [&](int k) {
        return Bound{Pack(curve_.position(k)), Pack(curve_.nodes[k].value - y)};
      };
      const Pack x = find_root([&](const Pack& at) { return curve_(at) - y; }, bound(node), bound(node + 1),
                               Pack(1e-14), Mask(true));
      const Saturation both = saturation(x);
      const Pack latent =
          vapour_.energy_at(both.vapour, both.temperature) - liquid_.energy_at(both.liquid, both.temperature);
      inverse_.nodes.push_back(
          {lane(x, 0), std::exp(y) / lane(both.pressure + latent / (both.vapour - both.liquid), 0)});
    }
    coldest_ = lane(saturation(lowest).temperature, 0);
    pressure_of_gas_ = lane(saturation(highest).pressure, 0);
    thinnest_liquid_ = lane(saturation(highest).liquid, 0);
  }

  PhaseLaw liquid_, vapour_;
  double coldest_ = 0, pressure_of_gas_ = 0, thinnest_liquid_ = 0;  ///< T, p and v at the ends of the curve
  Spline inverse_;
  Spline curve_;  ///< ln(p + p∞ of the vapour), of ln T
};

}  // namespace

std::shared_ptr<const GeneralLaw> make_liquid_vapour(const Phase& liquid, const Phase& vapour) {
  auto law = std::make_shared<const LiquidVapourLaw>(liquid, vapour);
  return law->has_saturation() ? law : nullptr;
}

}  // namespace panta::model

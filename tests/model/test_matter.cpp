// The general equations of state, and cracks.
#include <gtest/gtest.h>

#include "model/random_states.hpp"
#include "panta/model/eos/liquid_vapour.hpp"
#include "panta/model/eos/mixture.hpp"
#include "panta/model/eos/porous.hpp"
#include "panta/model/eos/tabulated.hpp"
#include "panta/model/eos/tillotson.hpp"
#include "panta/model/laws.hpp"
#include "panta/model/relaxation.hpp"
#include "panta/model/strength.hpp"

namespace panta::model {
namespace {

/// A material that owns its law.
struct Matter : Material {
  Matter(const Reference& at_rest, std::shared_ptr<const GeneralLaw> owned) : law(std::move(owned)) {
    reference = at_rest;
    eos = General{law.get()};
  }

  double temperature_of(double density, double e) const {
    return temperature_at(Density<double>{density, 1 / density}, e, 0.);
  }
  double sound_of(double density, double e) const {
    return sound_speed_squared_at(Density<double>{density, 1 / density}, e, 0.);
  }

  std::shared_ptr<const GeneralLaw> law;
};

constexpr Tillotson aluminium{0.5, 1.63, 75.2e9, 65e9, 5e6, 3e6, 13.9e6, 5, 5},
    basalt{0.5, 1.5, 26.7e9, 26.7e9, 487e6, 4.72e6, 18.2e6, 5, 5};
constexpr Reference rock_at_rest{2700, 298, 800};

Matter tillotson(const Tillotson& constants) {
  return {rock_at_rest, make_tillotson(constants, rock_at_rest)};
}

Matter steam() {
  return {{0.6, 373, 1040},
          make_liquid_vapour({2.35, 1e9, 1816, -1167e3, 0}, {1.43, 0, 1040, 2030e3, -23.4e3})};
}

/// Air, which is bilinear.
Matter table_of_gas() {
  EosTable table{{0, 0.01, 0.5, 1, 3, 100}, {10, 100, 300, 2000, 1e5}, {}, {}};
  for (const double temperature : table.temperatures) {
    for (const double density : table.densities) {
      table.pressures.push_back(287 * density * temperature);
      table.energies.push_back(717.5 * temperature);
    }
  }
  table.make_monotone();
  return {{1, 300, 1}, make_tabulated(table, {1, 300, 1})};
}

/// Calls check(ρ, e) for states whose logarithms of ρ and T are uniform in ranges.
template <class Check>
void for_random_states(const Matter& matter, std::array<double, 2> densities,
                       std::array<double, 2> temperatures, Check check) {
  RandomStates random;
  const auto draw = [&](std::array<double, 2> range) {
    return std::exp(random.uniform(std::log(range[0]), std::log(range[1])));
  };
  for (int trial = 0; trial < 300; ++trial) {
    const double density = draw(densities), temperature = draw(temperatures);
    SCOPED_TRACE(testing::Message() << "ρ = " << density << ", T = " << temperature);
    const double e = matter.energy_at_temperature(Density<double>{density, 1 / density}, temperature);
    EXPECT_NEAR(matter.temperature_of(density, e) / temperature, 1, 1e-9);
    check(density, e);
  }
}

/// The change of a value with ln ρ along an isentrope, on which de = p dρ/ρ².
template <class Value>
double along_isentrope(const Matter& matter, double density, double e, Value value) {
  constexpr double step = 1e-6;
  const double work = step * matter.pressure(density, e) / density;
  return (value(density * (1 + step), e + work) - value(density * (1 - step), e - work)) / (2 * step);
}

void expect_consistent(const Matter& matter, double density, double e, double scale) {
  const auto pressure = [&](double rho, double energy) { return matter.pressure(rho, energy); };
  EXPECT_NEAR(matter.energy(density, pressure(density, e)), e, 1e-9 * (scale + std::abs(e)));
  EXPECT_GT(pressure(density, e + 1e-3 * scale), pressure(density, e));
  EXPECT_GT(matter.sound_of(density, e), 0);
  EXPECT_GE(1.001 * density * matter.sound_of(density, e), along_isentrope(matter, density, e, pressure));
}

/// Maxwell's relation: d ln T / d ln ρ = (∂p/∂e)/ρ along an isentrope.
void expect_entropy_exists(const Matter& matter, double density, double e, double scale, double tolerance) {
  const auto log_temperature = [&](double rho, double energy) {
    return std::log(matter.temperature_of(rho, energy));
  };
  const double step = 1e-6 * scale,
               gamma = (matter.pressure(density, e + step) - matter.pressure(density, e - step)) /
                       (2 * step * density);
  EXPECT_NEAR(along_isentrope(matter, density, e, log_temperature), gamma, tolerance * gamma + 1e-8);
}

TEST(Tillotson, IsConsistentFromVapourToHighPressure) {
  for (const Matter& matter : {tillotson(aluminium), tillotson(basalt)})
    for_random_states(matter, {1e-2, 8000}, {200, 1e5},
                      [&](double rho, double e) { expect_consistent(matter, rho, e, 1e6); });
}

TEST(Tillotson, HasThePublishedPressureWhileItBoils) {
  const double rho = 2400, e = 8e6, eta = rho / 2700, mu = eta - 1, z = 1 / eta - 1,
               w = 1 + e / (5e6 * eta * eta);
  const double condensed = (0.5 + 1.63 / w) * rho * e + 75.2e9 * mu + 65e9 * mu * mu;
  const double vapour =
      0.5 * rho * e + (1.63 * rho * e / w + 75.2e9 * mu * std::exp(-5 * z)) * std::exp(-5 * z * z);
  EXPECT_NEAR(tillotson(aluminium).pressure(rho, e), (5 * vapour + 5.9 * condensed) / 10.9, 1e-3);
}

TEST(Tillotson, HasAnEntropyAlongItsIsentropeOfRest) {
  const Matter matter = tillotson(aluminium);
  double rho = 2700, e = 0;
  for (int step = 0; step < 6000; ++step, rho *= 1.0001) {
    const double half = e + 0.5e-4 * matter.pressure(rho, e) / rho;
    if (step % 1000 == 500) expect_entropy_exists(matter, rho, e, 1e6, 1e-3);
    e += 1e-4 * matter.pressure(rho * 1.00005, half) / (rho * 1.0001);
  }
}

TEST(LiquidVapour, IsConsistentInAndAroundTheDome) {
  const Matter matter = steam();
  for (const std::array densities : {std::array{1e-3, 1e3}, std::array{500., 1500.}}) {
    for_random_states(matter, densities, {280, 900}, [&](double rho, double e) {
      expect_consistent(matter, rho, e, 1e5);
      expect_entropy_exists(matter, rho, e, 1e5, 1e-3);
    });
  }
}

TEST(LiquidVapour, GoesOnBeyondTheEndOfTheDome) {
  const Matter matter = steam();
  for_random_states(matter, {1, 1500}, {1100, 2e4}, [&](double rho, double e) {
    EXPECT_NEAR(matter.energy(rho, matter.pressure(rho, e)) / e, 1, 1e-7);
    EXPECT_GT(matter.pressure(rho, e + 100), matter.pressure(rho, e));
    EXPECT_GT(matter.sound_of(rho, e), 0);
  });
}

TEST(Table, OfAGasIsThatGas) {
  const Matter matter = table_of_gas();
  EXPECT_TRUE(matter.is_gas());
  for_random_states(matter, {1e-4, 90}, {20, 9e4}, [&](double rho, double e) {
    expect_consistent(matter, rho, e, 1e3);
    expect_entropy_exists(matter, rho, e, 1e3, 1e-3);
    EXPECT_NEAR(matter.sound_of(rho, e) / (0.56 * e), 1, 1e-9);
  });
}

TEST(Table, HasNoSoundBeyondItsRange) {
  const Matter matter = table_of_gas();
  for (const auto [density, temperature] : {std::array{101., 300.}, {1., 9.}, {1., 1.1e5}, {-1., 300.}})
    EXPECT_LT(matter.sound_of(density, 717.5 * temperature), 0);
}

/// Follows a point that is compressed or released slowly, with de = −p dv.
class Path {
 public:
  Path(const Material& material, const PointState& start)
      : physics_(make_physics(material, {true, false, false, false, material.scalars})) {
    for (int l = 0; l < lane_count; ++l) physics_->set_primitive(start, state_.data(), l);
    physics_->to_conserved(state_.data(), 1, state_.data());
  }

  void go_to(double density, int steps) {
    const double factor = std::pow(density / (*this)[field::density.first], 1. / steps);
    for (int step = 0; step < steps; ++step) {
      const double before = (*this)[field::pressure.first];
      for (Pack& amount : state_) amount *= factor;
      state_[3] += before * (factor - 1);
      state_[3] += ((*this)[field::pressure.first] - before) * (factor - 1) / 2;
      StrengthLaw(*physics_, false).apply_split_parts(state_.data(), 1, 1);
    }
  }
  double operator[](int index) const {
    std::array<Pack, field_count> values;
    physics_->fields(state_.data(), values);
    return lane(values[index], 0);
  }

 private:
  std::unique_ptr<const Physics> physics_;
  std::array<Pack, max_variables> state_{};
};

TEST(Pores, AreCrushedForGoodAndHeatTheMatrix) {
  const Matter matrix = tillotson(aluminium);
  for (const Pores& pores : {Pores{PAlpha{1.5, 1e8, 2e9, 2, 1}}, Pores{PAlpha{1.5, 1e8, 2e9, 3, 0.6}},
                             Pores{EpsilonAlpha{1.5, 1e-3, 0.95}}}) {
    Matter matter({1800, 298, 800}, make_porous(matrix, pores, 0));
    matter.scalars = 1;
    Path path(matter, {.density = 1800});
    path.go_to(1801, 10);
    path.go_to(1800, 10);
    EXPECT_NEAR(path[field::distension.first], 1.5, 1e-8);
    path.go_to(2300, 2000);
    const double p = path[field::pressure.first], crushed = path[field::distension.first];
    if (const auto* law = std::get_if<PAlpha>(&pores)) {
      EXPECT_NEAR(crushed, 1 + 0.5 * std::pow((2e9 - p) / 1.9e9, law->exponent),
                  law->sound_ratio == 1 ? 1e-9 : 3e-3);
    } else {
      EXPECT_NEAR(crushed, 1.5 * std::pow(2300 / 1800. / std::exp(1e-3), -0.95), 1e-9);
    }
    path.go_to(2285, 100);
    EXPECT_LT(path[field::pressure.first], p - 1e8);
    EXPECT_NEAR(path[field::distension.first], crushed, 5e-3);
    EXPECT_GT(path[field::temperature.first], 310);
  }
}

TEST(Mixture, CompressesEachComponentAlongItsIsentrope) {
  Material water, air;
  water.reference.density = 1000, water.eos = StiffenedGas{4.4, 6e8};
  air.reference.density = 1, air.eos = IdealGas{1.4};
  Matter matter({500.5, 1, 1},
                make_mixture({{water, field::mass_fractions.first}, {air, field::mass_fractions.first + 1}}));
  matter.scalars = matter.dense_scalars = 4;
  Path path(matter, {.density = 700.3, .pressure = 1e5, .scalars = {700, 0.3, 0.7, 0.3}});
  const double p = 3e6,
               volume = 0.7 * std::pow((6e8 + 1e5) / (6e8 + p), 1 / 4.4) + 0.3 * std::pow(1e5 / p, 1 / 1.4);
  path.go_to(700.3 / volume, 4000);
  EXPECT_NEAR(path[field::pressure.first] / p, 1, 0.01);
  EXPECT_NEAR(path[field::mass_fractions.first + 1], 0.3 / 700.3, 1e-15);
}

TEST(Cracks, BringTheLargestPrincipalStressToTheStrengthInAnyFrame) {
  Material solid = one_material_of_each_kind()[2];
  solid.heat_speed = 0;
  MaterialLaws laws;
  laws.fracture = {.strength = 1e-4,
                   .energy = 1,
                   .width = 1,
                   .bulk_modulus = solid.modulus_at_rest(),
                   .opening_scalar = 1};
  Matter matter(solid.reference, make_porous(solid, Dilation{1}, 1));
  matter.shear_speed = solid.shear_speed, matter.laws = &laws, matter.damage_scalar = 0, matter.scalars = 2;
  const auto physics = make_physics(matter, {false, true, false, false, 2});
  const auto after_cracking = [&](const Tensor<double, 3>& a) {
    PointState point{.density = 1.2, .pressure = -5e-4};
    for (int k = 0; k < 9; ++k) point.distortion[k / 3][k % 3] = a.entries[k];
    std::array<Pack, max_variables> state;
    for (int l = 0; l < lane_count; ++l) physics->set_primitive(point, state.data(), l);
    physics->to_conserved(state.data(), 1, state.data());
    const double energy = lane(physics->loading(state.data(), false).energy, 0);
    open_cracks(*physics, *laws.fracture, state.data());
    EXPECT_GE(lane(physics->loading(state.data(), false).energy, 0), energy - 1e-15);
    std::array<Pack, field_count> values;
    physics->fields(state.data(), values);
    return Tensor<double, 3>::from(
        [&](int i, int j) { return lane(values[field::stress.first + 3 * i + j], 0); });
  };
  RandomStates random;
  for (int trial = 0; trial < 50; ++trial) {
    const auto a = random.distortion(3e-4), turn = rotation_of(random.distortion(1));
    const auto stress = after_cracking(a), turned = after_cracking(a * turn);
    EXPECT_NEAR(norm_squared(stress), norm_squared(turned), 1e-16);
    const auto excess =
        Tensor<double, 3>::from([&](int i, int j) { return stress(i, j) - (i == j ? 1e-4 : 0); });
    EXPECT_LT(std::abs(determinant(excess)), 1e-5 * norm_squared(excess) + 1e-16);  // one eigenvalue is 0
    EXPECT_LT(mean_diagonal(excess), 1e-6);
  }
}

TEST(Cracks, HaveFlawsThatFollowWeibull) {
  constexpr int count = 20000;
  const Fracture law{.strength = 1, .energy = 1, .flaw_modulus = 4, .seed = 7};
  double sum = 0, squares = 0;
  for (int k = 0; k < count; ++k) {
    const double flaw = law.flaw_at({k % 100 + 0.3, std::floor(k / 100.) + 0.6, 0});
    sum += flaw, squares += square(flaw);
  }
  EXPECT_NEAR(sum / count, 0, 0.01);
  EXPECT_NEAR(squares / count, std::tgamma(1.5) / square(std::tgamma(1.25)) - 1, 0.003);
}

}  // namespace
}  // namespace panta::model

// The laws of strength at one point: each against its own equation, the second law, and a change of frame.
#include <gtest/gtest.h>

#include "model/random_states.hpp"
#include "panta/model/deformation.hpp"
#include "panta/model/laws.hpp"
#include "panta/model/relaxation.hpp"
#include "panta/model/strength.hpp"

namespace panta::model {
namespace {

using Matrix = Tensor<double, 3>;
using State = std::array<Pack, max_variables>;

constexpr double copper_density = 8930, copper_modulus = 47.7e9, copper_heat = 383, room = 298;
constexpr JohnsonCook copper_flow{90e6, 292e6, 0.31, 0.025, 1.09, 1, room, 1356};
constexpr Damage copper_damage{0.54, 4.89, -3.03, 0.014, 1.12, 0.01, copper_flow};

/// offset + slope × argument^exponent
UserLaw formula(UserLaw::Names names, int argument, double offset, double slope, double exponent = 1) {
  using enum PackFormula::Operation;
  PackFormula result(static_cast<int>(names.size()));
  const auto apply = [&](PackFormula::Operation operation, int left, double right) {
    return result.apply(operation, {left, result.constant(right), left});
  };
  result.set_result(apply(add, apply(multiply, apply(power, argument, exponent), slope), offset));
  return {result, "the law", names};
}

/// A piece of material, which is followed as it deforms.
class Sample {
 public:
  Sample(Material material, MaterialLaws laws, bool planar) : laws_(std::move(laws)) {
    material.laws = &laws_;
    material.surface.treatment = FreeSurface::Treatment::sharp;
    if (laws_.relaxation) material.strain_relaxation_time = 1;
    if (laws_.yield_stress) material.strain_scalar = material.scalars++;
    if (laws_.damage) material.damage_scalar = material.scalars++;
    physics_ = make_physics(material, {planar, true, false, true, material.scalars});
    set({.density = material.reference.density});
  }

  void set(const PointState& point) {
    for (int l = 0; l < lane_count; ++l) physics_->set_primitive(point, state_.data(), l);
    physics_->to_conserved(state_.data(), 1, state_.data());
  }

  void give_way(double dt) { StrengthLaw(*physics_, false).complete_step(state_.data(), 1, dt); }

  /// By a small strain along x, or by a shear of y along x. The work is that of the stress at the start.
  void strain(int row, double amount, double dt) {
    const VariableSet& set = physics_->variables();
    state_[set.energy()] += amount * (*this)[field::stress.first + 3 * row];
    const auto f = deformation_of(
        Deformation::from([&](int i, int j) { return Pack(i == row && j == 0 ? amount : 0.); }));
    deform(set, f, determinant(f), state_.data());
    give_way(dt);
  }

  double operator[](int index) const {
    std::array<Pack, field_count> values;
    physics_->fields(state_.data(), values);
    return lane(values[index], 0);
  }
  double operator[](const FieldGroup& group) const { return (*this)[group.first]; }
  Matrix stress() const {
    return Matrix::from([&](int i, int j) { return (*this)[field::stress.first + 3 * i + j]; });
  }
  std::string fault() const { return physics_->describe_fault(state_.data(), 0); }

 private:
  MaterialLaws laws_;
  std::unique_ptr<const Physics> physics_;
  State state_{};
};

Material copper() {
  Material material;
  material.reference.density = copper_density;
  material.reference.temperature = room;
  material.reference.heat_capacity = copper_heat;
  material.eos = MieGruneisen{3940, 2.02, 1.489};
  material.shear_speed = std::sqrt(copper_modulus / copper_density);
  return material;
}

MaterialLaws flowing(YieldStress yield_stress, std::optional<Damage> damage = {}) {
  return {std::move(yield_stress), damage, {}};
}

MaterialLaws relaxing(std::variant<HerschelBulkley, UserLaw> law) { return {{}, {}, std::move(law)}; }

double johnson_cook(double strain, double rate, double temperature) {
  return (90e6 + 292e6 * std::pow(strain, 0.31)) * (1 + 0.025 * std::log(rate)) *
         (1 - std::pow((temperature - room) / (1356 - room), 1.09));
}

/// Simple shear and uniaxial compression, each with the plastic strain that a unit of it gives.
struct Path {
  int row;
  double sign, equivalent;
};
constexpr std::array paths{Path{1, 1, 0.5773502691896258}, Path{0, -1, 2. / 3}};

TEST(Plasticity, HardensAsItsFormulaSays) {
  constexpr double step = 1e-4, total = 0.05, initial = 400e6, slope = 2e9;
  for (const auto& [row, sign, equivalent] : paths) {
    for (const bool planar : {true, false}) {
      Sample sample(copper(), flowing(formula(FlowState::names, 0, initial, slope)), planar);
      for (int i = 0; i < std::lround(total / step); ++i) sample.strain(row, sign * step, 1);
      const double stress = sample[field::von_mises], strain = sample[field::plastic_strain];
      EXPECT_NEAR(stress / (initial + slope * strain), 1, 1e-3);
      const double modulus = copper_modulus * std::pow(sample[field::density] / copper_density, 7. / 3);
      EXPECT_NEAR((strain + stress / (3 * modulus)) / (equivalent * total), 1, 5e-3);
    }
  }
}

TEST(Plasticity, FollowsJohnsonAndCookAtAnyRate) {
  for (const auto& [row, sign, equivalent] : paths) {
    for (const double rate : {10., 1e3, 1e6}) {
      Sample sample(copper(), flowing(copper_flow), true);
      for (int i = 0; i < 500; ++i) sample.strain(row, sign * 2e-4, 2e-4 / rate);
      const double expected =
          johnson_cook(sample[field::plastic_strain], equivalent * rate, sample[field::temperature]);
      EXPECT_NEAR(sample[field::von_mises] / expected, 1, 2e-3) << rate;
    }
  }
}

// The reference integrates ρ c dT = σ dε and dD = dε/ε_f at a constant rate, without elasticity.
TEST(Plasticity, WorkBecomesHeatAndDamage) {
  constexpr double step = 2e-4, rate = 1e4;
  const double increment = step / std::sqrt(3.), plastic_rate = rate / std::sqrt(3.);
  Sample sample(copper(), flowing(copper_flow, copper_damage), true);
  double temperature = room, damage = 0;
  for (int i = 0; i < 10000; ++i) sample.strain(1, step, step / rate);
  for (int i = 0; i < std::lround(sample[field::plastic_strain] / increment); ++i) {
    const double stress = johnson_cook((i + 0.5) * increment, plastic_rate, temperature);
    const double pressure = 2.02 * copper_density * copper_heat * (temperature - room);
    damage += increment / ((0.54 + 4.89 * std::exp(3.03 * pressure / stress)) *
                           (1 + 0.014 * std::log(plastic_rate)) * (1 + 1.12 * (temperature - room) / 1058));
    temperature += stress * increment / (copper_density * copper_heat);
  }
  EXPECT_NEAR(sample[field::plastic_strain] / (10000 * increment), 1, 5e-3);
  EXPECT_NEAR((sample[field::temperature] - room) / (temperature - room), 1, 5e-3);
  EXPECT_NEAR(sample[field::damage] / damage, 1, 5e-3);
}

TEST(Damage, FailedMaterialBearsNoShear) {
  Sample sample(copper(), flowing(copper_flow, Damage{.d1 = 0.05}), false);
  while (sample[field::damage] < 1) {
    sample.strain(1, 1e-4, 1e-6);
    ASSERT_GT(sample[field::von_mises], 0);
  }
  EXPECT_NEAR(sample[field::plastic_strain], 0.05, 1e-4);
  sample.strain(1, 1e-4, 1e-6);
  EXPECT_LT(sample[field::von_mises], 1e-12 * copper_modulus);
}

TEST(Damage, TheFailureStrainHasAFloor) {
  const Damage aluminium{-0.77, 1.45, -0.47, 0, 1.6, 0.01, copper_flow};
  const auto at = [&](double triaxiality) {
    return lane(aluminium.failure_strain({Pack(0.), Pack(0.), Pack(room), Pack(-triaxiality)}, Pack(1.)), 0);
  };
  EXPECT_NEAR(at(1. / 3), -0.77 + 1.45 * std::exp(-0.47 / 3), 1e-12);
  EXPECT_EQ(at(3), 0.01);
}

TEST(Spall, CapsTheTensionWithoutChangingTheEntropy) {
  Material material = copper();
  material.spall_strength = 1.3e9;
  material.shear_speed = 1e-3;
  Sample sample(material, {}, true);
  double temperature = 0;
  for (int i = 0; i < 500; ++i) {
    sample.strain(0, 1e-4, 1);
    if (i == 150) temperature = sample[field::temperature];
  }
  EXPECT_EQ(sample[field::pressure], -1.3e9);
  EXPECT_NEAR(sample[field::temperature], temperature, 1e-6);  // so the entropy stays
  EXPECT_NEAR(temperature, room * std::exp(-2.02 * 0.0097), 0.1);
  for (int i = 0; i < 500; ++i) sample.strain(0, 1 / (1 + 1e-4) - 1, 1);
  EXPECT_NEAR(sample[field::pressure] / 1.3e9, 0, 5e-3);
}

TEST(Spall, PorousMaterialDoesNotShortenTheStepAsItThins) {
  Material material = copper();
  material.spall_strength = 1.3e9;
  material.shear_speed = 0;
  const auto physics = make_physics(material, {true, false, false, false});
  const auto speed_at = [&](double share) {
    const State state{Pack(share * copper_density), Pack(0.), Pack(0.),
                      Pack(material.spall_strength * (1 - share))};
    return lane(physics->signal_rate(state.data(), 1, {1, 0, 0}), 0);
  };
  for (const double share : {0.5, 0.1, 1e-3, 1e-9}) EXPECT_LT(speed_at(share), 2 * speed_at(1)) << share;
}

// Δt/τ1 runs from about 1e-2 to 1e6.
TEST(Viscosity, HerschelBulkleyHoldsAtAnyStiffness) {
  for (const auto& [row, sign, equivalent] : paths) {
    for (const double index : {0.2, 0.5, 1., 1.5, 3.}) {
      for (const double stress : {1e7, 1e3, 0.1}) {
        for (const double plug : {0., 0.9}) {
          constexpr double step = 2e-6, rate = 50;
          const double shear_rate = std::sqrt(3.) * equivalent * rate;
          const HerschelBulkley law{(1 - plug) * stress / std::pow(shear_rate, index), index, plug * stress};
          Sample sample(copper(), relaxing(law), true);
          for (int i = 0; i < (stress > 1e6 ? 2500 : 10); ++i) sample.strain(row, sign * step, step / rate);
          EXPECT_NEAR(sample[field::von_mises] / (std::sqrt(3.) * stress), 1, 5e-3)
              << row << ' ' << index << ' ' << stress << ' ' << plug;
        }
      }
    }
  }
}

// τ1 = 6 K^(1/n) σ^(1 − 1/n) / G with σ = σ_vM/√3 is the power law.
TEST(Viscosity, AFormulaGivesThePowerLaw) {
  for (const auto& [row, sign, equivalent] : paths) {
    for (const double index : {0.2, 0.5, 1.5}) {
      for (const double stress : {1e7, 1e3, 0.1}) {
        constexpr double step = 2e-6, rate = 50;
        const double time = 6 * stress / (copper_modulus * std::sqrt(3.) * equivalent * rate);
        const double exponent = 1 - 1 / index, factor = time / std::pow(std::sqrt(3.) * stress, exponent);
        Sample sample(copper(), relaxing(formula(relaxation_names, 0, 0, factor, exponent)), false);
        for (int i = 0; i < (stress > 1e6 ? 1000 : 10); ++i) sample.strain(row, sign * step, step / rate);
        EXPECT_NEAR(sample[field::von_mises] / (std::sqrt(3.) * stress), 1, 5e-3)
            << row << ' ' << index << ' ' << stress;
      }
    }
  }
}

TEST(UserLaw, ABadValueNamesItsArguments) {
  Sample negative(copper(), flowing(formula(FlowState::names, 2, 100, -1)), true);
  negative.strain(1, 1e-3, 1);
  EXPECT_TRUE(negative.fault().starts_with("the law is negative, -197.99")) << negative.fault();
  EXPECT_NE(negative.fault().find("for temperature = 297.99"), std::string::npos);

  Sample undefined(copper(), relaxing(formula(relaxation_names, 3, 0, 1, 0.5)), true);
  undefined.strain(0, 1e-3, 1);
  EXPECT_TRUE(undefined.fault().starts_with("the law is undefined for pressure = -")) << undefined.fault();
}

/// For materials whose moduli and temperatures are about 1.
std::vector<MaterialLaws> one_law_of_each_kind(RandomStates& random) {
  const double stress = std::exp(random.uniform(-9, -1));
  const JohnsonCook flow{stress, stress, random.uniform(0.1, 1), 0.03, 1.1, 1e-3, 0.5, 20};
  return {flowing(formula(FlowState::names, 0, stress, random.uniform(0, 1))),
          flowing(formula(FlowState::names, 1, stress, stress, 0.3)),
          flowing(flow),
          flowing(DruckerPrager{stress, stress}),
          flowing(Rock{stress, 1.5, 3 * stress, 0, 0.6, 30, 1.2, 2, 3},
                  Damage{.least_strain = 1e-3, .ductility = 0.1}),
          flowing(flow, Damage{-0.77, 1.45, -0.47, 0.01, 1.6, 0.01, flow}),
          relaxing(HerschelBulkley{stress, random.uniform(0.2, 2), 0}),
          relaxing(HerschelBulkley{stress, random.uniform(0.2, 2), stress}),
          relaxing(formula(relaxation_names, 0, 0, stress, random.uniform(-3, 0.5)))};
}

Mat3 rows_of(const Matrix& a) {
  Mat3 rows;
  for (int k = 0; k < 9; ++k) rows[k / 3][k % 3] = a.entries[k];
  return rows;
}

Matrix transposed(const Matrix& a) {
  return Matrix::from([&](int i, int j) { return a(j, i); });
}

/// Calls check(material, laws, state, Δt), with strains from 1e-4 to 0.3 and det A within 2% of ρ/ρ0.
template <class Check>
void for_random_points(Check check) {
  RandomStates random;
  for (int trial = 0; trial < 60; ++trial) {
    for (const Material& material : one_material_of_each_kind()) {
      for (const MaterialLaws& laws : one_law_of_each_kind(random)) {
        const FullState w = random.primitive(material, 0);
        const Matrix shape = random.distortion(std::exp(random.uniform(-9, -1.2)));
        const double volume = w[0] / material.reference.density * random.uniform(0.98, 1.02);
        const PointState point{.density = w[0],
                               .pressure = w[full.pressure()],
                               .velocity = {w[1], w[2], w[3]},
                               .distortion = rows_of(std::cbrt(volume / determinant(shape)) * shape),
                               .scalars = {random.uniform(0, 1), random.uniform(0, 1.2)}};
        SCOPED_TRACE(testing::Message() << "trial " << trial << ", EOS " << material.eos.index());
        check(material, laws, point, std::exp(random.uniform(-8, 4)));
      }
    }
  }
}

// At a fixed density T ds = de = c_v dT.
TEST(Laws, NoneLowersTheEntropy) {
  int heated = 0;
  for_random_points(
      [&](const Material& material, const MaterialLaws& laws, const PointState& point, double dt) {
        Sample sample(material, laws, false);
        sample.set(point);
        const double temperature = sample[field::temperature], strain = sample[field::plastic_strain],
                     damage = sample[field::damage];
        sample.give_way(dt);
        EXPECT_NEAR(sample[field::density], point.density, 1e-14);
        EXPECT_GE(sample[field::temperature], temperature - 1e-14);
        EXPECT_GE(sample[field::plastic_strain], strain);
        EXPECT_GE(sample[field::damage], damage);
        heated += sample[field::temperature] > temperature + 1e-10 ? 1 : 0;
      });
  EXPECT_GT(heated, 600);
}

// The observer turns by Q and moves, and the relaxed state is turned by P: A becomes P A Qᵀ.
TEST(Laws, NoneDependsOnTheFrame) {
  RandomStates random;
  for_random_points([&](const Material& material, const MaterialLaws& laws, PointState point, double dt) {
    Sample first(material, laws, false), second(material, laws, false);
    first.set(point);
    const Matrix q = rotation_of(random.distortion(1)), p = rotation_of(random.distortion(1));
    const Matrix a = Matrix::from([&](int i, int j) { return point.distortion[i][j]; });
    point.distortion = rows_of(p * a * transposed(q));
    point.velocity = {random.uniform(-3, 3), random.uniform(-3, 3), random.uniform(-3, 3)};
    second.set(point);
    first.give_way(dt);
    second.give_way(dt);
    EXPECT_LT(std::sqrt(norm_squared(q * first.stress() * transposed(q) + -1. * second.stress())), 1e-9);
    for (const FieldGroup& scalar : {field::temperature, field::plastic_strain, field::damage})
      EXPECT_NEAR(first[scalar], second[scalar], 1e-9) << scalar.name;
  });
}

}  // namespace
}  // namespace panta::model

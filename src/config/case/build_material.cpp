// From the constants that people know, μ and κ, to the model's relaxation times.
#include <fmt/format.h>

#include "case/build.hpp"
#include "panta/model/laws.hpp"
#include "schema/schema.hpp"

namespace panta::config {
namespace {

model::EquationOfState build_eos(const Node& eos, const model::Reference& reference) {
  const EosEntry* entry = equations_of_state().data();
  while (entry->option.name != eos["type"].text) ++entry;
  return entry->make(eos, reference);
}

/// From E and ν: the shear modulus E/2(1 + ν), and the bulk modulus E/3(1 − 2ν). Γ0 and s act only at large
/// strains, or with heat, and have round values.
void set_elastic_moduli(const Node& node, model::Material& material) {
  constexpr double gamma = 1, slope = 1;
  const Node* ratio = node.find("poisson_ratio");
  if (ratio == nullptr) node.child("poisson_ratio").fail("is missing; youngs_modulus needs it");
  const double nu = ratio->number(), specific = node["youngs_modulus"].number() / material.reference.density;
  if (nu <= -1 || nu >= 0.5) ratio->fail(fmt::format("must be above -1 and below 0.5, not {}", nu));
  if (node.find("eos") != nullptr || material.shear_speed != 0)
    node["youngs_modulus"].fail("takes the place of eos and shear_speed; remove those, or set them to null");
  material.shear_speed = std::sqrt(specific / (2 * (1 + nu)));
  material.eos = model::MieGruneisen{std::sqrt(specific / (3 * (1 - 2 * nu))), gamma, slope};
}

/// The key that says how strain relaxes, or null for an elastic material.
const Node* relaxation_law(const Node& material) {
  const Node* law = nullptr;
  for (const char* name : {"viscosity", "relaxation_time", "plasticity"}) {
    const Node* given = material.find(name);
    if (given == nullptr) continue;
    if (law != nullptr) {
      const Node& blamed = law->place.is_override ? *law : *given;
      blamed.fail(fmt::format("give only one of {} and {}; to remove a key in an override, set it to null",
                              law->key, name));
    }
    law = given;
  }
  return law;
}

double usable_time(double time, const Node& cause) {
  if (!std::isnormal(time))
    cause.fail(fmt::format("gives a relaxation time of {}, which is beyond double precision", time));
  return time;
}

model::JohnsonCook build_johnson_cook(const Node& law) {
  const auto value = [&](const char* key) { return law[key].number(); };
  if (value("melting_temperature") <= value("room_temperature"))
    law["melting_temperature"].fail("must be above room_temperature");
  return {value("a"),
          value("b"),
          value("n"),
          value("c"),
          value("m"),
          value("reference_rate"),
          value("room_temperature"),
          value("melting_temperature")};
}

void set_plasticity(const Node& law, model::Material& material, model::MaterialLaws& laws) {
  const std::string& type = law["type"].text;
  if (type == "power_law") {
    material.plasticity = {law["yield_stress"].number(), law["exponent"].number(), law["time"].number()};
    return;
  }
  material.strain_scalar = material.scalars++;
  if (type == "johnson_cook") {
    laws.yield_stress = build_johnson_cook(law);
  } else {
    laws.yield_stress = model::UserLaw(law["yield_stress"].formula.on_packs(), law["yield_stress"].origin(),
                                       model::FlowState::names);
  }
}

/// Also sets a typical τ1, by which the schemes judge how far shear waves get: that of a flow at a tenth of
/// the shear speed across the domain, or of a strain of a thousandth.
void set_varying_relaxation(const Node& law, const Domain& domain, model::Material& material,
                            model::MaterialLaws& laws) {
  constexpr double typical_mach = 0.1, typical_strain = 1e-3, longest = 1e100;
  const double modulus = material.reference.density * square(material.shear_speed);
  if (law.is_map()) {
    const model::HerschelBulkley fluid{law["consistency"].number(), law["index"].number(),
                                       law["yield_stress"].number()};
    double width = domain.upper[0] - domain.lower[0];
    for (int d = 1; d < domain.dimension; ++d) width = std::min(width, domain.upper[d] - domain.lower[d]);
    const double rate = typical_mach * material.shear_speed / width;
    material.strain_relaxation_time = usable_time(
        6 * (fluid.yield_stress + fluid.consistency * std::pow(rate, fluid.index)) / (modulus * rate), law);
    laws.relaxation = fluid;
    return;
  }
  const PackFormula formula = law.formula.on_packs();
  const double time =
      lane(formula(std::array<Pack, 4>{typical_strain * modulus, material.reference.temperature,
                                       material.reference.density, 0.}),
           0);
  material.strain_relaxation_time = time > 0 && time < longest ? time : longest;
  laws.relaxation = model::UserLaw(formula, law.origin(), model::relaxation_names);
}

void set_strain_relaxation(const Node& law, const Domain& domain, model::Material& material,
                           model::MaterialLaws& laws) {
  const bool is_number = law.is_scalar() && law.formula.is_constant();
  if (is_number && law.number() == 0) {
    material.shear_speed = 0;
    return;
  }
  if (material.shear_speed == 0) {
    law.fail("needs material.shear_speed > 0, because the model carries all shear stress by shear waves");
  }
  if (law.key == "plasticity") {
    set_plasticity(law, material, laws);
  } else if (!is_number) {
    set_varying_relaxation(law, domain, material, laws);
  } else if (law.key == "viscosity") {
    const double shear_modulus = material.reference.density * square(material.shear_speed);
    material.strain_relaxation_time = usable_time(6 * law.number() / shear_modulus, law);
  } else if (std::isfinite(law.number())) {
    material.strain_relaxation_time = usable_time(law.number(), law);
  }
}

model::Damage build_damage(const Node& law, const model::MaterialLaws& laws) {
  if (!laws.yield_stress)
    law.fail(
        "needs the plastic strain of plasticity.type von_mises or johnson_cook; to remove it, set it to "
        "null");
  if (law["type"].text == "plastic_strain") return {.d1 = law["limit"].number()};
  const auto value = [&](const char* key) { return law[key].number(); };
  model::Damage damage{value("d1"), value("d2"), value("d3"),
                       value("d4"), value("d5"), value("least_strain")};
  if (const auto* scales = std::get_if<model::JohnsonCook>(&*laws.yield_stress)) {
    damage.scales = *scales;
  } else if (damage.d4 != 0 || damage.d5 != 0) {
    law.fail(
        "d4 and d5 need the rate and the temperatures of plasticity.type johnson_cook; set them to 0, or "
        "damage to null");
  }
  return damage;
}

void set_failure(const Node& node, model::Material& material, model::MaterialLaws& laws) {
  if (const Node* damage = node.find("damage")) laws.damage = build_damage(*damage, laws);
  if (const Node* spall = node.find("spall_strength")) {
    if (material.is_gas()) spall->fail("a gas bears no tension; remove it");
    material.spall_strength = spall->number();
  }
  if (laws.damage || material.spall_strength < model::Material::never)
    material.damage_scalar = material.scalars++;
}

void set_heat_conduction(const Node& heat, model::Material& material) {
  material.reference.temperature = heat["reference_temperature"].number();
  const Node* conductivity = heat.find("conductivity");
  if (conductivity != nullptr && conductivity->number() == 0) return;
  material.heat_speed = heat["wave_speed"].number();
  if (conductivity == nullptr) return;
  if (material.heat_speed == 0) {
    conductivity->fail("needs material.heat.wave_speed > 0, because the model carries heat by waves");
  }
  if (std::isinf(conductivity->number())) return;
  const model::Reference& reference = material.reference;
  material.thermal_relaxation_time = usable_time(
      conductivity->number() * reference.density / (square(material.heat_speed) * reference.temperature),
      *conductivity);
}

}  // namespace

Body build_material(const Node& material, const std::string& name, const Domain& domain) {
  auto laws = std::make_shared<model::MaterialLaws>();
  model::Material result;
  result.reference.density = material["density"].number();
  result.reference.heat_capacity = material["heat_capacity"].number();
  result.shear_speed = material["shear_speed"].number();
  if (material.find("youngs_modulus") != nullptr) {
    set_elastic_moduli(material, result);
  } else if (const Node* ratio = material.find("poisson_ratio")) {
    ratio->fail("needs a youngs_modulus");
  } else if (material.find("eos") == nullptr) {
    material.child("eos").fail("is missing; give an equation of state, or youngs_modulus and poisson_ratio");
  }
  if (const Node* heat = material.find("heat")) set_heat_conduction(*heat, result);
  if (const Node* law = relaxation_law(material)) set_strain_relaxation(*law, domain, result, *laws);
  // A solid that is at rest at 1 K would never soften.
  const Node* heat = material.find("heat");
  if (const auto* law =
          laws->yield_stress ? std::get_if<model::JohnsonCook>(&*laws->yield_stress) : nullptr) {
    if (heat == nullptr || (*heat)["reference_temperature"].is_default)
      result.reference.temperature = law->room_temperature;
    if (material["heat_capacity"].is_default)
      material["heat_capacity"].fail("is missing; johnson_cook needs it for the temperature");
  }
  if (const Node* eos = material.find("eos")) result.eos = build_eos(*eos, result.reference);
  set_failure(material, result, *laws);
  result.laws = laws.get();
  return {name, result, std::move(laws)};
}

}  // namespace panta::config

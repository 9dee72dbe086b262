// From the constants that people know, μ and κ, to the model's relaxation times.
#include <fmt/format.h>

#include <numbers>

#include "case/build.hpp"
#include "panta/model/laws.hpp"
#include "schema/schema.hpp"

namespace panta::config {
namespace {

const EosEntry& entry_for(const Node& eos) {
  const EosEntry* entry = equations_of_state().data();
  while (entry->option.name != eos["type"].text) ++entry;
  return *entry;
}

void set_eos(const Node& eos, Body& body) {
  const EosEntry& entry = entry_for(eos);
  if (entry.make != nullptr) body.material.eos = entry.make(eos, body.material.reference);
  if (entry.make_general != nullptr) set_general_law(entry.make_general(eos, body.material.reference), body);
  if (entry.option.name == "liquid_vapour") body.fields.push_back(model::field::vapour_fraction);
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

model::Rock build_rock(const Node& law) {
  const auto value = [&](const char* key) { return law[key].number(); };
  if (value("limit") <= value("cohesion")) law["limit"].fail("must be above cohesion");
  return {value("cohesion"),
          value("friction"),
          value("limit"),
          value("damaged_cohesion"),
          value("damaged_friction"),
          optional_number(law, "melting_temperature").value_or(0),
          value("softening"),
          value("simon_pressure"),
          value("simon_exponent")};
}

model::SteinbergGuinan build_steinberg_guinan(const Node& law, double density) {
  const auto value = [&](const char* key) { return law[key].number(); };
  if (value("max_yield_stress") < value("yield_stress"))
    law["max_yield_stress"].fail("must not be below yield_stress");
  return {value("yield_stress"),
          value("max_yield_stress"),
          value("beta"),
          value("n"),
          value("a"),
          value("b"),
          value("melting_temperature"),
          value("gamma"),
          value("gamma_slope"),
          density,
          value("room_temperature")};
}

model::DruckerPrager build_drucker_prager(const Node& law) {
  const auto angle = [&](const char* key) { return law[key].number() * std::numbers::pi / 180; };
  const double phi = angle("friction_angle"), scale = 1 / std::cos(phi - angle("dilatancy_angle"));
  return {scale * std::sin(phi), scale * law["cohesion"].number() * std::cos(phi)};
}

/// The tension at which a frictional law has no strength left.
double tip_of(const model::MaterialLaws& laws) {
  if (!laws.yield_stress) return model::Material::never;
  if (const auto* cone = std::get_if<model::DruckerPrager>(&*laws.yield_stress);
      cone != nullptr && cone->friction > 0)
    return cone->cohesion / cone->friction;
  const auto* rock = std::get_if<model::Rock>(&*laws.yield_stress);
  return rock != nullptr && rock->friction > 0 ? rock->cohesion / rock->friction : model::Material::never;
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
  } else if (type == "steinberg_guinan") {
    laws.yield_stress = build_steinberg_guinan(law, material.reference.density);
    material.modulus_scalar = material.scalars++;
  } else if (type == "von_mises") {
    const model::UserLaw formula(law["yield_stress"].formula.on_packs(), law["yield_stress"].origin(),
                                 model::FlowState::names);
    laws.yield_stress = formula;
    laws.sees_damage = formula.uses_damage();
  } else {
    laws.yield_stress = type == "rock" ? model::YieldStress(build_rock(law)) : build_drucker_prager(law);
    laws.sees_damage = true;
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
        "needs the plastic strain of a plasticity.type other than power_law; to remove it, set it to null");
  if (law["type"].text == "plastic_strain") return {.d1 = law["limit"].number()};
  const auto value = [&](const char* key) { return law[key].number(); };
  if (law["type"].text == "ivanov")
    return {.least_strain = value("least_strain"),
            .ductility = value("ductility"),
            .brittle_pressure = value("brittle_pressure")};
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
  if (!material.is_gas()) material.spall_strength = std::min(material.spall_strength, tip_of(laws));
  if (const Node* spall = node.find("spall_strength")) {
    if (material.is_gas()) spall->fail("a gas bears no tension; remove it");
    material.spall_strength = spall->number();
  }
  if (laws.damage || node.find("fracture") != nullptr || material.spall_strength < model::Material::never)
    material.damage_scalar = material.scalars++;
  const Node* friction = node.find("failed_friction");
  if (friction != nullptr && laws.sees_damage)
    friction->fail("this plasticity says itself what failed material bears; remove it, or set it to null");
  laws.failed_friction = friction != nullptr ? friction->number() : 0;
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

/// A solid that is at rest at 1 K would never soften.
void require_temperature(const Node& material, model::Reference& reference) {
  const Node *law = material.find("plasticity"), *heat = material.find("heat"), *eos = material.find("eos");
  if (law == nullptr || law->find("melting_temperature") == nullptr) return;
  if (eos != nullptr && (*eos)["type"].text == "table") return;
  if (heat == nullptr || (*heat)["reference_temperature"].is_default) {
    if (law->find("room_temperature") == nullptr)
      (*law)["melting_temperature"].fail("needs the material's heat.reference_temperature");
    reference.temperature = (*law)["room_temperature"].number();
  }
  if (material["heat_capacity"].is_default)
    material["heat_capacity"].fail(
        fmt::format("is missing; {} needs it for the temperature", (*law)["type"].text));
}

}  // namespace

model::Material build_component(const Node& entry) {
  if (entry_for(entry["eos"]).make == nullptr)
    entry["eos"].fail(entry["eos"]["type"].text + " is not supported in a mixture");
  model::Material result;
  result.reference = {entry["density"].number(), entry["heat"]["reference_temperature"].number(),
                      entry["heat_capacity"].number()};
  result.eos = entry_for(entry["eos"]).make(entry["eos"], result.reference);
  return result;
}

Body build_material(const Node& material, const std::string& name, Case& result) {
  Body body{name, {}, std::make_shared<model::MaterialLaws>()};
  model::Material& own = body.material;
  const Node* eos = material.find("eos");
  if (eos != nullptr && (*eos)["type"].text == "mixture") {
    set_mixture(material, result, body);
  } else if (const Node* density = material.find("density")) {
    own.reference.density = density->number();
  } else {
    material.child("density").fail("is missing; it must be a number. The reference density ρ0.");
  }
  own.reference.heat_capacity = material["heat_capacity"].number();
  own.shear_speed = material["shear_speed"].number();
  if (material.find("youngs_modulus") != nullptr) {
    set_elastic_moduli(material, own);
  } else if (const Node* ratio = material.find("poisson_ratio")) {
    ratio->fail("needs a youngs_modulus");
  } else if (eos == nullptr) {
    material.child("eos").fail("is missing; give an equation of state, or youngs_modulus and poisson_ratio");
  }
  if (const Node* heat = material.find("heat")) set_heat_conduction(*heat, own);
  if (const Node* law = relaxation_law(material)) set_strain_relaxation(*law, result.domain, own, *body.laws);
  require_temperature(material, own.reference);
  if (eos != nullptr) set_eos(*eos, body);
  if (eos != nullptr && eos->eos_table) fit_to_table(material, result, own);
  if (eos != nullptr && (*eos)["type"].text == "tillotson" && tip_of(*body.laws) == model::Material::never &&
      material.find("fracture") == nullptr)
    choose_spall_strength(material, model::Material::never, result, own);
  set_failure(material, own, *body.laws);
  add_pores(material, body);
  own.laws = body.laws.get();
  return body;
}

}  // namespace panta::config

// The equations of state: their keys, and how each is made from them.
#include <fmt/format.h>

#include "panta/model/eos/liquid_vapour.hpp"
#include "panta/model/eos/tabulated.hpp"
#include "panta/model/eos/tillotson.hpp"
#include "schema/schema.hpp"

namespace panta::config {
namespace {

using namespace key;
using GeneralEos = std::shared_ptr<const model::GeneralLaw>;

Key liquid() {
  return option(
      "liquid", "p = ρΓ (e − (ρ0/ρ − 1) c0²/Γ0), with a Γ that rises with the density.",
      {number("sound_speed", "The sound speed c0 at rest.").above(0),
       number("expansion", "The volume's thermal expansion β at rest, which sets Γ0 = β c0²/c_p.").above(0),
       number("softening", "Γ/Γ0 far in expansion.").between(0.25, 0.99).by_default("0.5"),
       number("stiffening", "Γ/Γ0 far in compression.").between(1.01, 10).by_default("6")});
}

model::EquationOfState make_liquid(const Node& given, const model::Reference& reference) {
  const double sound_speed = given["sound_speed"].number();
  const double gamma = model::Liquid::gamma_at_rest(reference, sound_speed, given["expansion"].number());
  if (!(gamma <= model::Liquid::most_gamma))
    given["expansion"].fail(fmt::format(
        "gives a Grüneisen coefficient of {:.3g}, and no liquid has more than {}; check the material's "
        "heat_capacity, and the units",
        gamma, model::Liquid::most_gamma));
  return model::Liquid{sound_speed, gamma, given["softening"].number(), given["stiffening"].number()};
}

Key tillotson() {
  return option(
      "tillotson", "Matter that melts and boils: p = (a + b/(1 + e/E0η²)) ρe + Aμ + Bμ² when condensed.",
      {number("a", "a.").above(0), number("b", "b.").at_least(0), number("bulk_modulus", "A.").above(0),
       number("nonlinear_modulus", "B.").at_least(0), number("e0", "E0.").above(0),
       number("incipient_vaporisation", "The energy at which it begins to boil.").above(0),
       number("complete_vaporisation", "The energy at which it is all vapour.").above(0),
       number("alpha", "α, of the decay exp(−α (ρ0/ρ − 1)²) in expansion.").above(0),
       number("beta", "β, of exp(−β (ρ0/ρ − 1)).").above(0)});
}

GeneralEos make_tillotson(const Node& given, model::Reference& reference) {
  const auto value = [&](const char* key) { return given[key].number(); };
  if (value("complete_vaporisation") <= value("incipient_vaporisation"))
    given["complete_vaporisation"].fail("must be above incipient_vaporisation");
  GeneralEos law = model::make_tillotson(
      {value("a"), value("b"), value("bulk_modulus"), value("nonlinear_modulus"), value("e0"),
       value("incipient_vaporisation"), value("complete_vaporisation"), value("alpha"), value("beta")},
      reference);
  if (!law)
    given.fail("with these constants heat would lower the pressure of boiling matter; check their units");
  return law;
}

Key table() {
  return option("table", "p and e over ρ and T. The case must be in SI units.",
                {file_key("SESAME text, or SWIFT's."), checksum_key()});
}

GeneralEos make_table(const Node& given, model::Reference& reference) {
  return model::make_tabulated(*given.eos_table, reference);
}

Key liquid_vapour() {
  const auto phase = [](const char* name, const char* help) {
    return section(name, help,
                   {number("gamma", "γ.").above(1), number("stiffness", "p∞.").at_least(0).by_default("0"),
                    number("heat_capacity", "c_v.").above(0),
                    number("energy", "The reference energy q.").by_default("0"),
                    number("entropy", "The reference entropy q′.").by_default("0")});
  };
  Key vapour = phase("vapour", "Its vapour, with the same keys.");
  vapour.repeats_keys = true;
  return option("liquid_vapour", "Two stiffened gases that boil and condense, in equilibrium.",
                {phase("liquid", "p = (γ − 1) ρ (e − q) − γ p∞."), vapour});
}

/// Heat waves are fastest in the phase with the least c_v.
GeneralEos make_liquid_vapour(const Node& given, model::Reference& reference) {
  const auto phase = [&](const char* name) -> model::Phase {
    const auto value = [&](const char* key) { return given[name][key].number(); };
    return {value("gamma"), value("stiffness"), value("heat_capacity"), value("energy"), value("entropy")};
  };
  reference.heat_capacity = std::min(phase("liquid").heat_capacity, phase("vapour").heat_capacity);
  GeneralEos law = model::make_liquid_vapour(phase("liquid"), phase("vapour"));
  if (!law) given.fail("these two phases are never in equilibrium; check their energy and entropy");
  return law;
}

Key eos_among(const std::vector<EosEntry>& entries) {
  std::vector<Key> options;
  options.reserve(entries.size());
  for (const EosEntry& entry : entries) options.push_back(entry.option);
  return variant("eos", "The equation of state.", {choice("type", "Its form.", std::move(options))});
}

Key mixture(const std::vector<EosEntry>& others) {
  Key component = section(
      "components",
      "Materials by name: one from the library, or the keys `from`, `density`, `eos`, `heat_capacity` and "
      "`heat.reference_temperature`. Their `eos` is one of the first five.",
      {text("from", "").optional("none"), number("density", "").above(0), eos_among(others),
       number("heat_capacity", "").above(0).by_default("1"),
       section("heat", "", {number("reference_temperature", "").above(0).by_default("1")}).by_default("{}")});
  component.takes_library_name = component.repeats_keys = true;
  return option("mixture", "Components at one pressure and velocity, whose `fractions` the regions give.",
                {names_for(std::move(component))});
}

std::vector<EosEntry> list_entries() {
  using Eos = model::EquationOfState;
  using model::Reference;
  std::vector<EosEntry> entries{
      {option("ideal_gas", "p = (γ − 1) ρ e.", {number("gamma", "The ratio of specific heats γ.").above(1)}),
       [](const Node& given, const Reference&) -> Eos { return model::IdealGas{given["gamma"].number()}; }},
      {option("stiffened_gas", "p = (γ − 1) ρ e − γ p∞.",
              {number("gamma", "γ.").above(1), number("stiffness", "p∞.").at_least(0)}),
       [](const Node& given, const Reference&) -> Eos {
         return model::StiffenedGas{given["gamma"].number(), given["stiffness"].number()};
       }},
      {option("mie_gruneisen", "A solid whose shock speed is c0 + s × particle speed.",
              {number("sound_speed", "The bulk sound speed c0.").above(0),
               number("gamma", "The Grüneisen coefficient Γ0.").above(0), number("slope", "s.").at_least(0)}),
       [](const Node& given, const Reference&) -> Eos {
         return model::MieGruneisen{given["sound_speed"].number(), given["gamma"].number(),
                                    given["slope"].number()};
       }},
      {option("jwl",
              "Products of a detonation: p = A (1 − ω/R1 V) exp(−R1 V) + B (1 − ω/R2 V) exp(−R2 V) + ω ρ e, "
              "with V = ρ0/ρ.",
              {number("a", "A.").at_least(0), number("b", "B.").at_least(0), number("r1", "R1.").above(0),
               number("r2", "R2.").above(0), number("omega", "ω.").above(0)}),
       [](const Node& given, const Reference&) -> Eos {
         return model::Jwl{given["a"].number(), given["b"].number(), given["r1"].number(),
                           given["r2"].number(), given["omega"].number()};
       }},
      {liquid(), make_liquid},
      {tillotson(), nullptr, make_tillotson},
      {table(), nullptr, make_table},
      {liquid_vapour(), nullptr, make_liquid_vapour},
  };
  entries.push_back({mixture(entries)});
  return entries;
}

}  // namespace

const std::vector<EosEntry>& equations_of_state() {
  static const std::vector<EosEntry> entries = list_entries();
  return entries;
}

Key eos_keys() { return eos_among(equations_of_state()); }

}  // namespace panta::config

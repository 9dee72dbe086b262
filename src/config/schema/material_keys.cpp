// The keys of a material, and the equations of state.
#include <fmt/format.h>

#include "panta/model/laws.hpp"
#include "schema/library.hpp"
#include "schema/schema.hpp"

namespace panta::config {
namespace {

using namespace key;

Key eos() {
  std::vector<Key> options;
  for (const EosEntry& entry : equations_of_state()) options.push_back(entry.option);
  return variant("eos", "The equation of state.", {choice("type", "Its form.", std::move(options))});
}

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

Key plasticity() {
  const Key power_law = option("power_law", "τ1 = τ0 (σ0 / σ_vM)^m.",
                               {number("yield_stress", "σ0.").above(0),
                                number("exponent", "m. The larger it is, the sharper the yield.").above(0),
                                number("time", "τ0, the relaxation time at the yield stress.").above(0)});
  const Key von_mises = option(
      "von_mises", "It flows at the yield stress.",
      {formula("yield_stress", "May use `plastic_strain`, `strain_rate`, `temperature` and `pressure`.")
           .at_least(0)
           .of(model::FlowState::names)});
  const Key johnson_cook =
      option("johnson_cook", "The same with (A + B ε^n) (1 + C ln ε̇*) (1 − T*^m).",
             {number("a", "A.").at_least(0), number("b", "B.").at_least(0), number("n", "n.").above(0),
              number("c", "C.").at_least(0), number("m", "m.").above(0),
              number("reference_rate", "At which ε̇* = 1.").above(0).by_default("1"),
              number("room_temperature", "At which T* = 0.").above(0),
              number("melting_temperature", "At which T* = 1.").above(0)});
  return variant("plasticity", "How a solid flows.",
                 {choice("type", "The law.", {power_law, von_mises, johnson_cook}).by_default("power_law")});
}

Key damage() {
  const auto constant = [](const char* name) {
    return number(name, "A constant of that law.").by_default("0");
  };
  const Key johnson_cook = option(
      "johnson_cook", "At the strain (D1 + D2 exp(D3 σ*)) (1 + D4 ln ε̇*) (1 + D5 T*), with σ* = −p/σ_vM.",
      {constant("d1"), constant("d2"), constant("d3"), constant("d4"), constant("d5"),
       number("least_strain", "A floor for that strain, which turns negative in tension if D1 is.")
           .above(0)
           .by_default("0.01")});
  return variant(
      "damage", "When plastic flow makes the material fail. It then bears neither tension nor shear.",
      {choice("type", "The law.",
              {johnson_cook,
               option("plastic_strain", "At a given strain.", {number("limit", "That strain.").above(0)})})});
}

Key herschel_bulkley() {
  return variant("viscosity", "A viscosity that varies with the rate of shear.",
                 {choice("type", "The law.",
                         {option("herschel_bulkley", "In simple shear the stress is σ_y + K γ̇^n.",
                                 {number("consistency", "K.").above(0), number("index", "n.").above(0),
                                  number("yield_stress", "σ_y.").at_least(0).by_default("0")})})});
}

Key heat() {
  return section("heat", "Hyperbolic heat conduction.",
                 {number("wave_speed",
                         "c_h, which sets the speed of heat waves. 0 gives no conduction. With a "
                         "`conductivity`, Panta chooses it in place of the default.")
                      .at_least(0)
                      .by_default("0"),
                  number("conductivity", "κ, which sets τ2 = κ ρ0 / (c_h² T0). 0 gives no conduction.")
                      .at_least(0)
                      .or_infinite()
                      .optional("undamped heat waves"),
                  number("reference_temperature",
                         "T0. It is also the temperature of a `mie_gruneisen` solid or a `liquid` at rest.")
                      .above(0)
                      .by_default("1")});
}

}  // namespace

Key material_keys() {
  Key material = section(
      "material",
      "The material: a name from the library, which `panta --materials` prints, or these keys. Give at most "
      "one of `viscosity`, `relaxation_time` and `plasticity`. The last two "
      "need a `shear_speed` or a `youngs_modulus`. With none of them the material is elastic.",
      {text("from", "A name from the library, whose keys these replace: " + joined(library_names()) + ".")
           .optional("none"),
       number("density", "The reference density ρ0.").above(0), eos().optional("`youngs_modulus`"),
       number("youngs_modulus",
              "E, in place of `eos` and `shear_speed`. The solid then has Mie-Grüneisen's law with that bulk "
              "modulus, and Γ0 = s = 1.")
           .above(0)
           .optional("none"),
       number("poisson_ratio", "ν, above −1 and below 0.5.").optional("needed with `youngs_modulus`"),
       number("heat_capacity", "The specific heat c_v.").above(0).by_default("1"),
       number("shear_speed",
              "c_s, for a shear modulus ρ0 c_s². 0 gives an inviscid fluid. With a `viscosity`, Panta "
              "chooses it in place of the default.")
           .at_least(0)
           .by_default("0"),
       number("viscosity",
              "The dynamic viscosity μ, which sets τ1 = 6 μ / (ρ0 c_s²). 0 gives an inviscid fluid.")
           .at_least(0)
           .or_else(herschel_bulkley())
           .optional("none"),
       formula("relaxation_time",
               "The strain relaxation time τ1. 0 gives an inviscid fluid, `.inf` an elastic solid. May use "
               "`von_mises`, `temperature`, `density` and `pressure`.")
           .at_least(0)
           .or_infinite()
           .of(model::relaxation_names)
           .optional("none"),
       plasticity().optional("none"),
       number("spall_strength", "The tension −p at which the material fails for good.")
           .at_least(0)
           .or_infinite()
           .optional("none"),
       number(
           "cavitation_margin",
           "A liquid cavitates at p = 0, but no less than this far below its least initial pressure, which "
           "may be a gauge pressure. `spall_strength` overrides it.")
           .at_least(0)
           .optional("none"),
       damage().optional("none"), heat().optional("no conduction")});
  material.takes_library_name = true;
  return material;
}

Key materials_keys() {
  Key entry = material_keys();
  entry.name = "materials";
  entry.help = "In place of `material`: up to 8 bodies by name, each with the keys of `material`.";
  entry.repeats_keys = true;
  return names_for(std::move(entry)).optional("one `material`");
}

const std::vector<EosEntry>& equations_of_state() {
  using Eos = model::EquationOfState;
  using model::Reference;
  static const std::vector<EosEntry> entries{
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
  };
  return entries;
}

}  // namespace panta::config

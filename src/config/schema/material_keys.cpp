// The keys of a material, but for its equation of state.
#include "panta/model/laws.hpp"
#include "schema/library.hpp"
#include "schema/schema.hpp"

namespace panta::config {
namespace {

using namespace key;

Key steinberg_guinan() {
  return option(
      "steinberg_guinan", "The same with min(Y0 (1 + βε)^n, Y_max) G/G0, where G rises with the pressure.",
      {number("yield_stress", "Y0.").above(0), number("max_yield_stress", "Y_max.").above(0),
       number("beta", "β.").at_least(0), number("n", "n.").above(0),
       number("a", "A in G/G0 = 1 + A p (ρ0/ρ)^⅓ − B (T − T0).").at_least(0), number("b", "B.").at_least(0),
       number("room_temperature", "T0.").above(0).by_default("300"),
       number("melting_temperature", "At ρ0. It rises by Lindemann's law.").above(0),
       number("gamma", "Γ0 in that law.").above(0),
       number("gamma_slope", "a in that law, where Γ = Γ0 − a (1 − ρ0/ρ).").at_least(0).by_default("1.5")});
}

Key drucker_prager() {
  return option(
      "drucker_prager", "Sand and soil, which slip at τ = σ tan φ + c.",
      {number("friction_angle", "φ, in degrees.").between(0, 80),
       number("cohesion", "c.").at_least(0).by_default("0"),
       number("dilatancy_angle", "ψ, by which shear makes it swell.").between(0, 80).by_default("0")});
}

Key rock() {
  return option(
      "rock", "Collins, Melosh and Ivanov's: √J2 goes from the intact strength to friction as damage grows.",
      {number("cohesion", "Y0, of intact rock.").at_least(0), number("friction", "μ_i.").at_least(0),
       number("limit", "Y_m, the strength at a high pressure.").above(0),
       number("damaged_cohesion", "Y_d0.").at_least(0).by_default("0"),
       number("damaged_friction", "μ_d.").at_least(0),
       number("melting_temperature", "T_m0. The strength falls as tanh ξ (T_m/T − 1).")
           .above(0)
           .optional("none"),
       number("softening", "ξ.").above(0).by_default("1.2"),
       number("simon_pressure", "a in T_m = T_m0 (1 + p/a)^(1/c).").above(0).or_infinite().by_default(".inf"),
       number("simon_exponent", "c.").above(0).by_default("1")});
}

Key porosity() {
  const Key p_alpha = option("p_alpha", "The pressure crushes the pores.",
                             {number("elastic_pressure", "At which they begin to yield.").at_least(0),
                              number("solid_pressure", "At which none are left.").above(0),
                              number("exponent", "Of the curve between the two.").at_least(1).by_default("2"),
                              number("sound_speed", "The bulk sound speed before they yield.")
                                  .above(0)
                                  .optional("that of the matrix")});
  const Key epsilon_alpha =
      option("epsilon_alpha", "The strain of the volume does.",
             {number("elastic_strain", "At which they begin to yield; its sign plays no part.")
                  .between(-1, 1)
                  .by_default("0"),
              number("kappa", "The share of further strain that they take.").between(0.01, 1)});
  return variant(
      "porosity", "Empty pores. `density` and `eos` are then those of the matrix.",
      {choice("type", "The law.", {p_alpha, epsilon_alpha}),
       number("distension", "The density of the matrix over that of the whole, at rest.").above(1)});
}

Key fracture() {
  return section("fracture", "Cracks across the largest principal stress.",
                 {number("strength", "The stress at which they open.").above(0),
                  number("energy", "What they take, for a unit area.").above(0),
                  section("weibull", "Scatters the strength from cell to cell.",
                          {number("modulus", "The larger it is, the less scatter.").at_least(1),
                           integer("seed", "Of the random numbers.").between(0, 4e9).by_default("0")})
                      .optional("none")});
}

Key plasticity() {
  const Key power_law = option("power_law", "τ1 = τ0 (σ0 / σ_vM)^m.",
                               {number("yield_stress", "σ0.").above(0),
                                number("exponent", "m. The larger it is, the sharper the yield.").above(0),
                                number("time", "τ0, the relaxation time at the yield stress.").above(0)});
  const Key von_mises =
      option("von_mises", "It flows at the yield stress.",
             {formula("yield_stress",
                      "May use `plastic_strain`, `strain_rate`, `temperature`, `pressure` and `damage`.")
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
                 {choice("type", "The law.",
                         {power_law, von_mises, johnson_cook, steinberg_guinan(), drucker_prager(), rock()})
                      .by_default("power_law")});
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
      "damage",
      "When plastic flow makes the material fail. It then bears no tension, and shear only by friction.",
      {choice("type", "The law.",
              {johnson_cook,
               option("plastic_strain", "At a given strain.", {number("limit", "That strain.").above(0)}),
               option("ivanov", "Of rock: at the strain B (p − p_c).",
                      {number("ductility", "B.").above(0), number("brittle_pressure", "p_c."),
                       number("least_strain", "A floor for that strain.").above(0).by_default("1e-4")})})});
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
       number("density", "The reference density ρ0.").above(0).optional("required, but for a mixture"),
       eos_keys().optional("`youngs_modulus`"),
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
           .optional("where `drucker_prager` or `rock` has no strength left; chosen for `table` and "
                     "`tillotson`; else none"),
       number(
           "cavitation_margin",
           "A liquid cavitates at p = 0, but no less than this far below its least initial pressure, which "
           "may be a gauge pressure. `spall_strength` overrides it.")
           .at_least(0)
           .optional("none"),
       damage().optional("none"),
       number("failed_friction", "μ: once it has failed, it bears √J2 = μp, up to its yield stress.")
           .at_least(0)
           .optional("0"),
       fracture().optional("none"), porosity().optional("none"), heat().optional("no conduction")});
  material.takes_library_name = true;
  return material;
}

Key materials_keys() {
  Key entry = material_keys();
  entry.name = "materials";
  entry.help = "In place of `material`: up to 256 bodies by name, each with the keys of `material`.";
  entry.repeats_keys = true;
  return names_for(std::move(entry)).optional("one `material`");
}

}  // namespace panta::config

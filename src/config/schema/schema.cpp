// Every key of a case file; the materials' are in material_keys.cpp. A key is required unless it has a
// default or is marked optional. Validation, defaults, the resolved case, the JSON Schema and the reference
// all follow from this file.
#include "schema/schema.hpp"

#include <algorithm>

namespace panta::config {
namespace {

using namespace key;

Key table_columns() {
  return list_of(text("columns",
                      "The arguments and then the value, each by its name in the header or by its number, "
                      "counted from 1."))
      .between(2, 3)
      .optional("all but row names");
}

Key tables() {
  return names_for(section("tables",
                           "Functions for formulas, from CSV files. Two columns give `name(x)`; three, on a "
                           "grid, `name(x, y)`. "
                           "They are linear between the points, and constant beyond them.",
                           {file_key("The CSV file."), table_columns(), checksum_key()}))
      .optional("none");
}

Key shapes() {
  return names_for(
             section(
                 "shapes",
                 "Conditions for formulas, from STL files: `name` is 1 inside, and else 0. In 2D that is at "
                 "z = 0.",
                 {file_key("The STL file, text or binary."),
                  vector_of(number("scale", "One factor, or one for each direction. It acts first."))
                      .by_default("[1]"),
                  vector_of(number("rotate", "Degrees about x, y and z in turn; a single angle is about z."))
                      .by_default("[0]"),
                  vector_of(number("translate", "It acts last.")).by_default("[0, 0, 0]"), checksum_key()}))
      .optional("none");
}

Key domain() {
  return section(
      "domain", "The box in which the equations are solved.",
      {vector_of(number("lower", "The lower corner. One, two or three numbers set the dimension.")),
       vector_of(number("upper", "The upper corner.")),
       choice("geometry", "What the coordinates mean. Totals are over the whole revolution.",
              {option("planar", "Nothing varies beyond the dimension."),
               option("axisymmetric", "In 2D: x runs along the axis, y is the radius, and z the angle."),
               option("cylindrical", "In 1D: x is the radius, y the angle, and z runs along the axis."),
               option("spherical", "In 1D: x is the radius.")})
           .by_default("planar")});
}

Key refinement() {
  return section(
             "refinement", "Adaptive refinement. Troubled cells and free surfaces always refine.",
             {integer("levels", "The number of levels above the base grid.").between(0, 12),
              integer("factor", "How many times finer each level is than the last.")
                  .between(2, 8)
                  .by_default("2"),
              choice("indicator",
                     "The field whose curvature, by Löhner's measure from 0 to 1, drives the refinement.",
                     field_columns())
                  .or_field_of_body()
                  .by_default("density"),
              number("refine_above",
                     "A cell is refined where the measure is above this; 1 or more means never.")
                  .at_least(0)
                  .by_default("0.2"),
              number("coarsen_below", "It stays refined until the measure falls below this.")
                  .at_least(0)
                  .optional("a quarter of `refine_above`"),
              formula("where", "A condition in space and time. Where it holds, cells have the finest level.")
                  .optional("nowhere"),
              boolean("local_time_stepping",
                      "Let each level take steps of its own size. Implicit acoustics take one step for all.")
                  .by_default("true")})
      .optional("none");
}

Key motion() {
  return list_of(formula("motion", "How a `voronoi` mesh moves: a velocity of two formulas, or a word."))
      .between(2, 2)
      .or_one_of({option("fluid", "With the material."), option("fixed", "Not at all.")})
      .optional("`fluid`");
}

Key mesh() {
  return section(
      "mesh", "The cells that divide the domain.",
      {choice(
           "type", "The kind of mesh.",
           {option("cartesian", "Equal boxes."),
            option("voronoi",
                   "Moving polygons, about as many as the product of `cells`. In 2D, for degrees up to 3.")})
           .by_default("cartesian"),
       vector_of(integer("cells", "The number of cells in each direction.").between(1, 1e9)), refinement(),
       motion()});
}

Key degree() { return integer("degree", "The polynomial degree. The order of accuracy is one more."); }

Key scheme() {
  return variant(
             "scheme", "The numerical method.",
             {choice("method", "The discretisation.",
                     {option("dg", "ADER discontinuous Galerkin.", {degree().between(1, 7).by_default("3")}),
                      option("fv", "ADER-WENO finite volumes.", {degree().between(0, 4).by_default("2")})})
                  .by_default("dg"),
              choice("flux", "The Riemann solver.",
                     {option("rusanov", "Path-conservative Rusanov flux."),
                      option("contact",
                             "Acoustic impedances and upwind transport, which keep contacts and shear layers "
                             "sharp.")})
                  .optional("`contact` with a sharp free surface, several materials, obstacles or a rigid "
                            "side, else "
                            "`rusanov`"),
              boolean("limiter",
                      "Recompute troubled cells: on subcells for `dg`, with a more robust reconstruction for "
                      "`fv`.")
                  .by_default("true")})
      .by_default("{}");
}

Key surface_tension(std::string help) {
  static constexpr std::array<const char*, 1> arguments{"temperature"};
  return formula("surface_tension", std::move(help) + " A formula of `temperature` gives Marangoni's stress.")
      .at_least(0)
      .of(arguments)
      .optional("none");
}

Key contact_angle() {
  return section("contact_angle", "With surface tension: the angle at which the surface meets this wall.",
                 {text("of", "The material within which it is measured.").optional("the only one"),
                  number("degrees", "Below 90 that material wets the wall.").between(15, 165)})
      .optional("90 degrees");
}

Key contact() {
  return list_of(
             variant("contact", "What acts between two of the `materials`.",
                     {choice("type", "The law.",
                             {option("usual", "`bonded` if one is a viscous fluid, else `slide`."),
                              option("bonded", "They hold together."),
                              option("slide", "They push, but neither pull nor shear."),
                              option("friction", "The same with Coulomb's friction.",
                                     {number("coefficient", "The most shear over the push.").at_least(0)})})
                          .by_default("usual"),
                      list_of(text("between",
                                   "The names of the two, or that of a solid twice for its separate pieces."))
                          .between(2, 2),
                      surface_tension("σ, between the two fluids of a case that has no other material and no "
                                      "`free_surface`.")}))
      .optional("`bonded` if one is a viscous fluid, else `slide`");
}

Key obstacles() {
  return names_for(
             variant(
                 "obstacles",
                 "Bodies that nothing deforms or pushes away, on a Cartesian mesh. They replace what the "
                 "regions "
                 "put there.",
                 {choice("type", "As for the sides.",
                         {option("wall", "The material slips along it."),
                          option("no_slip", "The material sticks to it."),
                          option("rigid", "It pushes but does not pull.",
                                 {number("friction", "Coulomb's coefficient.").at_least(0).by_default("0")})})
                      .by_default("wall"),
                  formula("where", "A condition: where it is at t = 0."),
                  vector_of(formula("velocity", "With which it translates, as formulas of t."))
                      .by_default("[0, 0, 0]"),
                  vector_of(
                      formula("angular_velocity",
                              "With which it turns, in radians for a unit of time, as formulas of t. In 2D "
                              "one value, which is positive anticlockwise. It needs one material, and "
                              "nothing of type `rigid`."))
                      .optional("it does not turn"),
                  vector_of(
                      number("centre", "The point about which it turns, at t = 0. It moves with `velocity`."))
                      .optional("needed with `angular_velocity`"),
                  contact_angle()}))
      .optional("none");
}

Key sources() {
  const Key rows = vector_of(vector_of(formula("moment", "M, by rows.")));
  return list_of(section("sources",
                         "Forces and heat: for a unit volume of material, or with `at` in a point, where "
                         "they are formulas of t.",
                         {vector_of(number("at", "The point.")).optional("everywhere"),
                          vector_of(formula("force", "Missing components are 0.")).optional("none"),
                          formula("moment",
                                  "With `at`: the moment tensor by rows, or one formula for an explosion.")
                              .or_else(rows)
                              .optional("none"),
                          formula("heat", "The power.").optional("none")}))
      .optional("none");
}

Key free_surface() {
  return section(
             "free_surface",
             "Makes void of the space that no initial region covers. `free_surface: {}` is enough.",
             {number("floor", "ε: the volume fraction α is ε in the void and 1 − ε in the body.")
                  .between(1e-8, 0.1)
                  .by_default("0.01"),
              choice(
                  "treatment", "How the surface is computed.",
                  {option("sharp",
                          "A traction-free surface, reconstructed as a plane in each cell that it cuts."),
                   option("diffuse", "The paper's: the Rusanov flux, with c_s and c_h in proportion to α.")})
                  .by_default("sharp"),
              formula("pressure", "The load on all free surfaces.").optional("none"),
              surface_tension("σ, between the void and the one liquid of a case.")})
      .optional("none");
}

std::vector<Key> state() {
  return {
      text("material", "The name of one of the `materials`.").optional("the only one"),
      formula("density",
              "ρ. In place of the default, a solid with a `heat_capacity`, or a liquid of Mie-Grüneisen's "
              "law, has the density at which its pressure leaves it at the reference temperature.")
          .above(0)
          .by_default_as("material.density"),
      formula("pressure",
              "p. In place of the default comes `ambient_pressure`, or for a liquid or solid that of the "
              "fluid around it. A gas needs more than 0.")
          .by_default("0"),
      formula("temperature",
              "T, in place of the density or the pressure. With neither, the material has the default "
              "pressure; a gas without an `ambient_pressure` has the reference density.")
          .above(0)
          .optional("none"),
      names_for(formula("fractions",
                        "Of a mixture: the share of the volume that each component fills. They add up to 1.")
                    .between(0, 1))
          .optional("none"),
      vector_of(formula("velocity", "v. Missing components are 0.")).by_default("[0, 0, 0]"),
      list_of(list_of(formula("distortion", "A, by rows.")).between(3, 3))
          .between(3, 3)
          .or_one_of({option("identity", "A = I, whatever the density.")})
          .optional("cbrt(ρ/ρ0) I"),
      vector_of(formula("thermal_impulse", "J. Missing components are 0.")).by_default("[0, 0, 0]"),
      formula("alpha", "With a `free_surface`: the share of space that the body fills. 0 carves a hole.")
          .between(0, 1)
          .optional("1")};
}

Key shock() {
  return section("shock",
                 "In place of the other keys: the state behind a shock, which runs into the uniform fluid "
                 "that the earlier regions put there.",
                 {number("mach", "Its speed against that fluid, over the speed of sound there.").above(1),
                  vector_of(number("direction", "In which it runs."))})
      .optional("none");
}

Key initial() {
  std::vector<Key> region = state();
  std::ranges::find(region, "pressure", &Key::name)->options = {
      option("hydrostatic",
             "In balance with `gravity`. At its highest point the region has the pressure of what lies "
             "above, or else the ambient one.")};
  region.push_back(shock());
  region.insert(region.begin(), formula("where", "A condition, such as `x < 0.5`.").optional("everywhere"));
  return list_of(section("initial",
                         "The state at t = 0, as a list of regions that together cover the domain. Where "
                         "regions overlap, "
                         "the later one replaces the earlier one whole.",
                         std::move(region)))
      .at_least(1);
}

std::vector<Key> inlet() {
  return {text("material", "The name of one of the `materials`.").optional("the only one"),
          vector_of(formula("velocity", "v, below the speed of sound. Missing components are 0."))
              .optional("none"),
          formula("mass_flux", "In place of it: the mass that enters a unit area in a unit time.")
              .optional("none"),
          formula("total_pressure", "Or else: the pressure of a reservoir at rest.").optional("none"),
          formula("total_temperature", "The reservoir's temperature.").above(0).optional("none"),
          vector_of(formula("direction", "Of a mass flux, or of the flow from a reservoir."))
              .optional("the inward normal"),
          formula("density", "ρ of what enters, or in the reservoir.").above(0).optional("as in a region"),
          formula("temperature", "T of what enters, in place of the density.").above(0).optional("none"),
          formula("alpha", "With a `free_surface`: the share of the side that the material fills.")
              .between(0, 1)
              .optional("1")};
}

Key side(std::string name, std::string help) {
  const Key wall_velocity =
      vector_of(formula("velocity", "The velocity of the wall.")).by_default("[0, 0, 0]");
  const Key temperature =
      formula("temperature", "The wall's, for a material that conducts heat.").above(0).optional("adiabatic");
  return variant(
      std::move(name), std::move(help),
      {choice(
          "type", "The condition. `wall` is short for `{type: wall}`, and likewise the others.",
          {option("periodic", "Joined to the opposite side, which must be periodic too."),
           option("open", "Transmissive: waves leave."),
           option("wall", "A wall along which the material slips.", {temperature, contact_angle()}),
           option("no_slip", "A wall to which the material sticks.",
                  {wall_velocity, temperature, contact_angle()}),
           option("rigid", "A wall that pushes but does not pull.",
                  {number("friction", "Coulomb's coefficient.").at_least(0).by_default("0")}),
           option("state",
                  "A given state outside the domain: a far field, or a supersonic inflow. It does not "
                  "hold a subsonic flow.",
                  state()),
           option("inlet", "Delivers a fluid at a `velocity`, at a `mass_flux`, or from a reservoir.",
                  inlet()),
           option(
               "outlet", "Holds a fluid's mean pressure, and lets sound and vortices out.",
               {formula("pressure", "It holds where the flow is subsonic.").optional("`ambient_pressure`")}),
           option("traction", "A given load; without one, a free side.",
                  {formula("pressure", "It pushes inward.").optional("none"),
                   vector_of(formula("traction", "The force on a unit area of the material."))
                       .optional("none")}),
           option("absorbing", "Waves leave, and the initial state lasts outside.",
                  {number("width", "Of a layer inside the domain that takes oblique waves too.")
                       .at_least(0)
                       .by_default("0")})})});
}

Key boundaries() {
  std::vector<Key> sides{side("all", "Every side that is not named.").optional("none")};
  for (const char* name : {"x_lower", "x_upper", "y_lower", "y_upper", "z_lower", "z_upper"}) {
    sides.push_back(side(name, "One side, with the same keys as `all`.").optional("`all`"));
    sides.back().repeats_keys = true;
  }
  return section("boundaries", "A condition for each side of the domain, but for the axis.",
                 std::move(sides));
}

Key time_span() {
  return section(
      "time", "How far the run goes, and in what steps.",
      {number("end", "The final time.").at_least(0),
       number("cfl", "The time step as a fraction of the scheme's stable limit. Above 1 it draws a warning.")
           .above(0)
           .by_default("0.9"),
       integer("max_steps", "Stop after this many steps.").between(0, 1e15).optional("no limit"),
       number("max_step", "An upper limit for the time step.").above(0).optional("no limit"),
       choice("acoustics", "How sound is advanced.",
              {option("explicit", "It limits the time step."),
               option("implicit", "In fluids it does not. The scheme is then `fv`, on a `cartesian` mesh.")})
           .optional("`explicit`")});
}

}  // namespace

Key file_key(const char* kind) {
  return text("file", std::string(kind) + " A relative path starts at the case file.");
}

Key checksum_key() {
  return text("checksum", "Of the file, as the resolved case has it. Another file is refused.")
      .optional("any");
}

const Key& case_schema() {
  // Keys are evaluated in this order, so constants and definitions come first.
  static const Key schema = section(
      "case", "A case file of Panta.",
      {text("title", "Free text.").optional("none"),
       names_for(number("constants", "Named numbers. Each may use the ones before it.").or_infinite())
           .usable_in_formulas()
           .by_default("{}"),
       tables(),
       shapes(),
       names_for(formula("definitions",
                         "Named formulas. Each may use the constants and the definitions before it."))
           .usable_in_formulas()
           .by_default("{}"),
       domain(),
       mesh(),
       scheme(),
       material_keys().optional("`materials`"),
       materials_keys(),
       contact(),
       obstacles(),
       free_surface(),
       vector_of(number("gravity", "The acceleration g, with a component for each dimension at least."))
           .by_default("[0, 0, 0]"),
       number("ambient_pressure",
              "The pressure of regions and sides that give none, and of the void unless `free_surface` "
              "gives one.")
           .optional("none"),
       sources(),
       initial(),
       boundaries(),
       time_span(),
       exact_keys(),
       output_keys(),
       checkpoint_keys()});
  return schema;
}

}  // namespace panta::config

// Mixtures, pores and cracks, which the equation of state sees through carried scalars; and what a general
// equation of state cannot be combined with.
#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "case/build.hpp"
#include "panta/model/eos/mixture.hpp"
#include "panta/model/eos/porous.hpp"
#include "panta/model/eos/tabulated.hpp"
#include "panta/model/laws.hpp"

namespace panta::config {
namespace {

void add_pores(const model::Pores& pores, int scalar, Body& body) {
  set_general_law(model::make_porous(body.material, pores, scalar), body);
}

void require_matrix(const Node& law, const Body& body) {
  if (!body.laws->components.empty()) law.fail("is not supported with eos.type mixture");
  if (body.material.is_gas()) law.fail("needs a material that holds together, and this is a gas");
}

model::PAlpha build_p_alpha(const Node& law, const model::Material& matrix) {
  const auto value = [&](const char* key) { return law[key].number(); };
  if (value("solid_pressure") <= value("elastic_pressure"))
    law["solid_pressure"].fail("must be above elastic_pressure");
  const double sound = std::sqrt(matrix.modulus_at_rest() / matrix.reference.density),
               ratio = optional_number(law, "sound_speed").value_or(sound) / sound;
  if (ratio > 1) law["sound_speed"].fail(fmt::format("must not exceed that of the matrix, {:.6g}", sound));
  if (value("elastic_pressure") * square(value("distension")) * (1 / square(ratio) - 1) >=
      (value("distension") - 1) * matrix.modulus_at_rest())
    law["sound_speed"].fail("is so low that the pores close before the elastic_pressure");
  return {value("distension"), value("elastic_pressure"), value("solid_pressure"), value("exponent"), ratio};
}

void add_porosity(const Node& material, Body& body) {
  const Node& law = material["porosity"];
  require_matrix(law, body);
  const double distension = law["distension"].number();
  if (law["type"].text == "p_alpha") {
    body.laws->crushing_strain = law["elastic_pressure"].number() / body.material.modulus_at_rest();
    add_pores(build_p_alpha(law, body.material), body.material.scalars++, body);
  } else {
    body.laws->crushing_strain = std::abs(law["elastic_strain"].number());
    add_pores(
        model::EpsilonAlpha{distension, std::abs(law["elastic_strain"].number()), law["kappa"].number()},
        body.material.scalars++, body);
  }
  body.fields.push_back(model::field::distension);
  // The relaxation times were found with the density of the matrix.
  body.material.reference.density /= distension;
  if (material.find("viscosity") != nullptr) body.material.strain_relaxation_time *= distension;
  body.material.thermal_relaxation_time /= distension;
  if (body.material.modulus_scalar >= 0) law.fail("is not supported with plasticity.type steinberg_guinan");
}

/// In plane strain the volume grows by sin ψ times the shear √3 ε.
void add_dilatancy(const Node& law, Body& body) {
  const Node& angle = law["dilatancy_angle"];
  if (angle.number() == 0) return;
  require_matrix(angle, body);
  if (angle.number() > law["friction_angle"].number())
    angle.fail("must not exceed friction_angle, or flow would make energy");
  const double rate = std::numbers::sqrt3 * std::sin(angle.number() * std::numbers::pi / 180);
  std::get<model::DruckerPrager>(body.laws->yield_stress.value()).swelling =
      rate * body.material.modulus_at_rest();
  add_pores(model::Dilation{rate}, body.material.strain_scalar, body);
}

void add_fracture(const Node& law, Body& body) {
  model::Material& material = body.material;
  require_matrix(law, body);
  if (material.shear_speed == 0 || material.relaxes_strain() || material.plasticity)
    law.fail("needs a solid that is elastic, or whose plasticity.type is not power_law");
  model::Fracture fracture{.strength = law["strength"].number(),
                           .energy = law["energy"].number(),
                           .bulk_modulus = material.modulus_at_rest(),
                           .opening_scalar = material.scalars++};
  if (const Node* flaws = law.find("weibull")) {
    fracture.flaw_modulus = (*flaws)["modulus"].number();
    fracture.seed = static_cast<std::uint64_t>((*flaws)["seed"].number());
    fracture.flaw_scalar = material.scalars++;
  }
  add_pores(model::Dilation{1}, fracture.opening_scalar, body);
  body.laws->fracture = fracture;
}

/// A band that stores more energy at its strength than the crack may take would snap back. The strength is
/// lowered then, which keeps the energy.
void fit_fracture(const Node& law, const Body& body, Case& result) {
  constexpr double cells_in_band = 2;  // upwinding spreads a crack to half of each neighbour
  if (result.mesh.refinement.levels > 0) law.fail("is not supported with mesh.refinement");
  model::Fracture& fracture = body.laws->fracture.value();
  const int dimension = result.domain.dimension;
  const int subcells = result.scheme.method == Scheme::Method::dg ? 2 * result.scheme.degree + 1 : 1;
  double volume = 1;
  for (int d = 0; d < dimension; ++d)
    volume *= fracture.spacing[d] = (result.domain.upper[d] - result.domain.lower[d]) / result.mesh.cells[d];
  fracture.origin = result.domain.lower;
  fracture.width = cells_in_band * std::pow(volume, 1. / dimension) / subcells;
  const double shear = body.material.reference.density * square(body.material.shear_speed),
               youngs_modulus = 9 * fracture.bulk_modulus * shear / (3 * fracture.bulk_modulus + shear),
               most = std::sqrt(youngs_modulus * fracture.energy / fracture.width);
  if (fracture.strength <= most) return;
  result.choices.push_back(fmt::format(
      "{} is lowered to {:.3g}, so that cracks take their energy on this mesh; cells of {:.3g} would keep it",
      law["strength"].path, most,
      subcells / cells_in_band * fracture.width * square(most / fracture.strength)));
  fracture.strength = most;
}

void check_general_law(const Node& root, int index, Case& result) {
  const Node& node = material_node(root, index);
  const Body& body = result.bodies[index];
  const Node* eos = node.find("eos");
  const std::string type = eos != nullptr ? (*eos)["type"].text : "";
  if (body.material.heat_speed > 0 && (type == "table" || type == "mixture"))
    node["heat"].fail("conduction is not supported with eos.type " + type);
  if (type == "table" && eos->eos_table->changed > 0)
    result.choices.push_back(
        fmt::format("{}: {} of {} nodes are changed by over 1%, so that p and e rise with T", eos->path,
                    eos->eos_table->changed, eos->eos_table->energies.size()));
  if (body.laws->crushing_strain && root["scheme"].find("flux") == nullptr &&
      !body.material.surface.is_diffuse())
    result.scheme.contact_flux = true;
  if (type != "mixture") return;
  if (body.material.surface.is_diffuse())
    eos->fail("mixture is not supported with free_surface.treatment diffuse");
  if (const Node* flux = root["scheme"].find("flux"); flux != nullptr && flux->text != "contact")
    flux->fail(flux->text + " is not supported with eos.type mixture");
  result.scheme.contact_flux = true;
}

}  // namespace

void set_general_law(std::shared_ptr<const model::GeneralLaw> law, Body& body) {
  body.material.eos = model::General{law.get()};
  body.laws->equations_of_state.push_back(std::move(law));
}

// Stretched beyond its spinodal, matter would tear at the scale of the mesh, and leave the range of its law.
void choose_spall_strength(const Node& node, double most_tension, Case& result, model::Material& material) {
  constexpr double most_strain = 0.02;
  if (material.is_gas() || node.find("spall_strength") != nullptr) return;
  material.spall_strength = std::min(most_tension / 2, most_strain * material.modulus_at_rest());
  result.choices.push_back(
      fmt::format("{}.spall_strength is chosen as {:.3g}", node.path, material.spall_strength));
}

void fit_to_table(const Node& node, Case& result, model::Material& material) {
  constexpr double room_temperature = 298, step = 1e-4, thinnest = 0.5;
  const double at_rest = material.reference.density;
  if (!(material.sound_speed_squared(at_rest, material.void_pressure()) > 0))
    node["density"].fail("is no state of rest; " + material.general_law()->range());
  const double temperature = material.is_gas() ? room_temperature : material.temperature(at_rest, 0);
  double most_tension = 0;
  for (int k = 0; k * step < thinnest; ++k) {
    const double density = at_rest * (1 - k * step),
                 tension = -material.pressure_at_temperature(density, temperature);
    if (material.is_gas() && material.pressure_at_temperature(density, 0) < 0 &&
        tension >= -step * material.void_pressure())
      node["density"].fail(
          fmt::format("the table is compressed there; at room temperature it is at rest at {:.5g}",
                      density * (1 - step)));
    most_tension = std::max(most_tension, tension);
  }
  choose_spall_strength(node, most_tension, result, material);
}

void set_mixture(const Node& material, Case& result, Body& body) {
  const Node& entries = material["eos"]["components"];
  if (const Node* density = material.find("density")) density->fail("follows from the components; remove it");
  if (entries.items.size() < 2) entries.fail("must have two entries or more");
  std::vector<model::Component> components;
  double sum = 0;
  for (const Node& entry : entries.items) {
    const std::string name = column_name(entry);
    if (!is_among(name, result.components)) result.components.push_back(name);
    if (result.components.size() > model::max_components)
      entry.fail(fmt::format("the mixtures of a case can have {} components in all", model::max_components));
    const auto slot =
        static_cast<int>(std::ranges::find(result.components, name) - result.components.begin());
    components.push_back({build_component(entry), model::field::mass_fractions.first + slot});
    body.laws->components.emplace_back(name, components.back().material);
    sum += components.back().material.reference.density;
  }
  body.material.reference.density = sum / static_cast<double>(components.size());
  body.material.scalars = body.material.dense_scalars = 2 * static_cast<int>(components.size());
  set_general_law(model::make_mixture(std::move(components)), body);
}

void add_pores(const Node& material, Body& body) {
  if (material.find("porosity") != nullptr) add_porosity(material, body);
  if (const Node* law = material.find("plasticity");
      law != nullptr && (*law)["type"].text == "drucker_prager")
    add_dilatancy(*law, body);
  if (const Node* law = material.find("fracture")) add_fracture(*law, body);
}

void fit_matter_to_scheme(const Node& root, Case& result) {
  for (int index = 0; index < result.material_count(); ++index) {
    const Body& body = result.bodies[index];
    if (body.material.general_law() != nullptr) check_general_law(root, index, result);
    const Node* law = material_node(root, index).find("fracture");
    if (law != nullptr && root["mesh"]["type"].text == "voronoi")
      law->fail("is not supported with mesh.type voronoi");
    if (law != nullptr) fit_fracture(*law, body, result);
  }
}

void set_composition(const Node& node, const Case& result, StateFormulas& state) {
  const Body& body = result.bodies[state.body];
  state.has_flaws = body.laws->fracture && body.laws->fracture->flaw_scalar >= 0;
  const Node* given = node.find("fractions");
  if (body.laws->components.empty()) {
    if (given != nullptr) given->fail("needs a material whose eos.type is mixture");
    return;
  }
  Words names;
  for (const auto& [name, material] : body.laws->components) names.push_back(name);
  if (given == nullptr)
    node.child("fractions")
        .fail("is missing; it must give the shares of the volume that these have: " + joined(names));
  if (const Node* density = node.find("density"))
    density->fail("follows from the fractions; to change those of the components, give a temperature");
  state.fractions.resize(names.size());
  for (const Node& item : given->items) {
    if (!is_among(item.key, names)) item.fail("is no component; " + suggestion(item.key, names));
    state.fractions[std::ranges::find(names, item.key) - names.begin()] = item.formula;
  }
}

void refuse_general_law(const Node& node, const std::string& what, const model::Material& material) {
  if (material.general_law() != nullptr)
    node.fail(what +
              " not supported with porosity, dilatancy or fracture, nor with eos.type tillotson, table, "
              "liquid_vapour or mixture");
}

}  // namespace panta::config

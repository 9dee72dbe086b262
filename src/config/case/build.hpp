// From the validated tree to a Case, with the rules that join several keys.
#pragma once

#include <map>
#include "panta/config/case.hpp"
#include "text/node.hpp"

namespace panta::config {

Case build_case(const Node& root);
/// The same, but first writes into the tree each `shear_speed` and `wave_speed` that is left to Panta.
Case build_case_with_speeds(Node& root);

/// Needs all the rest but the warnings. Gives the materials the scalars that the outputs have them carry.
void build_output(const Node& root, Case& result);

/// Needs the domain, the mesh, the scheme and the boundaries.
void build_voronoi(const Node& root, Case& result);

/// Needs the domain. Notes the components of a mixture in the case.
Body build_material(const Node& material, const std::string& name, Case& result);
model::Material build_component(const Node& entry);
/// The entry's key, if it can be part of a column's name.
std::string column_name(const Node& entry);

void set_general_law(std::shared_ptr<const model::GeneralLaw> law, Body& body);
/// Unless the case gives one. The law itself bears `most_tension`.
void choose_spall_strength(const Node& node, double most_tension, Case& result, model::Material& material);
/// Checks the state of rest, and chooses a spall strength if none is given.
void fit_to_table(const Node& node, Case& result, model::Material& material);
/// Its scalars come first.
void set_mixture(const Node& material, Case& result, Body& body);
/// Porosity, dilatancy and fracture. Needs the rest of the material.
void add_pores(const Node& material, Body& body);
/// Needs the mesh and the scheme.
void fit_matter_to_scheme(const Node& root, Case& result);
/// The fractions of a mixture, and the flaws of a brittle solid.
void set_composition(const Node& node, const Case& result, StateFormulas& state);
/// `what` ends in a verb: "an inlet is".
void refuse_general_law(const Node& node, const std::string& what, const model::Material& material);

Vec3 numbers(const Node& list);
std::optional<double> optional_number(const Node& map, std::string_view name);
[[noreturn]] void refuse_length(const Node& list, int dimension);
VectorFormula build_vector(const Node& list, int dimension);
/// A point that round-off has put just outside is moved onto the boundary.
Vec3 build_point(const Node& list, const Domain& domain);
Formula build_alpha(const Node& node, const Case& result);
StateFormulas build_state(const Node& root, const Node& node, const Case& result);

/// What a region or a side says, without the defaults.
struct ThermalState {
  std::optional<Formula> density, pressure, temperature;
};
/// The case's ambient pressure fills in a missing one.
ThermalState given_thermal_state(const Node& root, const Node& node);
/// Needs the state's body.
void set_thermal_state(const Node& root, ThermalState given, const Case& result, StateFormulas& state);
/// Points that cover the domain evenly, with x running fastest, at which the regions are looked for.
struct SearchLattice {
  explicit SearchLattice(const Domain& of_case) : domain(of_case) {}
  Vec3 point(int index) const;

  const Domain& domain;
  int across = std::array{4096, 256, 40}[domain.dimension - 1];
  int size = power(across, domain.dimension);
};

/// Those that a body has in its regions and at the sides, at the start. The stride is prime to the lattice.
std::vector<model::PointState> states_of(const Case& result, int body, int stride = 7);

bool is_hydrostatic(const Node& region);
/// Both need all regions. They replace the state that build_state has given such a region.
void set_hydrostatic_states(const Node& root, Case& result);
void set_shocked_states(const Node& root, Case& result);
/// Tells the user what lies behind each shock.
void report_shocked_states(const Node& root, Case& result);

/// Liquids and solids without a pressure take that of the fluid around them, and the void the ambient one.
void take_surrounding_pressures(const Node& root, Case& result);
/// Needs the regions' pressures.
void set_cavitation(const Node& root, Case& result);
/// Removes the defaults that these rules have replaced, so that the resolved case means the same.
void drop_replaced_defaults(Node& root, const Case& result);

/// Needs the bodies and the regions.
std::array<Boundary, 6> build_boundaries(const Node& root, const Case& result);
bool is_on_axis(int side, const Domain& domain);

model::Symmetry build_symmetry(const Node& domain, const Domain& box);
/// The sources, the load on surfaces, and the obstacles' regions. Needs the regions.
void build_loads(const Node& root, Case& result);
/// What the geometry does not allow, and shapes that miss the domain.
void check_geometry(const Node& root, Case& result);

/// "x_lower", …
std::string side_name(int side);
/// The side's own entry, or `all`.
const Node& condition_of(const Node& boundaries, int side);

/// Sets the bodies with their surfaces, and the contacts. Needs the domain.
void build_bodies(const Node& root, Case& result);
int body_named(const Node& name, const Case& result);
/// The body that a region or a side names.
int body_of(const Node& state, const Case& result);
/// The section of one body.
const Node& material_node(const Node& root, int body);
/// Needs the regions and the boundaries.
/// For each two regions that lie against each other, a point in the second. The void is −1.
using Meetings = std::map<std::pair<int, int>, Vec3>;
enum class Nearness { close, touching };  ///< within a spacing of the SearchLattice; or with nothing between
Meetings find_meetings(const Case& result, Nearness nearness);
/// Needs the regions.
void find_joints(Case& result);
void refuse_unused_bodies(const Node& root, const Case& result);

/// Also the contact angles. Needs the regions and the boundaries.
void build_surface_tension(const Node& root, Case& result);

bool asks_implicit_acoustics(const Node& root);
/// Needs all but the outputs. It chooses the scheme, so the resolved case must not have the default one.
void build_acoustics(const Node& root, Case& result);
void drop_default_scheme(Node& root, const Case& result);

/// Of a finished case.
void add_warnings(const Node& root, Case& result);

}  // namespace panta::config

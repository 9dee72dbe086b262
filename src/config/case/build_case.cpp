#include <fmt/format.h>

#include <algorithm>

#include "case/build.hpp"
#include "text/limits.hpp"
#include "text/words.hpp"

namespace panta::config {
namespace {

constexpr std::string_view axes = "xyz";

int length(const Node& list) { return static_cast<int>(list.items.size()); }

bool is_plain_zero(const Node& list) { return length(list) == 1 && list.items[0].formula.is_zero(); }

Domain build_domain(const Node& domain) {
  const Node& upper = domain["upper"];
  Domain box{length(domain["lower"]), numbers(domain["lower"]), numbers(upper)};
  if (length(upper) != box.dimension) refuse_length(upper, box.dimension);
  for (int d = 0; d < box.dimension; ++d) {
    if (box.upper[d] > box.lower[d] && std::isfinite(box.upper[d] - box.lower[d])) continue;
    upper.fail(fmt::format("must lie a finite distance above domain.lower, but {} runs from {} to {}",
                           axes[d], box.lower[d], box.upper[d]));
  }
  box.symmetry = build_symmetry(domain, box);
  return box;
}

Refinement build_refinement(const Node& node, const std::array<int, 3>& base, int dimension) {
  Refinement result;
  result.levels = node["levels"].integer();
  result.factor = node["factor"].integer();
  result.indicator = model::find_field(node["indicator"].text).value_or(model::field::alpha.first);
  result.refine_above = node["refine_above"].number();
  result.coarsen_below =
      optional_number(node, "coarsen_below").value_or(result.refine_above < 1 ? result.refine_above / 4 : 1);
  if (result.coarsen_below > result.refine_above)
    node["coarsen_below"].fail("must not be above refine_above");
  if (const Node* where = node.find("where")) result.where = where->formula;
  result.local_time_stepping = node["local_time_stepping"].flag();
  const double finest = *std::max_element(base.begin(), base.end()) * std::pow(result.factor, result.levels);
  if (finest > Mesh::most_cells_across(dimension)) {
    node["levels"].fail(fmt::format("the finest level would be {:g} cells across; the limit is {}", finest,
                                    Mesh::most_cells_across(dimension)));
  }
  return result;
}

Mesh build_mesh(const Node& mesh, const Domain& domain) {
  const Node& cells = mesh["cells"];
  if (length(cells) != domain.dimension) refuse_length(cells, domain.dimension);
  Mesh result;
  double total = 1;
  for (int d = 0; d < domain.dimension; ++d) {
    result.cells[d] = cells.items[d].integer();
    total *= result.cells[d];
    const double width = (domain.upper[d] - domain.lower[d]) / result.cells[d];
    if (!std::isnormal(width) || width < 1e-13 * max(abs(domain.lower[d]), abs(domain.upper[d]))) {
      cells.fail(fmt::format("cells of width {} are lost in the round-off of {}; move the domain nearer to 0",
                             width, axes[d]));
    }
  }
  if (const int most = Mesh::most_cells_across(domain.dimension);
      total <= limit::cells && *std::max_element(result.cells.begin(), result.cells.end()) > most) {
    cells.fail(fmt::format("a {}D mesh has at most {} cells in each direction", domain.dimension, most));
  }
  if (total > limit::cells)
    cells.fail(fmt::format("{:g} cells cannot fit in memory; the limit is {:g}", total, limit::cells));
  if (const Node* refinement = mesh.find("refinement"))
    result.refinement = build_refinement(*refinement, result.cells, domain.dimension);
  return result;
}

Scheme build_scheme(const Node& scheme, const model::FreeSurface& surface) {
  const Node* flux = scheme.find("flux");
  const Scheme result{.method = scheme["method"].text == "fv" ? Scheme::Method::fv : Scheme::Method::dg,
                      .degree = scheme["degree"].integer(),
                      .contact_flux = flux != nullptr ? flux->text == "contact" : surface.is_sharp(),
                      .limiter = scheme["limiter"].flag()};
  if (flux != nullptr && result.contact_flux && surface.is_diffuse()) {
    flux->fail(
        "contact is not supported with free_surface.treatment diffuse; choose rusanov, or the sharp "
        "treatment");
  }
  if (!result.limiter && surface.is_sharp()) {
    scheme["limiter"].fail(
        "false is not supported with a sharp free_surface, which the limiter's scheme computes");
  }
  return result;
}

Vec3 build_gravity(const Node& gravity, int dimension) {
  if (length(gravity) < dimension && !is_plain_zero(gravity)) refuse_length(gravity, dimension);
  return numbers(gravity);
}

std::array<VectorFormula, 3> build_distortion(const Node& distortion) {
  std::array<VectorFormula, 3> rows;
  for (int i = 0; i < 3; ++i) {
    if (distortion.is_list()) {
      rows[i] = build_vector(distortion.items[i], 3);
    } else {
      rows[i][i] = Formula(1.);
    }
  }
  return rows;
}

Region build_region(const Node& root, const Node& node, const Case& result) {
  Region region;
  if (const Node* where = node.find("where")) region.where = where->formula;
  region.state = build_state(root, node, result);
  return region;
}

Time build_time(const Node& time) {
  Time result;
  result.end = time["end"].number();
  result.cfl = time["cfl"].number();
  if (const Node* steps = time.find("max_steps"))
    result.max_steps = static_cast<std::int64_t>(steps->number());
  result.max_step = optional_number(time, "max_step").value_or(result.max_step);
  return result;
}

Checkpoint build_checkpoint(const Node& checkpoint) {
  return {.every = optional_number(checkpoint, "every"),
          .every_wall = checkpoint["every_wall"].number(),
          .keep = checkpoint["keep"].integer()};
}

double ambient_pressure_of(const Node& root, const Case& setup) {
  const auto value_of = [](const Formula& pressure) { return pressure.is_constant() ? pressure({}, 0) : 0; };
  double least = setup.has_void ? value_of(setup.surface_pressure.value_or(Formula())) : INFINITY;
  for (int k = 0; k < length(root["initial"]); ++k) {
    const StateFormulas& state = setup.initial[k].state;
    const bool is_given = !state.temperature || state.derives_density;
    least = std::min(least, is_hydrostatic(root["initial"].items[k])
                                ? optional_number(root, "ambient_pressure").value_or(0)
                            : is_given ? value_of(state.pressure)
                                       : 0);
  }
  return std::isfinite(least) ? std::max(least, 0.) : 0;
}

}  // namespace

Vec3 numbers(const Node& list) {
  Vec3 vector{};
  for (int d = 0; d < length(list); ++d) vector[d] = list.items[d].number();
  return vector;
}

std::optional<double> optional_number(const Node& map, std::string_view name) {
  const Node* node = map.find(name);
  return node != nullptr ? std::optional(node->number()) : std::nullopt;
}

void refuse_length(const Node& list, int dimension) {
  list.fail(fmt::format("needs {0} value{1}, since domain.lower makes the case {0}D, but has {2}{3}",
                        dimension, dimension == 1 ? "" : "s", length(list),
                        length(list) > dimension ? " (decimal numbers take a point, not a comma)" : ""));
}

VectorFormula build_vector(const Node& list, int dimension) {
  if (list.was_scalar && dimension > 1 && !is_plain_zero(list)) {
    list.fail(fmt::format("is a vector, so write it as a list: [{}, 0]", excerpt(list.items[0].text)));
  }
  VectorFormula vector;
  for (int d = 0; d < length(list); ++d) vector[d] = list.items[d].formula;
  return vector;
}

Formula build_alpha(const Node& node, const Case& result) {
  const Node* alpha = node.find("alpha");
  if (alpha == nullptr) return Formula(1.);
  if (!result.has_void && (!alpha->formula.is_constant() || alpha->formula({}, 0) != 1))
    alpha->fail("other values than 1 need a free surface; add 'free_surface: {}'");
  return alpha->formula;
}

StateFormulas build_state(const Node& root, const Node& node, const Case& result) {
  StateFormulas state;
  state.origin = node.origin();
  state.body = body_of(node, result);
  set_thermal_state(root, given_thermal_state(root, node), result, state);
  set_composition(node, result, state);
  state.alpha = build_alpha(node, result);
  state.velocity = build_vector(node["velocity"], result.domain.dimension);
  if (const Node* distortion = node.find("distortion")) state.distortion = build_distortion(*distortion);
  state.thermal_impulse = build_vector(node["thermal_impulse"], result.domain.dimension);
  for (const Node& item : node.items) state.key_origins.emplace_back(item.key, item.origin());
  const bool is_final = !is_hydrostatic(node) && node.find("shock") == nullptr;
  if (is_final && state.is_constant())
    state.at({}, 0, result.bodies[state.body].material);  // throws if it is unphysical
  return state;
}

Vec3 build_point(const Node& list, const Domain& domain) {
  if (length(list) < domain.dimension) refuse_length(list, domain.dimension);
  Vec3 point = numbers(list);
  for (int d = 0; d < 3; ++d) {
    if (d >= domain.dimension && point[d] != 0) refuse_length(list, domain.dimension);
    const double inside = std::clamp(point[d], domain.lower[d], domain.upper[d]);
    if (abs(point[d] - inside) > 1e-12 * (domain.upper[d] - domain.lower[d])) {
      list.fail(fmt::format("{0} = {1} is outside the domain, where {0} runs from {2} to {3}", axes[d],
                            point[d], domain.lower[d], domain.upper[d]));
    }
    point[d] = inside;
  }
  return point;
}

Case build_case(const Node& root) {
  Case result;
  if (const Node* title = root.find("title")) result.title = title->text;
  result.domain = build_domain(root["domain"]);
  result.mesh = build_mesh(root["mesh"], result.domain);
  build_bodies(root, result);
  result.scheme = build_scheme(root["scheme"], result.material.surface);
  fit_matter_to_scheme(root, result);
  result.gravity = build_gravity(root["gravity"], result.domain.dimension);
  result.initial_origin = root["initial"].origin();
  for (const Node& region : root["initial"].items)
    result.initial.push_back(build_region(root, region, result));
  find_joints(result);
  build_loads(root, result);
  set_hydrostatic_states(root, result);
  set_shocked_states(root, result);
  take_surrounding_pressures(root, result);
  set_shocked_states(root, result);  // again, since what they run into may just have got its pressure
  report_shocked_states(root, result);
  set_cavitation(root, result);
  result.boundaries = build_boundaries(root, result);
  refuse_unused_bodies(root, result);
  build_voronoi(root, result);
  check_geometry(root, result);
  result.time = build_time(root["time"]);
  build_surface_tension(root, result);
  build_acoustics(root, result);
  build_output(root, result);
  result.checkpoint = build_checkpoint(root["checkpoint"]);
  add_warnings(root, result);
  result.ambient_pressure = ambient_pressure_of(root, result);
  result.gauge_pressure = optional_number(root, "ambient_pressure").value_or(0);
  return result;
}

}  // namespace panta::config

// What is written: the fields by their names, the formulas of them, and the places at which they are read.
#include <fmt/format.h>

#include <algorithm>

#include "case/build.hpp"
#include "panta/model/laws.hpp"
#include "text/limits.hpp"
#include "text/words.hpp"

namespace panta::config {
namespace {

/// The name becomes a file's, so it must neither leave the folder nor need quoting.
std::string file_name(const Node& node) {
  const std::string& name = node.key;
  const auto is_safe = [](char c) { return is_name_character(c) || c == '-' || c == '.'; };
  if (name.size() > limit::name_length || !is_name_character(name[0]) ||
      !std::all_of(name.begin(), name.end(), is_safe)) {
    node.fail(fmt::format(
        "this names a file, so use up to {} letters (a to z), digits, '_', '-' and '.', and neither of "
        "the last two first",
        limit::name_length));
  }
  return name;
}

std::span<const Node> items_of(const Node& map, std::string_view key) {
  const Node* node = map.find(key);
  return node != nullptr ? node->items : std::span<const Node>();
}

bool does_plastic_work(const model::Material& material) {
  return material.strain_scalar >= 0 || (material.laws != nullptr && material.laws->fracture);
}

/// Finds the fields that the case names, and notes the further ones among them as needed.
class FieldFinder {
 public:
  explicit FieldFinder(Case& result)
      : result_(result), output_(result.output), known_(result.optional_fields()) {
    for (const model::FieldGroup& group : model::field_groups) add_group(group);
    for (const model::FieldGroup& group : model::further_groups) add_group(group);
  }

  void add(const Field& field) { known_.push_back(field); }
  bool knows(const std::string& name) const {
    return std::ranges::count(known_, name, &Field::name) +
               std::ranges::count(groups_, name, &model::FieldGroup::name) >
           0;
  }

  /// `node` is to blame if the case has no such field.
  int place_of(const std::string& name, const Node& node) {
    const auto found = std::ranges::find(known_, name, &Field::name);
    if (found == known_.end()) refuse_unknown(name, node);
    if (const model::FieldGroup* group = group_at(found->place)) require(*group, node);
    return found->place;
  }

  /// A vector or a tensor stands for all its components.
  std::vector<Field> components_of(const Node& name) {
    const auto group = std::ranges::find(groups_, name.text, &model::FieldGroup::name);
    std::vector<Field> found;
    for (int k = 0; k < (group == groups_.end() ? 1 : group->size); ++k) {
      const std::string component = group == groups_.end() ? name.text : model::component_name(*group, k);
      found.push_back({component, place_of(component, name)});
    }
    return found;
  }

  const model::FieldGroup* group_at(int place) const {
    const auto found =
        std::ranges::find_if(groups_, [&](const model::FieldGroup& group) { return holds(group, place); });
    return found == groups_.end() ? nullptr : &*found;
  }

  FieldFormula formula_of(const std::string& name, const Node& node, bool has_normal = false) {
    FieldFormula formula{name, node.formula.on_packs_of_fields(), {}};
    for (const std::string& field : node.formula.field_names()) {
      const bool is_normal = has_normal && is_among(field, {"normal_x", "normal_y", "normal_z"});
      formula.inputs.push_back(is_normal ? model::field::normal.first + (field.back() - 'x')
                                         : place_of(field, node));
    }
    return formula;
  }

 private:
  void add_group(const model::FieldGroup& group) {
    groups_.push_back(group);
    for (int k = 0; k < group.size; ++k) known_.push_back({model::component_name(group, k), group.first + k});
  }

  [[noreturn]] void refuse_unknown(const std::string& name, const Node& node) const {
    if (const auto group = std::ranges::find(groups_, name, &model::FieldGroup::name); group != groups_.end())
      node.fail(
          fmt::format("{} has components; name one, such as {}", name, model::component_name(*group, 0)));
    if (name.starts_with("mean_"))
      node.fail(fmt::format("{} cannot be used here; means are only written", name));
    if (name.starts_with("normal_"))
      node.fail(fmt::format("{} exists only in an integral 'over' a side or a surface", name));
    Words names;
    for (const Field& field : known_) names.push_back(field.name);
    const auto match = closest(name, names);
    node.fail(fmt::format("'{}' is no field of this case, or comes only later{}", excerpt(name),
                          match ? "; did you mean '" + *match + "'?" : ""));
  }

  void require(const model::FieldGroup& group, const Node& node) {
    const auto is = [&](const model::FieldGroup& other) { return group.first == other.first; };
    const auto any_material = [&](auto has) {
      return std::ranges::any_of(result_.bodies, has, &Body::material);
    };
    const auto refuse = [&](const char* need) {
      node.fail(fmt::format("no material of this case carries {}; it needs {}", group.name, need));
    };
    const auto carries = [&](const model::Material& each) {
      return is(model::field::plastic_work) ? does_plastic_work(each) : each.strain_scalar >= 0;
    };
    if ((is(model::field::plastic_strain) || is(model::field::plastic_work)) && !any_material(carries))
      refuse("a plasticity.type other than power_law");
    if ((is(model::field::distension) || is(model::field::vapour_fraction)) &&
        std::ranges::count(result_.optional_fields(), group.first, &Field::place) == 0)
      refuse(is(model::field::distension) ? "porosity" : "eos.type liquid_vapour");
    if (is(model::field::damage) && !any_material(&model::Material::can_fail))
      refuse("damage or spall_strength");
    if ((is(model::field::displacement) || is(model::field::strain)) &&
        !any_material([&](const model::Material& each) { return result_.is_solid(each); }))
      refuse("a solid");
    if ((is(model::field::vorticity) || is(model::field::schlieren)) && result_.scheme.degree == 0)
      node.fail(fmt::format("{} is not supported with scheme.degree 0, which has no gradients", group.name));
    if (group.first >= model::first_further_field && !output_.needs(group)) output_.further.push_back(group);
  }

  const Case& result_;
  Output& output_;
  std::vector<Field> known_;
  std::vector<model::FieldGroup> groups_;
};

/// In the order of their places.
std::vector<model::FieldGroup> build_arrays(const Node& names, FieldFinder& finder) {
  std::vector<model::FieldGroup> groups;
  for (const Node& name : names.items) {
    if (name.text.starts_with("peak_") || name.text.starts_with("mean_"))
      continue;  // these are always written
    const model::FieldGroup* group = finder.group_at(finder.components_of(name).front().place);
    if (group != nullptr &&
        (group->first < model::common_field_count || group->first >= model::first_further_field) &&
        std::ranges::count(groups, group->first, &model::FieldGroup::first) == 0)
      groups.push_back(*group);
  }
  std::ranges::sort(groups, {}, &model::FieldGroup::first);
  return groups;
}

std::string formula_name(const Node& node) {
  const std::string& name = node.key;
  if (name.size() > limit::name_length || !is_letter(name[0]) ||
      !std::ranges::all_of(name, is_name_character))
    node.fail(fmt::format(
        "this names a column, so use up to {} letters (a to z), digits and '_', and a letter first",
        limit::name_length));
  return name;
}

void build_derived(const Node& output, FieldFinder& finder, Output& result) {
  for (const Node& node : items_of(output, "derived")) {
    const std::string name = formula_name(node);
    const bool has_prefix =
        is_among(name.substr(0, name.find('_') + 1), {"alpha_", "peak_", "mean_", "normal_"});
    if (finder.knows(name) || has_prefix ||
        is_among(name,
                 {"x", "y", "z", "t", "pi", "time", "index", "id", "level", "rank", "troubled", "area"}))
      node.fail("is the name of another field or column; choose another");
    result.derived.push_back(finder.formula_of(name, node));
    finder.add({name, result.first_mean() - 1});
  }
}

std::vector<Field> build_field_list(const Node& output, std::string_view key, FieldFinder& finder) {
  std::vector<Field> fields;
  for (const Node& name : items_of(output, key)) {
    for (const Field& field : finder.components_of(name)) {
      if (std::ranges::count(fields, field.place, &Field::place) == 0) fields.push_back(field);
    }
  }
  return fields;
}

/// Whether a field follows from the state of one body at one point.
bool is_local(int place, const Output& output) {
  constexpr int coordinates = 4;
  if (place < model::first_derived_field)
    return (place > model::field::alpha.first && place < model::field_count) ||
           (place > model::field::schlieren.first && place < model::field::peaks.first);
  const FieldFormula& derived = output.derived[place - model::first_derived_field];
  for (int k = 0; k < coordinates; ++k) {
    if (derived.formula.uses(k)) return false;
  }
  return std::ranges::all_of(derived.inputs, [&](int input) { return is_local(input, output); });
}

void build_peaks(const Node& output, FieldFinder& finder, Output& result) {
  result.peaks = build_field_list(output, "peaks", finder);
  for (int k = 0; k < std::ssize(result.peaks); ++k) {
    const Field& field = result.peaks[k];
    if (!is_local(field.place, result))
      output["peaks"].fail(
          fmt::format("a peak of {} is not supported: it must follow from the material's own state, without "
                      "gradients, fractions, x, y, z or t",
                      field.name));
    finder.add({"peak_" + field.name, model::field::peaks.first + k});
  }
}

int body_with_surface(const Node& name, const Case& result, Words others = {}) {
  const auto found = std::ranges::find(result.bodies, name.text, &Body::name);
  for (const Body& body : result.bodies) others.push_back(body.name);
  if (found == result.bodies.end())
    name.fail(fmt::format("unknown name '{}'; {}", excerpt(name.text), suggestion(name.text, others)));
  if (!result.material.surface.is_sharp())
    name.fail(
        "needs a sharp surface: several materials, an obstacle, or a free_surface whose treatment is not "
        "diffuse");
  return static_cast<int>(found - result.bodies.begin());
}

Integral build_integral(const Node& node, FieldFinder& finder, const Case& result) {
  if (!node.is_map()) return {finder.formula_of(formula_name(node), node)};
  Integral integral{finder.formula_of(formula_name(node), node["of"], true)};
  Words sides;
  for (int side = 0; side < 2 * result.domain.dimension; ++side) {
    sides.push_back(side_name(side));
    if (node["over"].text == sides.back()) integral.side = side;
  }
  if (integral.side < 0) integral.body = body_with_surface(node["over"], result, sides);
  return integral;
}

Tracers build_tracers(const Node& node, const Domain& domain) {
  constexpr double most_points = 1e5;
  if (!node.is_map()) return {file_name(node), {build_point(node, domain)}, {}};
  Tracers tracers{file_name(node), {}, {}};
  const Vec3 from = build_point(node["from"], domain), to = build_point(node["to"], domain);
  double total = 1;
  for (const Node& count : node["points"].items) total *= tracers.counts.emplace_back(count.integer());
  const bool is_line = tracers.counts.size() == 1;
  if (!is_line && std::ssize(tracers.counts) != domain.dimension)
    refuse_length(node["points"], domain.dimension);
  if (total > most_points)
    node["points"].fail(fmt::format("makes {:g} tracers; the limit is {:g}", total, most_points));
  for (int index = 0; index < total; ++index) {
    Vec3& point = tracers.points.emplace_back();
    for (int d = 0, rest = index; d < domain.dimension; ++d) {
      const int count = tracers.counts[is_line ? 0 : d];
      point[d] = std::lerp(from[d], to[d], count == 1 ? 0.5 : rest % count / (count - 1.));
      if (!is_line) rest /= count;
    }
  }
  return tracers;
}

void build_places(const Node& output, const Domain& domain, Output& result) {
  for (const Node& probe : output["probes"].items)
    result.probes.push_back({file_name(probe), build_point(probe, domain)});
  for (const Node& tracers : items_of(output, "tracers"))
    result.tracers.push_back(build_tracers(tracers, domain));
  for (const Node& line : output["lines"].items) {
    result.lines.push_back({file_name(line), build_point(line["from"], domain),
                            build_point(line["to"], domain), line["points"].integer()});
  }
}

/// The columns grow with the square of the materials, so with many only those pairs count that `contact`
/// lists.
std::vector<std::array<int, 2>> pairs_of_materials(const Node& root, const Case& result) {
  constexpr int most_with_all_pairs = 8;
  std::vector<std::array<int, 2>> pairs;
  for (int a = 0; a < result.material_count(); ++a) {
    for (int b = a + 1; b < result.material_count(); ++b) {
      const auto joins = [&](const Node& contact) {
        const Words names{contact["between"].items[0].text, contact["between"].items[1].text};
        return is_among(result.bodies[a].name, names) && is_among(result.bodies[b].name, names);
      };
      if (result.material_count() <= most_with_all_pairs ||
          std::ranges::any_of(items_of(root, "contact"), joins))
        pairs.push_back({a, b});
    }
  }
  return pairs;
}

void add_carried_scalars(const Node& root, Case& result) {
  const Node& output = root["output"];
  for (Body& body : std::span(result.bodies).first(result.material_count())) {
    model::Material& material = body.material;
    const model::VariableSet before = result.variables_of(material);
    if (const int excess =
            std::max(before.count() - model::max_variables, before.scalars - model::max_scalars);
        excess > 0)
      material_node(root, static_cast<int>(&body - result.bodies.data()))
          .fail(fmt::format(
              "its laws need {} carried numbers, but it has room for {}; leave one out, or heat conduction",
              before.scalars, before.scalars - excess));
    const auto add = [&](int count) { return std::exchange(material.scalars, material.scalars + count); };
    if (result.output.needs(model::field::displacement) && result.is_solid(material))
      material.displacement_scalar = add(before.components());
    if (result.output.needs(model::field::plastic_work) && does_plastic_work(material))
      material.work_scalar = add(1);
    if (!result.output.peaks.empty())
      material.peak_scalar = add(static_cast<int>(result.output.peaks.size()));
    const int room = std::min(model::max_variables - before.count(), model::max_scalars - before.scalars);
    if (material.scalars - before.scalars > room)
      output.fail(
          fmt::format("displacement, plastic_work and the peaks need {} numbers, but {} has room to carry "
                      "{}; ask for fewer",
                      material.scalars - before.scalars, body.name, room));
  }
  result.material = result.bodies.front().material;
}

}  // namespace

void build_output(const Node& root, Case& result) {
  const Node& node = root["output"];
  Output& output = result.output;
  FieldFinder finder(result);
  for (const Node& field : root["exact"].items)
    result.exact.push_back({finder.place_of(field.key, field), field.key, field.formula});
  if (const Node* refinement = root["mesh"].find("refinement"))
    finder.place_of((*refinement)["indicator"].text, (*refinement)["indicator"]);

  output.every = optional_number(node, "every");
  output.history_every = optional_number(node, "history_every");
  for (const Node& time : items_of(node, "times")) output.times.push_back(time.number());
  std::ranges::sort(output.times);
  output.snapshots = node["snapshots"].flag();
  output.fragments = optional_number(node, "fragments").value_or(0) != 0;
  build_places(node, result.domain, output);

  build_derived(node, finder, output);
  build_peaks(node, finder, output);
  output.means = build_field_list(node, "means", finder);
  output.means_from = optional_number(node, "means_from").value_or(0);
  output.fields = build_arrays(node["fields"], finder);
  for (const Node& integral : items_of(node, "integrals"))
    output.integrals.push_back(build_integral(integral, finder, result));
  for (const Node& name : items_of(node, "surfaces")) {
    if (const int body = body_with_surface(name, result); std::ranges::count(output.surfaces, body) == 0)
      output.surfaces.push_back(body);
  }
  // Implicit steps have no gap between the fluids, in which their forces would be known.
  if (!result.time.has_implicit_acoustics) output.pairs = pairs_of_materials(root, result);
  add_carried_scalars(root, result);
}

}  // namespace panta::config

// The bodies of a case, their surfaces, and the contacts between them.
#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "case/build.hpp"
#include "panta/core/error.hpp"
#include "text/limits.hpp"
#include "text/words.hpp"

namespace panta::config {
namespace {

using Treatment = model::FreeSurface::Treatment;

Words body_names(const Case& result) {
  Words names;
  for (int body = 0; body < result.material_count(); ++body) names.push_back(result.bodies[body].name);
  return names;
}

void list_bodies(const Node& root, Case& result) {
  const Node *lone = root.find("material"), *several = root.find("materials");
  if (lone != nullptr && several != nullptr) several->fail("give either material or materials, not both");
  if (lone != nullptr) return result.bodies.push_back(build_material(*lone, "material", result));
  if (several == nullptr)
    root.child("material").fail("is missing; it must be a map. For several bodies, give materials instead");
  if (several->items.empty() || several->items.size() > model::max_bodies) {
    several->fail(
        fmt::format("must have from 1 to {} entries, not {}", model::max_bodies, several->items.size()));
  }
  result.names_bodies = true;
  for (const Node& entry : several->items) {
    result.bodies.push_back(build_material(entry, column_name(entry), result));
  }
}

/// Its material only has to be admissible, and to have no waves that matter.
void list_obstacles(const Node& obstacles, Case& result) {
  constexpr double next_to_nothing = 1e-30;
  for (const Node& entry : obstacles.items) {
    if (&entry - obstacles.items.data() == model::max_obstacles)
      entry.fail(
          fmt::format("there can be at most {} obstacles; one may have several parts", model::max_obstacles));
    if (std::ranges::count(result.bodies, entry.key, &Body::name) > 0)
      entry.fail("is also the name of a material; choose another");
    Body& body = result.bodies.emplace_back();
    body.name = column_name(entry);
    body.material.eos = model::StiffenedGas{2, next_to_nothing};
    body.is_obstacle = true;
    body.velocity = build_vector(entry["velocity"], result.domain.dimension);
  }
}

/// The first of the domain's sides that is rigid, or null.
const Node* rigid_side(const Node& boundaries, const Domain& domain) {
  for (int side = 0; side < 2 * domain.dimension; ++side) {
    if (is_on_axis(side, domain)) continue;
    if (const Node& condition = condition_of(boundaries, side); condition["type"].text == "rigid")
      return &condition;
  }
  return nullptr;
}

/// Contacts, cracks and the surface of a gas exist only in the band.
model::FreeSurface build_surface(const Node& root, const Case& result) {
  const Node* given = root.find("free_surface");
  model::FreeSurface surface;
  if (given != nullptr) {
    surface = {(*given)["treatment"].text == "sharp" ? Treatment::sharp : Treatment::diffuse,
               (*given)["floor"].number()};
  }
  const auto require_band = [&](const Node& cause, const char* what) {
    if (surface.is_diffuse())
      cause.fail(fmt::format("{} not supported with free_surface.treatment diffuse", what));
    if (!root["scheme"]["limiter"].flag())
      cause.fail(fmt::format("{} not supported with scheme.limiter false", what));
    surface.treatment = Treatment::sharp;
  };
  if (result.material_count() > 1) require_band(root["materials"], "several materials are");
  const auto require_boxes = [&](const Node& cause, const char* what) {
    if (root["mesh"]["type"].text == "voronoi")
      cause.fail(fmt::format("{} not supported with mesh.type voronoi", what));
    require_band(cause, what);
  };
  if (result.bodies.back().is_obstacle) require_boxes(root["obstacles"], "obstacles are");
  if (result.bodies.front().material.can_fail() && root["mesh"]["type"].text != "voronoi")
    require_band(material_node(root, 0), "spall_strength and damage, which null removes, are");
  if (const Node* side = rigid_side(root["boundaries"], result.domain))
    require_boxes(*side, "a rigid wall is");
  if (given != nullptr && result.bodies.front().material.is_gas())
    require_band(*given, "the surface of a gas is");
  if (asks_implicit_acoustics(root)) require_boxes(root["time"]["acoustics"], "implicit acoustics are");
  return surface;
}

void require_separate_pieces(const Node& root, const Node& pair, const Body& body, const Case& result) {
  if (!result.is_solid(body.material)) pair.fail("names a fluid twice, whose pieces merge where they meet");
  if (!body.material.surface.is_sharp() || !root["scheme"]["limiter"].flag())
    pair.fail("names one solid twice, which needs a sharp surface and the limiter");
}

void build_contacts(const Node& root, Case& result) {
  const int count = static_cast<int>(result.bodies.size());
  result.contacts = model::Contacts(count);
  const auto is_viscous = [&](int body) { return result.is_fluid(result.bodies[body].material); };
  for (int k = 0; k < count * count; ++k)
    result.contacts[k / count][k % count].is_bonded = is_viscous(k / count) || is_viscous(k % count);
  for (int k = result.material_count(); k < count; ++k) {
    const Node& obstacle = root["obstacles"][result.bodies[k].name];
    const Node* friction = obstacle.find("friction");
    const model::Contact law{obstacle["type"].text == "no_slip", friction != nullptr ? friction->number() : 0,
                             obstacle["type"].text == "wall"};
    for (int other = 0; other < count; ++other) result.contacts[k][other] = result.contacts[other][k] = law;
  }
  const Node* list = root.find("contact");
  if (list == nullptr) return;
  std::vector<std::vector<const Node*>> given(count, std::vector<const Node*>(count));
  for (const Node& entry : list->items) {
    const Node& pair = entry["between"];
    const int a = body_named(pair.items[0], result), b = body_named(pair.items[1], result);
    if (a == b && entry["type"].text != "bonded")
      require_separate_pieces(root, pair, result.bodies[a], result);
    if (given[a][b] != nullptr) {
      entry.fail(fmt::format("the contact between {} and {} is given twice; it is also at {}",
                             result.bodies[a].name, result.bodies[b].name, given[a][b]->place.text()));
    }
    given[a][b] = given[b][a] = &entry;
    if (entry["type"].text == "usual") continue;
    const Node* coefficient = entry.find("coefficient");
    result.contacts[a][b] = result.contacts[b][a] = {entry["type"].text == "bonded",
                                                     coefficient != nullptr ? coefficient->number() : 0};
  }
}

}  // namespace

std::string column_name(const Node& entry) {
  const auto is_safe = [](char c) { return is_name_character(c) || c == '-'; };
  if (entry.key.empty() || entry.key.size() > limit::name_length || !std::ranges::all_of(entry.key, is_safe))
    entry.fail(fmt::format("this names columns, so use up to {} letters (a to z), digits, '_' and '-'",
                           limit::name_length));
  return entry.key;
}

int body_named(const Node& name, const Case& result) {
  const auto found = std::ranges::find(result.bodies, name.text, &Body::name);
  if (found == result.bodies.end() || found->is_obstacle) {
    name.fail(fmt::format("unknown material '{}'; {}", excerpt(name.text),
                          suggestion(name.text, body_names(result))));
  }
  return static_cast<int>(found - result.bodies.begin());
}

const Node& material_node(const Node& root, int body) {
  const Node* lone = root.find("material");
  return lone != nullptr ? *lone : root["materials"].items[body];
}

void build_bodies(const Node& root, Case& result) {
  list_bodies(root, result);
  if (const Node* obstacles = root.find("obstacles")) list_obstacles(*obstacles, result);
  result.has_void = root.find("free_surface") != nullptr;
  const model::FreeSurface surface = build_surface(root, result);
  for (Body& body : result.bodies) body.material.surface = surface;
  result.material = result.bodies.front().material;
  build_contacts(root, result);
}

void find_joints(Case& result) {
  const auto may_join = [&](int a, int b) {
    return a != b && result.contacts[a][b].is_bonded && result.is_solid(result.bodies[a].material) &&
           result.is_solid(result.bodies[b].material);
  };
  const int count = result.material_count();
  bool has_any = false;
  for (int k = 0; k < count * count; ++k) has_any = has_any || may_join(k / count, k % count);
  if (!has_any) return;
  const auto body_in = [&](int region) { return region < 0 ? count : result.initial[region].state.body; };
  std::vector<bool> is_seen(count + 1);
  for (const auto& [regions, point] : find_meetings(result, Nearness::close))
    is_seen[body_in(regions.first)] = true;
  // A body that lies between the points of the search is more likely a coat or a rod than a missile.
  for (int a = 0; a < count; ++a) {
    for (int b = 0; b < count; ++b)
      result.contacts[a][b].is_joint = may_join(a, b) && !(is_seen[a] && is_seen[b]);
  }
  for (const auto& [regions, point] : find_meetings(result, Nearness::touching)) {
    const int a = body_in(regions.first), b = body_in(regions.second);
    if (a < count && b < count) result.contacts[a][b].is_joint = may_join(a, b);
  }
}

int body_of(const Node& state, const Case& result) {
  if (const Node* name = state.find("material")) return body_named(*name, result);
  if (result.material_count() > 1)
    state.child("material").fail("is missing; it must be one of " + joined(body_names(result)));
  return 0;
}

void refuse_unused_bodies(const Node& root, const Case& result) {
  model::PerEntry<bool> is_used{};
  for (const Region& region : result.initial) is_used[region.state.body] = true;
  for (const Boundary& side : result.boundaries) is_used[side.state.body] |= side.gives_material();
  for (int body = 0; body < result.material_count(); ++body) {
    if (!is_used[body])
      material_node(root, body).fail("is unused: no initial region and no side has this material");
  }
}

}  // namespace panta::config

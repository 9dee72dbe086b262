#include "panta/solver/bodies.hpp"

#include <fmt/format.h>

#include "panta/core/error.hpp"
#include "panta/initial/grains.hpp"
#include "panta/solver/system.hpp"

namespace panta::solver {
namespace {

constexpr int most_grains = 1000;

config::Case view_of_grain(const config::Case& setup, int material,
                           const std::shared_ptr<const initial::Grains>& grains, int grain) {
  config::Case view = setup.seen_by(material);
  view.grain = grain;
  if (grains == nullptr) return view;
  view.bounds = grains->bounds(grain);
  if (grains->count() > 1)
    view.is_other_grain = [grains, grain](const Vec3& position) {
      return grains->grain_at(position) != grain;
    };
  return view;
}

/// The new parts keep the joints of the whole, and the one between them is joined to both of the others.
void join_parts(std::deque<config::Case>& views, int material, int whole, int second) {
  const int between = second + 1;
  const auto joints_of = [&](int grain) -> std::vector<int>& {
    return std::ranges::find_if(
               views, [&](const config::Case& view) { return view.body == material && view.grain == grain; })
        ->joined_grains;
  };
  const auto join = [&](int a, int b) {
    joints_of(a).push_back(b);
    joints_of(b).push_back(a);
  };
  for (const int other : std::vector(joints_of(whole))) {
    join(second, other);
    join(between, other);
  }
  join(between, whole);
  join(between, second);
}

}  // namespace

void add_parts(std::deque<config::Case>& views, int divided) {
  const int material = views[divided].body,
            second = static_cast<int>(std::ranges::count(views, material, &config::Case::body));
  for (const int grain : {second, second + 1}) {
    config::Case& view = views.emplace_back(views[divided]);
    view.grain = grain;
    view.number = static_cast<int>(views.size()) - 1;
    view.joined_grains.clear();
  }
  join_parts(views, material, views[divided].grain, second);
  for (config::Case& view : views) view.has_interfaces = true;
}

std::deque<config::Case> views_of_bodies(const config::Case& setup) {
  const int materials = setup.material_count();
  std::deque<config::Case> views;
  std::vector<std::shared_ptr<const initial::Grains>> grains(materials);
  int count = 0;
  for (int k = 0; k < materials; ++k) {
    if (materials > 2 || initial::may_have_grains(setup, k))
      grains[k] = std::make_shared<initial::Grains>(setup, k);
    count += grains[k] != nullptr ? grains[k]->count() : 1;
    if (count > most_grains) {
      throw input_error(fmt::format(
          "{0}: {1} has {2} separate pieces, and a case can have {3} in all. With "
          "'contact: [{{between: [{1}, {1}], type: bonded}}]' they count as one, and weld where they meet",
          setup.initial_origin, setup.bodies[k].name, grains[k] != nullptr ? grains[k]->count() : 1,
          most_grains));
    }
    views.push_back(view_of_grain(setup, k, grains[k], 0));
  }
  for (int k = 0; k < materials; ++k) {
    for (int grain = 1; grains[k] != nullptr && grain < grains[k]->count(); ++grain)
      views.push_back(view_of_grain(setup, k, grains[k], grain));
    if (grains[k] == nullptr) continue;
    int second = grains[k]->count() - 2 * static_cast<int>(grains[k]->divided().size());
    for (const int whole : grains[k]->divided())
      join_parts(views, k, whole, std::exchange(second, second + 2));
  }
  views.front().bounds = {};  // so that it finds the faults of the regions everywhere
  for (int k = 0; k < count; ++k) {
    views[k].number = k;
    views[k].has_interfaces = count > 1;
  }
  return views;
}

std::string table_of(int body, const std::string& name) {
  return body == 0 ? name : fmt::format("body_{}/{}", body, name);
}

std::string table_of(const config::Case& view, const std::string& name) {
  return table_of(view.body, view.grain == 0 ? name : fmt::format("grain_{}/{}", view.grain, name));
}

std::string describe_bodies(const std::deque<config::Case>& views) {
  const config::Case& setup = views.front();
  std::string text;
  for (int k = 0; k < setup.material_count(); ++k) {
    text += (setup.bodies.size() > 1 ? "; " + setup.bodies[k].name + ": " : ", ") +
            describe(reduced_variables(views[k]));
    const bool is_divided = std::ranges::any_of(
        views, [&](const config::Case& view) { return view.body == k && !view.joined_grains.empty(); });
    if (const auto grains = std::ranges::count(views, k, &config::Case::body); grains > 1)
      text += fmt::format(" in {} {}", grains, is_divided ? "parts" : "pieces");
  }
  return text;
}

void Accounts::save(const parallel::Communicator& ranks, io::CheckpointWriter& checkpoint) const {
  for (int k = 0; k < std::ssize(resets); ++k) {
    resets[k].save(ranks, table_of(k, prefix_ + "/void"), checkpoint);
    if (setup_.has_loads()) supplied[k].save(ranks, table_of(k, prefix_ + "/supplied"), checkpoint);
  }
}

void Accounts::load(const io::CheckpointReader& checkpoint) {
  for (int k = 0; k < std::ssize(resets); ++k) {
    resets[k].load(table_of(k, prefix_ + "/void"), checkpoint);
    if (const std::string table = table_of(k, prefix_ + "/supplied"); checkpoint.has(table))
      supplied[k].load(table, checkpoint);
  }
}

void Accounts::enter(int material, const model::VariableSet& set, const Integrals& integrals,
                     Totals& totals) const {
  const BodyTotals& own = totals.bodies[material] = {integrals[0],
                                                     {integrals[1], integrals[2], integrals[3]},
                                                     integrals[5],
                                                     resets[material].added[model::VariableSet::mass()]};
  totals.mass += own.mass;
  for (int i = 0; i < 3; ++i) totals.momentum[i] += own.momentum[i];
  totals.energy += integrals[4];
  totals.kinetic_energy += own.kinetic_energy;
  resets[material].enter_in(set, totals);
  supplied[material].enter_as_supplied(set, totals);
}

}  // namespace panta::solver

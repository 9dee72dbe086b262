// The keys of what a run writes.
#include <algorithm>

#include "panta/model/further_fields.hpp"
#include "schema/schema.hpp"

namespace panta::config {

using namespace key;

/// "density", "velocity_x", …
std::vector<Key> field_columns() {
  std::vector<Key> options;
  options.reserve(model::named_field_count);
  for (int index = 0; index < model::named_field_count; ++index)
    options.push_back(option(model::field_name(index), ""));
  return options;
}

namespace {

/// With the components of the further fields.
std::vector<Key> all_columns() {
  std::vector<Key> options = field_columns();
  for (const model::FieldGroup& group : model::further_groups) {
    for (int k = 0; k < group.size; ++k) options.push_back(option(model::component_name(group, k), ""));
  }
  return options;
}

Key snapshot_fields() {
  Words groups;
  std::vector<Key> options = all_columns();
  for (const model::FieldGroup& group : model::further_groups) {
    if (group.size > 1) options.push_back(option(std::string(group.name), ""));
  }
  for (const model::FieldGroup& group : model::field_groups) {
    if (group.first < model::common_field_count) groups.emplace_back(group.name);
    if (group.size > 1) options.insert(options.begin(), option(groups.back(), ""));
  }
  return list_of(
             choice("fields",
                    "The arrays of a snapshot. A component, such as `velocity_x`, selects its whole array. "
                    "It always has those that only some cases have, such as `alpha_<name>` and "
                    "`plastic_strain`. A further field, such as `vorticity`, is also added to probes, "
                    "tracers and lines.",
                    std::move(options))
                 .or_field_of_body())
      .by_default("[" + joined(groups) + "]");
}

Key tracers() {
  const Key many = section(
      "tracers", "A line or a grid of tracers, in one file.",
      {vector_of(number("from", "The first point.")), vector_of(number("to", "The last point.")),
       vector_of(integer("points",
                         "One count for a line; or one for each direction, for a grid between those corners.")
                     .between(1, 1e5))});
  return names_for(vector_of(number("tracers",
                                    "Points that move with their body, and are written with the history."))
                       .or_else(many))
      .optional("none");
}

Key integrals() {
  const Key over_area = section(
      "integrals", "An integral over an area.",
      {formula(
           "of",
           "May also use `normal_x`, `normal_y` and `normal_z`, which point out of the domain or the body.")
           .of_fields(),
       text("over",
            "A side, such as `x_upper`; or the name of a material or an obstacle, for its surface.")});
  return names_for(formula("integrals",
                           "Columns of the history: formulas of the fields, integrated over the material.")
                       .of_fields()
                       .or_else(over_area))
      .optional("none");
}

}  // namespace

Key exact_keys() {
  return names_for(formula("exact",
                           "The exact solution of any field, such as `density` or `stress_xy`. The summary "
                           "reports the errors."))
      .or_one_of(all_columns())
      .or_field_of_body()
      .by_default("{}");
}

Key output_keys() {
  const Key line =
      section("lines", "Lines along which all fields are written at each output time.",
              {vector_of(number("from", "The first point.")), vector_of(number("to", "The last point.")),
               integer("points", "The number of evenly spaced points, ends included.")
                   .between(2, 1e6)
                   .by_default("101")});
  return section(
             "output", "What is written, and when.",
             {number("every", "The simulated time between outputs.").above(0).optional("start and end only"),
              list_of(number("times", "Further output times.").at_least(0)).optional("none"),
              boolean("snapshots", "Write the whole solution at each output time.").by_default("true"),
              names_for(formula("derived", "Further fields: formulas of the others, and of x, y, z and t.")
                            .of_fields())
                  .optional("none"),
              list_of(
                  text("peaks",
                       "Fields whose greatest value so far the material carries along, as `peak_<field>`."))
                  .optional("none"),
              list_of(text("means", "Fields whose mean in time at each place is `mean_<field>`."))
                  .optional("none"),
              number("means_from", "The time at which those means begin.").at_least(0).optional("0"),
              snapshot_fields(),
              number("history_every",
                     "The simulated time between rows of the history, the probes and the tracers.")
                  .above(0)
                  .optional("every step"),
              integrals(),
              list_of(
                  text("surfaces", "Materials and obstacles whose surfaces are written at each output time."))
                  .optional("none"),
              boolean("fragments", "Write the connected pieces of the materials at each output time.")
                  .optional("`false`"),
              names_for(
                  vector_of(number("probes", "Points at which all fields are written with the history.")))
                  .by_default("{}"),
              names_for(line).by_default("{}"), tracers()})
      .by_default("{}");
}

Key checkpoint_keys() {
  return section(
             "checkpoint", "When the whole state is saved for a restart. The end of a run always saves it.",
             {number("every", "The simulated time between checkpoints.").above(0).optional("none"),
              duration("every_wall", "The wall-clock time between checkpoints.").by_default("\"00:30:00\""),
              integer("keep", "How many of the newest checkpoints stay on disk.")
                  .between(1, 1e9)
                  .by_default("2")})
      .by_default("{}");
}

}  // namespace panta::config

#include "panta/app/run_state.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <sstream>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace panta::app {
namespace {

constexpr const char* output_table = "run/output_times";

/// Calls `visit(name of the table, value)` for each counter.
template <class State, class Visit>
void for_each_counter(State& state, const Visit& visit) {
  visit("run/time", state.time);
  visit("run/step", state.step);
  visit("run/dt", state.dt);
  visit("run/retries", state.retries);
  visit("run/longest_dt", state.longest_dt);
  visit("run/repeated_steps", state.repeated_steps);
  visit("run/dof_updates", state.dof_updates);
  visit("run/first_order", state.first_order);
  visit("run/flattened", state.flattened);
  visit("run/troubled_fractions", state.troubled_fractions);
}

/// The same for those that older checkpoints lack.
template <class State, class Visit>
void for_each_optional_counter(State& state, const Visit& visit) {
  visit("run/at_tensile_limit", state.at_tensile_limit);
  visit("run/braked_steps", state.braked_steps);
}

std::string table_of(const TotalEntry& entry) {
  return std::string("run/initial_totals/").append(entry.name);
}

constexpr const char *tracer_table = "run/tracers", *tracer_names = "run/tracer_names";
constexpr int tracer_columns = 9;
using TracerRow = std::array<double, tracer_columns>;

TracerRow row_of(const Tracer& tracer) {
  const Vec3 &start = tracer.start, &at = tracer.position;
  return {start[0],
          start[1],
          start[2],
          at[0],
          at[1],
          at[2],
          1. * tracer.body,
          tracer.has_left ? 1. : 0.,
          static_cast<double>(tracer.first_step)};
}

Tracer tracer_of(const std::string& name, const TracerRow& row) {
  return {name,        {row[0], row[1], row[2]},         {row[3], row[4], row[5]}, static_cast<int>(row[6]),
          row[7] != 0, static_cast<std::int64_t>(row[8])};
}

/// Sorted by name, so that their order in the case does not show.
void save_tracers(std::vector<Tracer> tracers, io::CheckpointWriter& checkpoint, bool is_root) {
  std::ranges::sort(tracers, {}, &Tracer::name);
  std::string names;
  for (const Tracer& tracer : tracers) names.append(tracer.name).append("\n");
  checkpoint.write_text(tracer_names, names);
  checkpoint.write_rows(
      tracer_table, is_root ? std::ssize(tracers) : 0, tracer_columns,
      [&](std::int64_t i, std::span<double> row) { std::ranges::copy(row_of(tracers[i]), row.begin()); });
}

std::map<std::string, TracerRow> read_tracers(const io::CheckpointReader& checkpoint,
                                              const std::vector<Tracer>& wanted) {
  std::map<std::string, TracerRow> rows;
  if (checkpoint.has(tracer_names)) {
    const auto values =
        checkpoint.read_rows<double>(tracer_table, 0, checkpoint.rows(tracer_table), tracer_columns);
    std::istringstream names(checkpoint.read_text(tracer_names));
    std::string name;
    for (std::size_t first = 0; first < values.size() && names >> name; first += tracer_columns)
      std::copy_n(&values[first], tracer_columns, rows[name].begin());
  }
  if (!rows.empty()) return rows;
  // Formats 1 and 2 have a table for each, without the last column.
  for (const Tracer& tracer : wanted) {
    if (const std::string table = tracer_table + ("/" + tracer.name); checkpoint.has(table))
      std::ranges::copy(checkpoint.read_rows<double>(table, 0, 1, tracer_columns - 1),
                        rows[tracer.name].begin());
  }
  return rows;
}

void load_tracers(const io::CheckpointReader& checkpoint, RunState& state) {
  const std::map<std::string, TracerRow> rows = read_tracers(checkpoint, state.tracers);
  for (Tracer& tracer : state.tracers) {
    tracer.first_step = state.step;
    if (!rows.contains(tracer.name)) continue;
    if (const Tracer saved = tracer_of(tracer.name, rows.at(tracer.name)); saved.start == tracer.start)
      tracer = saved;
  }
}

}  // namespace

void RunState::count_step(double new_time, double step_dt, int step_retries, const solver::Census& census) {
  time = new_time;
  ++step;
  dt = step_dt;
  retries = step_retries;
  longest_dt = std::max(longest_dt, dt);
  repeated_steps += retries;
  dof_updates += census.dof_updates;
  first_order += census.first_order;
  flattened += census.flattened;
  at_tensile_limit += census.at_tensile_limit;
  braked_steps += census.was_braked ? 1 : 0;
  troubled_fractions += static_cast<double>(census.troubled) / static_cast<double>(census.cells);
}

std::string text_of(const Vec3& point) {
  std::vector<double> coordinates{point[0] + 0., point[1] + 0., point[2] + 0.};  // −0 is the same place
  while (coordinates.size() > 1 && coordinates.back() == 0) coordinates.pop_back();
  return fmt::format("{}", fmt::join(coordinates, ","));
}

std::string place_of(const config::Tracers& tracers) {
  if (tracers.counts.empty()) return text_of(tracers.points.front());
  return fmt::format("{}_to_{}_in_{}", text_of(tracers.points.front()), text_of(tracers.points.back()),
                     fmt::join(tracers.counts, "x"));
}

void save_run_state(const RunState& state, const config::Output& output, io::CheckpointWriter& checkpoint,
                    bool is_root) {
  const auto save = [&]<class T>(const std::string& name, const T& value) {
    checkpoint.write_rows<T>(name, {&value, is_root ? 1U : 0U}, 1);
  };
  for_each_counter(state, save);
  for_each_optional_counter(state, save);
  for (const TotalEntry& entry : total_entries) save(table_of(entry), entry.of(state.initial_totals));
  checkpoint.write_rows<double>(output_table,
                                {state.output_times.data(), is_root ? state.output_times.size() : 0}, 1);
  if (!state.tracers.empty()) save_tracers(state.tracers, checkpoint, is_root);
  state.means.save(output, checkpoint, is_root);
}

RunState initial_run_state(const config::Output& output) {
  RunState state;
  for (const config::Tracers& tracers : output.tracers) {
    const std::string place = place_of(tracers);
    for (std::size_t i = 0; i < tracers.points.size(); ++i)
      state.tracers.push_back(
          {tracers.counts.empty() ? tracers.name : fmt::format("{}#{}@{}", tracers.name, i, place),
           tracers.points[i], tracers.points[i]});
  }
  return state;
}

RunState load_run_state(const io::CheckpointReader& checkpoint, const config::Output& output) {
  const auto load = [&]<class T>(const std::string& name, T& value) {
    value = checkpoint.read_rows<T>(name, 0, 1, 1).front();
  };
  RunState state = initial_run_state(output);
  for_each_counter(state, load);
  load_tracers(checkpoint, state);
  state.means.load(output, checkpoint);
  for_each_optional_counter(state, [&](const std::string& name, std::int64_t& value) {
    if (checkpoint.has(name)) load(name, value);
  });
  for (const TotalEntry& entry : total_entries) {
    // A checkpoint may be older than the entry.
    entry.in(state.initial_totals) = std::numeric_limits<double>::quiet_NaN();
    if (checkpoint.has(table_of(entry))) load(table_of(entry), entry.in(state.initial_totals));
  }
  state.output_times = checkpoint.read_rows<double>(output_table, 0, checkpoint.rows(output_table), 1);
  return state;
}

}  // namespace panta::app

#include "panta/app/logs.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "panta/diagnostics/field_values.hpp"
#include "panta/diagnostics/floored_totals.hpp"
#include "panta/diagnostics/integrals.hpp"

namespace panta::app {
namespace {

/// The summary has none of these.
constexpr auto supplied_entries = std::to_array<TotalEntry>({
    {"supplied_mass", "", [](solver::Totals& t) -> double& { return t.supplied_mass; }},
    {"supplied_momentum_x", "", [](solver::Totals& t) -> double& { return t.supplied_momentum[0]; }},
    {"supplied_momentum_y", "", [](solver::Totals& t) -> double& { return t.supplied_momentum[1]; }},
    {"supplied_momentum_z", "", [](solver::Totals& t) -> double& { return t.supplied_momentum[2]; }},
    {"supplied_energy", "", [](solver::Totals& t) -> double& { return t.supplied_energy; }},
});

/// What a row of the history has beside the state of the run.
struct Measures {
  solver::Totals totals;
  solver::Census census;
  std::vector<diagnostics::BodyMoments> moments;  ///< of named bodies
  std::vector<double> integrals;
};

template <class Column>
void vector_columns(const std::string& quantity, const std::string& owner, const Vec3& value,
                    const Column& column) {
  for (int i = 0; i < 3; ++i) column(fmt::format("{}_{}_{}", quantity, "xyz"[i], owner), value[i]);
}

template <class Column>
void for_each_column_of_bodies(const config::Case& setup, const Measures& measures, const Column& column) {
  const solver::Totals& totals = measures.totals;
  const int named = setup.names_bodies ? setup.material_count() : 0;
  for (int k = 0; k < named; ++k) {
    const solver::BodyTotals& body = totals.bodies[k];
    const std::string& name = setup.bodies[k].name;
    column("mass_" + name, body.mass);
    vector_columns("momentum", name, body.momentum, column);
    column("kinetic_energy_" + name, body.kinetic_energy);
    column("void_mass_" + name, body.void_mass);
  }
  for (int k = setup.material_count(); k < std::ssize(setup.bodies); ++k)
    vector_columns("force", setup.bodies[k].name, totals.bodies[k].force, column);
  for (int k = 0; k < named; ++k) {
    const diagnostics::BodyMoments& body = measures.moments[k];
    const std::string& name = setup.bodies[k].name;
    vector_columns("centroid", name, body.centroid, column);
    vector_columns("angular_momentum", name, body.angular_momentum, column);
    column("internal_energy_" + name, body.internal_energy);
    if (setup.bodies[k].material.work_scalar >= 0) column("plastic_work_" + name, body.plastic_work);
  }
  for (std::size_t k = 0; k < setup.output.pairs.size(); ++k) {
    const auto [first, second] = setup.output.pairs[k];
    vector_columns("force", setup.bodies[first].name + "_on_" + setup.bodies[second].name,
                   totals.contact_forces[k], column);
  }
  for (int k = setup.material_count(); k < std::ssize(setup.bodies); ++k)
    vector_columns("torque", setup.bodies[k].name, totals.bodies[k].torque, column);
}

/// Calls `column(name, value)` for each column of the history. A new column needs one line here.
template <class Column>
void for_each_column(const config::Case& setup, const RunState& state, const Measures& measures,
                     const Column& column) {
  const solver::Totals& totals = measures.totals;
  const solver::Census& census = measures.census;
  column("time", state.time);
  column("step", state.step);
  column("dt", state.dt);
  for (const TotalEntry& entry : total_entries) column(entry.name, entry.of(totals));
  column("cells", census.cells);
  column("dof", census.dof);
  column("troubled", census.troubled);
  column("first_order", census.first_order);
  column("flattened", census.flattened);
  column("retries", state.retries);
  if (setup.has_loads()) {
    for (const TotalEntry& entry : supplied_entries) column(entry.name, entry.of(totals));
  }
  for_each_column_of_bodies(setup, measures, column);
  if (setup.surface_tension) column("surface_energy", measures.totals.surface_energy);
  for (std::size_t k = 0; k < measures.integrals.size(); ++k)
    column(setup.output.integrals[k].of.name, measures.integrals[k]);
}

/// Calls `visit(entry, index)` for each of a history's columns that holds a total.
template <class Visit>
void for_each_total(const std::vector<std::string>& columns, const Visit& visit) {
  for (const auto entries :
       {std::span<const TotalEntry>(total_entries), std::span<const TotalEntry>(supplied_entries)}) {
    for (const TotalEntry& entry : entries) {
      const auto column = std::ranges::find(columns, entry.name);
      if (column != columns.end()) visit(entry, column - columns.begin());
    }
  }
}

}  // namespace

std::vector<std::string> history_columns(const config::Case& setup) {
  Measures blank{{},
                 {},
                 std::vector<diagnostics::BodyMoments>(setup.material_count()),
                 std::vector<double>(setup.output.integrals.size())};
  blank.totals.contact_forces.resize(setup.output.pairs.size());
  std::vector<std::string> names;
  for_each_column(setup, {}, blank, [&](std::string_view name, auto /*value*/) { names.emplace_back(name); });
  for (const config::Integral& integral : setup.output.integrals) {
    if (std::ranges::count(names, integral.of.name) > 1)
      throw input_error(
          fmt::format("output.integrals.{}: the history has such a column already; choose another name",
                      integral.of.name));
  }
  return names;
}

// The rows themselves tell whether this is still to do, since a job may be killed before its next checkpoint.
void remove_floor_from_history(const Job& job, double time, const solver::Totals& actual) {
  const std::filesystem::path path = job.folder.history();
  if (!std::filesystem::exists(path) || !io::truncate_log(path, time)) return;
  io::CsvTable history = io::read_csv(path);
  const auto totals_in = [&](const std::vector<double>& row) {
    solver::Totals totals;
    for_each_total(history.columns, [&](const TotalEntry& entry, auto i) { entry.in(totals) = row[i]; });
    return totals;
  };
  if (!diagnostics::shows_floor(totals_in(history.rows.back()), actual, job.setup)) return;
  io::CsvFile file(path, history.columns);
  for (std::vector<double>& row : history.rows) {
    const solver::Totals totals = diagnostics::without_floor(totals_in(row), job.setup);
    for_each_total(history.columns, [&](const TotalEntry& entry, auto i) { row[i] = entry.of(totals); });
    file.append(row);
  }
  file.commit();
}

std::vector<std::string> field_columns(const config::Case& setup, std::vector<std::string> leading) {
  for (config::Field& field : setup.fields()) leading.push_back(std::move(field.name));
  return leading;
}

Logs::Logs(const Job& job, double time)
    : job_(job), samples_(job.setup.output.probes.size()), fields_(job.setup.fields()) {
  for (const config::Probe& probe : job.setup.output.probes) positions_.push_back(probe.position);
  job.ranks.on_root([&] {
    files_.emplace_back(job.folder.history(), history_columns(job.setup), time);
    for (const config::Probe& probe : job.setup.output.probes) {
      files_.emplace_back(job.folder.probe(probe.name), field_columns(job.setup, {"time"}), time);
    }
    for (const config::Tracers& tracers : job.setup.output.tracers) {
      std::vector<std::string> leading{"time", "x", "y", "z"};
      if (!tracers.counts.empty()) leading.insert(leading.begin() + 1, "index");
      files_.emplace_back(job.folder.tracer(tracers.name), field_columns(job.setup, leading), time);
    }
  });
}

void Logs::record(const RunState& state, const solver::Solver& solver,
                  std::span<const solver::Sample> at_tracers) {
  const config::Case& setup = job_.setup;
  take_totals(solver);
  Measures measures{
      totals_, solver.census(), {}, diagnostics::find_integrals(setup, solver, job_.ranks, state.time)};
  if (setup.names_bodies)
    measures.moments = diagnostics::find_body_moments(setup, solver, job_.ranks, totals_);
  if (!positions_.empty()) solver.sample(positions_, samples_);
  if (!job_.ranks.is_root()) return;

  row_.clear();
  for_each_column(setup, state, measures,
                  [&](std::string_view /*name*/, auto value) { row_.push_back(static_cast<double>(value)); });
  files_.front().append(row_);
  append_probes(state);
  append_tracers(state, at_tracers);
}

void Logs::append_probes(const RunState& state) {
  const std::vector<double> values =
      diagnostics::read_fields(job_.setup, state.means, fields_, positions_, samples_, state.time);
  for (std::size_t probe = 0; probe < positions_.size(); ++probe) {
    row_.assign(1, state.time);
    std::copy_n(&values[probe * fields_.size()], fields_.size(), std::back_inserter(row_));
    files_[1 + probe].append(row_);
  }
}

void Logs::append_tracers(const RunState& state, std::span<const solver::Sample> samples) {
  std::vector<Vec3> points(state.tracers.size());
  std::ranges::transform(state.tracers, points.begin(), &Tracer::position);
  const std::vector<double> values =
      diagnostics::read_fields(job_.setup, state.means, fields_, points, samples, state.time);
  std::size_t file = 1 + positions_.size(), i = 0;
  for (const config::Tracers& given : job_.setup.output.tracers) {
    const bool has_index = !given.counts.empty();
    row_.clear();
    for (int index = 0; index < std::ssize(given.points); ++index, ++i) {
      if (state.tracers[i].has_left) continue;
      row_.push_back(state.time);
      if (has_index) row_.push_back(index);
      row_.insert(row_.end(), points[i].begin(), points[i].end());
      std::copy_n(&values[i * fields_.size()], fields_.size(), std::back_inserter(row_));
    }
    files_[file++].append_rows(row_, (has_index ? 5 : 4) + fields_.size());
  }
}

void Logs::flush() {
  job_.ranks.on_root([&] {
    for (io::CsvLog& file : files_) file.flush();
  });
}

void Logs::sync_on_root() {
  for (io::CsvLog& file : files_) file.sync();
}

}  // namespace panta::app

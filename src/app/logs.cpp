#include "panta/app/logs.hpp"

namespace panta::app {
namespace {

/// Calls `column(name, value)` for each column of the history. A new column needs one line here.
template <class Column>
void for_each_column(const RunState& state, const solver::Totals& totals, const solver::Census& census,
                     const Column& column) {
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
}

std::vector<std::string> history_columns() {
  std::vector<std::string> names;
  for_each_column({}, {}, {}, [&](std::string_view name, auto /*value*/) { names.emplace_back(name); });
  return names;
}

}  // namespace

std::vector<std::string> field_columns(std::vector<std::string> leading) {
  for (int field = 0; field < model::field_count; ++field) leading.push_back(model::field_name(field));
  return leading;
}

Logs::Logs(const Job& job, double time) : job_(job), samples_(job.setup.output.probes.size()) {
  for (const config::Probe& probe : job.setup.output.probes) positions_.push_back(probe.position);
  job.ranks.on_root([&] {
    files_.emplace_back(job.folder.history(), history_columns(), time);
    for (const config::Probe& probe : job.setup.output.probes) {
      files_.emplace_back(job.folder.probe(probe.name), field_columns({"time"}), time);
    }
  });
}

void Logs::record(const RunState& state, const solver::Solver& solver) {
  totals_ = solver.totals();
  if (!positions_.empty()) solver.sample(positions_, samples_);
  if (!job_.ranks.is_root()) return;

  row_.clear();
  for_each_column(state, totals_, solver.census(),
                  [&](std::string_view /*name*/, auto value) { row_.push_back(static_cast<double>(value)); });
  files_.front().append(row_);
  for (std::size_t probe = 0; probe < samples_.size(); ++probe) {
    row_.assign(1, state.time);
    row_.insert(row_.end(), samples_[probe].begin(), samples_[probe].end());
    files_[probe + 1].append(row_);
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

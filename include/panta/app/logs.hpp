// The files that get a row at every step, or at every `history_every`: the history, the probes and the
// tracers.
#pragma once

#include <optional>
#include <vector>

#include "panta/app/job.hpp"
#include "panta/app/run_state.hpp"
#include "panta/io/csv.hpp"

namespace panta::app {

/// `leading`, then the names of all fields.
std::vector<std::string> field_columns(const config::Case& setup, std::vector<std::string> leading);

/// Throws an input error if an integral has the name of another column.
std::vector<std::string> history_columns(const config::Case& setup);

/// Gives the true totals to the rows of a history that were written with those of
/// diagnostics/floored_totals.hpp. `actual` are those of the state at `time`, from which the run goes on. For
/// the root alone.
void remove_floor_from_history(const Job& job, double time, const solver::Totals& actual);

/// Collective, unless marked otherwise.
class Logs {
 public:
  /// Continues the folder's files from `time`, or begins them.
  Logs(const Job& job, double time);

  void record(const RunState& state, const solver::Solver& solver,
              std::span<const solver::Sample> at_tracers);
  void flush();
  /// Returns when all rows are on the disk. Not collective.
  void sync_on_root();

  /// For a state that gets no row.
  void take_totals(const solver::Solver& solver) { totals_ = solver.totals(); }
  /// As last recorded or taken. Not collective.
  const solver::Totals& totals() const { return totals_; }

 private:
  /// Both are for the root alone.
  void append_probes(const RunState& state);
  void append_tracers(const RunState& state, std::span<const solver::Sample> samples);

  const Job& job_;
  solver::Totals totals_;
  std::vector<Vec3> positions_;
  std::vector<solver::Sample> samples_;
  std::vector<config::Field> fields_;  ///< of a sample
  std::vector<double> row_;
  std::vector<io::CsvLog> files_;  ///< on the root: the history, each probe, each tracer
};

}  // namespace panta::app

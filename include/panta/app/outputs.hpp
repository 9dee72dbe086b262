// The files that are written at each output time: lines, surfaces, fragments and snapshots.
#pragma once

#include <vector>

#include "panta/app/job.hpp"
#include "panta/app/run_state.hpp"
#include "panta/io/snapshot.hpp"

namespace panta::app {

/// The arrays of a snapshot that a solver gives. Their names point into `scalars`, which this fills.
std::vector<model::FieldGroup> solver_arrays(const config::Case& setup, std::vector<config::Field>& scalars);

/// Collective.
class Outputs {
 public:
  /// Makes the series list those of the state's snapshots that are in the folder.
  Outputs(const Job& job, const RunState& state);

  /// Writes the last of the state's output times, which must be the present.
  void write(const RunState& state, const solver::Solver& solver);

 private:
  void write_line(const config::Line& line, std::int64_t index, const RunState& state,
                  const solver::Solver& solver) const;
  void write_surface(int body, std::int64_t index, double time, const solver::Solver& solver) const;
  void write_fragments(std::int64_t index, const solver::Solver& solver) const;
  void write_snapshot(std::int64_t index, const RunState& state, const solver::Solver& solver);
  /// For the root alone.
  void add_to_series(const io::SeriesEntry& entry);

  const Job& job_;
  std::vector<io::SeriesEntry> series_;  ///< on the root
};

}  // namespace panta::app

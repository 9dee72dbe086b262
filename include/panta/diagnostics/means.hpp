// The means of fields in time, at fixed places.
//
// Cells may move, refine or divide, so the means have a lattice of their own: the centres of the parts in
// which a snapshot draws the base grid. Between its points they are linear.
#pragma once

#include "panta/solver/solver.hpp"

namespace panta::diagnostics {

/// The same on every rank.
class Means {
 public:
  /// Adds the time since the last call, by the trapezoidal rule. Collective.
  void advance(const config::Case& setup, const solver::Solver& solver, const parallel::Communicator& ranks,
               double time);
  /// Of one of the output's means; 0 before it has begun.
  double at(const config::Case& setup, int which, const Vec3& position) const;

  /// Both are collective. Means begin anew if the case has changed their list or their start.
  void save(const config::Output& output, io::CheckpointWriter& checkpoint, bool is_root) const;
  void load(const config::Output& output, const io::CheckpointReader& checkpoint);

 private:
  double first_time_ = 0, last_time_ = 0;
  std::vector<double> integrals_, last_values_;  ///< by point, and within that by field
};

}  // namespace panta::diagnostics

// Any field of a case at points or in a snapshot's cells: those that a solver gives, the derived ones and the
// means.
#pragma once

#include "panta/diagnostics/means.hpp"

namespace panta::diagnostics {

/// A row of the fields for each point, from the solver's sample there. Not collective.
std::vector<double> read_fields(const config::Case& setup, const Means& means,
                                std::span<const config::Field> fields, std::span<const Vec3> points,
                                std::span<const solver::Sample> samples, double time);

/// The fields of a snapshot that a solver does not give.
class SnapshotFields {
 public:
  /// `grids` are those of Solver::snapshot.
  SnapshotFields(const config::Case& setup, const Means& means, std::span<const io::Piece> grids);

  /// A derived field or a mean, as Solver::snapshot would give it. Collective.
  std::vector<io::Piece> draw(const config::Field& field, const solver::Solver& solver, double time) const;

 private:
  std::vector<double> evaluate(int place, const io::Piece& inputs, std::span<const model::FieldGroup> places,
                               std::span<const Vec3> centres, double time) const;

  const config::Case& setup_;
  const Means& means_;
  std::vector<std::vector<Vec3>> centres_;  ///< by piece
};

}  // namespace panta::diagnostics

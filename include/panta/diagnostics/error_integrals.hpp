// The norms of the errors against the case's exact fields. They leave out the void and the obstacles.
#pragma once

#include <vector>

#include "panta/config/case.hpp"
#include "panta/parallel/communicator.hpp"
#include "panta/solver/solver.hpp"

namespace panta::diagnostics {

class ErrorIntegrals {
 public:
  ErrorIntegrals(const config::Case& setup, double time)
      : exact_(setup.exact),
        material_count_(setup.material_count()),
        time_(time),
        sums_(2 * exact_.size()),
        largest_(exact_.size()) {}

  /// One point of a quadrature, at which one lane of `fields` holds the solution.
  void add(const Vec3& position, double volume, std::span<const Pack> fields, int index);
  /// Over all ranks. Collective, and the last call.
  std::vector<solver::ErrorNorms> norms(const parallel::Communicator& ranks);

 private:
  const std::vector<config::ExactField>& exact_;
  int material_count_;
  double time_;
  std::vector<parallel::ExactSum> sums_;  ///< ∫|e| and ∫e² of each field
  std::vector<double> largest_;
};

}  // namespace panta::diagnostics

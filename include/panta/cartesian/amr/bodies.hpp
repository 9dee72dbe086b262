// What the solver keeps for each body that it advances.
#pragma once

#include <deque>

#include "panta/cartesian/state/scheme.hpp"
#include "panta/loads/obstacle_motion.hpp"
#include "panta/solver/time_step.hpp"

namespace panta::cartesian {

struct Bodies {
  /// A lone material may have any `variables`.
  Bodies(const config::Case& setup, model::VariableSet variables);

  /// Adds the two further parts of a body that is divided. No scheme moves.
  void add_parts(int body);

  std::deque<config::Case> views;
  std::vector<Scheme> schemes;                     ///< none for the obstacles
  std::optional<loads::ObstacleMotion> obstacles;  ///< with a sharp surface
  std::vector<solver::BoundaryWaves> boundary_waves;
};

}  // namespace panta::cartesian

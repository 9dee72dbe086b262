// The fields that users see where there may be several bodies.
#pragma once

#include "panta/config/case.hpp"
#include "panta/model/physics.hpp"
#include "panta/solver/solver.hpp"

namespace panta::diagnostics {

using Fields = std::array<Pack, solver::most_fields>;

/// The derivatives at a point, along each axis, of αρ, of the three components of αρv, and of α.
struct Gradients {
  static constexpr int size = 5;
  std::array<std::array<Pack, size>, 3> along{};
  Pack radius = Pack(0.);  ///< in curved geometry

  /// The place of each among the variables, or −1.
  static std::array<int, size> variables_in(const model::VariableSet& set) {
    return {0, 1, 2, set.planar ? -1 : 3, set.has_alpha ? set.alpha() : -1};
  }
};

/// Only the places that the case uses.
void clear_fields(const config::Case& setup, Fields& fields);
/// Lets `combine` change them as one run of numbers, as over the ranks.
void combine_samples(std::span<solver::Sample> samples, FunctionRef<void(std::span<double>)> combine);

/// Adds the state of the case's own body to the fields at a point. The first begins them; a later one that is
/// not there may be left out. They become those of the largest body, but `alpha` is of all together.
/// Without `gradients`, the fields that need them are 0.
void add_fields(const config::Case& setup, const model::Physics& physics, const Pack* state, Fields& fields,
                const Gradients* gradients = nullptr);

/// Copies the fields that are those of one body: all but `alpha`, the fractions and the material.
void copy_own_fields(const Mask& chosen, const Fields& source, Fields& target);

/// The same for an obstacle that has no state. It must follow all materials and the obstacles before it.
void add_obstacle(const config::Case& setup, int body, const Pack& fraction, Fields& fields);

}  // namespace panta::diagnostics

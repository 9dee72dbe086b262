// What the case's choice of method fixes for all cells.
#pragma once

#include "panta/basis/matrices.hpp"
#include "panta/model/physics.hpp"
#include "panta/voronoi/cell.hpp"
#include "panta/voronoi/monomials.hpp"

namespace panta::voronoi {

using State = std::array<Pack, model::max_variables>;
using Polynomial = std::array<Pack, most_modes * model::max_variables>;
using Fields = std::array<Pack, model::field_count>;
using Moments = std::array<Pack, mode_count(2 * most_degree)>;

constexpr int mass = model::VariableSet::mass();
constexpr int momentum = model::VariableSet::momentum(0);

struct Scheme {
  explicit Scheme(const config::Case& chosen);

  const config::Case& setup;
  Box box;
  model::VariableSet set;
  std::unique_ptr<const model::Physics> physics;
  int variables;
  int conserved;  ///< mass, momentum and energy come first
  bool is_dg;
  bool is_fluid;
  bool has_bearings;  ///< see bearing.hpp
  int degree;
  int modes;         ///< of the polynomial
  int stored_modes;  ///< 1 for finite volumes
  int parts;         ///< into which the limiter cuts an edge
  double stability_limit;
  basis::Quadrature time_rule;  ///< the nodes of the predictor, and of the faces
  basis::Quadrature edge_rule;  ///< along the faces of a polynomial
  model::Flux flux;
  /// If the case has a low-Mach flux: all that does not depend on the face.
  std::optional<model::LowMach<Pack>> low_mach;
  std::vector<int> watched;  ///< by the limiter's check
  State void_state{};

  const model::FreeSurface& surface() const { return setup.material.surface; }
  /// Whether an entry of a ring is a side of the domain of this type.
  bool is_side(int entry, config::Boundary::Type type) const {
    return entry < 0 && setup.boundaries[side_of(entry)].type == type;
  }
  /// The user's coordinates of a point of a cell that lies on a side of the domain.
  Vec3 position_on_side(int side, const Vec2& generator, const Vec2& point) const;
  bool has_gravity() const { return setup.gravity != Vec3{}; }
  Vec3 kick(double dt) const { return {setup.gravity[0] * dt, setup.gravity[1] * dt, setup.gravity[2] * dt}; }
  int polynomial_width() const { return modes * variables; }
  int state_width() const { return stored_modes * variables; }

  /// Mesh unit / Δt for material at rest, some of which may yet enter a domain that is all void.
  double rate_at_rest() const;

  Fields fields_of(const PerLane<const double*>& states) const;

  bool settles() const { return is_fluid || setup.material.plasticity; }
  /// What follows the transport in every step: plastic flow, and the unwinding of a fluid.
  void settle(Pack* states, int count, double dt) const;

  /// A cell stores its mean in place of the constant coefficient. This adds `sign` times the mean of all
  /// other terms: +1 gives the mean, and −1 the coefficient.
  void shift_constant(double sign, const Pack* moments, Pack* polynomial) const;
};

}  // namespace panta::voronoi

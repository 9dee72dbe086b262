// What the case's choice of method fixes for all cells.
#pragma once

#include "panta/basis/matrices.hpp"
#include "panta/diagnostics/mixture.hpp"
#include "panta/solver/scheme_base.hpp"
#include "panta/voronoi/state/moments.hpp"

namespace panta::voronoi {

using State = std::array<Pack, model::max_variables>;
using Polynomial = std::array<Pack, most_modes * model::max_variables>;
using diagnostics::Fields;
using Moments = std::array<Pack, mode_count(2 * most_degree)>;

constexpr int mass = model::VariableSet::mass();
constexpr int momentum = model::VariableSet::momentum(0);
constexpr int density = model::VariableSet::density();
constexpr int velocity_x = model::VariableSet::velocity(0);

struct Scheme : solver::SchemeBase {
  explicit Scheme(const config::Case& chosen);

  Box box;
  int degree;
  int modes;         ///< of the polynomial
  int stored_modes;  ///< 1 for finite volumes
  int parts;         ///< into which the limiter cuts an edge
  double stability_limit;
  basis::Quadrature time_rule;    ///< the nodes of the predictor, and of the faces
  basis::Quadrature edge_rule;    ///< along the faces of a polynomial
  basis::Quadrature radial_rule;  ///< from the generator to those, for a source

  /// Whether a variable's mean changes by its fluxes alone.
  bool is_conserved(int k) const { return k < conserved || k >= set.scalar(); }
  /// Whether an entry of a ring is a side of the domain of this type.
  bool is_side(int entry, config::Boundary::Type type) const {
    return entry < 0 && setup.boundaries[side_of(entry)].type == type;
  }
  /// The user's coordinates of a point of a cell that lies on a side of the domain.
  Vec3 position_on_side(int side, const Vec2& generator, const Vec2& point) const;
  /// The user's coordinates of a point near each lane's generator.
  model::Position position_of(const PerLane<Vec2>& generators, const Vector<Pack>& point) const;
  int polynomial_width() const { return modes * variables; }
  int state_width() const { return stored_modes * variables; }

  /// Mesh unit / Δt for material at rest, some of which may yet enter a domain that is all void.
  double rate_at_rest() const;

  void add_fields(const PerLane<const double*>& states,
                  const std::optional<diagnostics::Gradients>& gradients, Fields& fields) const;

  /// A cell stores its mean in place of the constant coefficient. This adds `sign` times the mean of all
  /// other terms: +1 gives the mean, and −1 the coefficient.
  void shift_constant(double sign, const Pack* moments, Pack* polynomial) const;
};

}  // namespace panta::voronoi

// The solution as outputs see it.
#pragma once

#include "panta/solver/readings.hpp"
#include "panta/voronoi/ader/reconstruction.hpp"
#include "panta/voronoi/cut/band.hpp"

namespace panta::voronoi {

/// See solver::Solver for each function.
class Diagnostics {
 public:
  Diagnostics(const Scheme& scheme, const Mesh& mesh, const Solution& solution,
              const Reconstruction& reconstruction, Band* band)
      : scheme_(scheme),
        mesh_(mesh),
        solution_(solution),
        reconstruction_(reconstruction),
        band_(band),
        layout_(scheme.parts) {}

  /// Of the stored state.
  solver::Totals totals() const;
  std::vector<solver::ErrorNorms> errors(double time, double state_time) const;
  void sample(double time, std::span<const Vec3> points, std::span<solver::Sample> values) const;
  void visit_points(double time, solver::Detail detail, FunctionRef<void(const solver::Points&)> visit) const;
  void visit_surfaces(double time, FunctionRef<void(const solver::SurfacePiece&)> visit) const;

  /// Along x and y.
  using Slopes = std::array<std::array<double, solver::Gradients::size>, 2>;
  /// At the centroid of each own cell, if one of the fields needs gradients; else none. Collective.
  std::vector<Slopes> slopes_for(double time, std::span<const model::FieldGroup> fields) const;

 private:
  struct Place {
    int slot;
    Vec2 point;  ///< from the generator
  };

  void state_at(const Place& place, int count, double* state) const;
  /// Nothing in a case that needs none.
  std::optional<solver::Gradients> gradients_at(const PerLane<Place>& places, bool has_profiles) const;

  double kinetic_energy(int slot) const;
  Fields fields_at(const PerLane<Place>& places, bool has_profiles) const;

  const Scheme& scheme_;
  const Mesh& mesh_;
  const Solution& solution_;
  const Reconstruction& reconstruction_;
  Band* band_;  ///< if the surface is sharp
  SubcellLayout layout_;
};

}  // namespace panta::voronoi

// The solution as outputs see it.
#pragma once

#include "panta/solver/solver.hpp"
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

 private:
  struct Place {
    int slot;
    Vec2 point;  ///< from the generator
  };

  void state_at(const Place& place, int count, double* state) const;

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

// One body's solution as outputs see it.
#pragma once

#include "panta/diagnostics/readings.hpp"
#include "panta/voronoi/cut/band.hpp"

namespace panta::voronoi {

/// A point of an own cell.
struct Place {
  int slot;
  Vec2 point;  ///< from the generator
};

/// `has_profiles` says whether the band has been prepared for reading.
class BodyReader {
 public:
  /// `band` is null unless the surface is sharp.
  BodyReader(const Body& body, const Mesh& mesh, const BandBody* band)
      : scheme_(body.scheme),
        mesh_(mesh),
        solution_(body.solution),
        reconstruction_(body.reconstruction),
        band_(band),
        layout_(scheme_.parts) {}

  const Scheme& scheme() const { return scheme_; }

  /// This rank's share of solver::Integrals, in mesh units.
  void add_totals(std::span<parallel::ExactSum> sums) const;
  /// As diagnostics::add_fields does.
  void add_fields(const PerLane<Place>& places, bool has_profiles, Fields& fields) const;
  /// The same for the means of these cells, with the gradients at their centroids.
  void add_mean_fields(const Batch& cells, bool needs_gradients, Fields& fields) const;
  void visit_points(solver::Detail detail, bool has_profiles,
                    FunctionRef<void(const diagnostics::Points&)> visit) const;

 private:
  void state_at(const Place& place, int count, double* state) const;
  /// Nothing in a case that needs none.
  std::optional<diagnostics::Gradients> gradients_at(const PerLane<Place>& places, bool has_profiles) const;
  double kinetic_energy(int slot) const;

  const Scheme& scheme_;
  const Mesh& mesh_;
  const Solution& solution_;
  const Reconstruction& reconstruction_;
  const BandBody* band_;
  SubcellLayout layout_;
};

}  // namespace panta::voronoi

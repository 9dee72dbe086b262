// Lets a liquid rest under gravity on any mesh.
//
// A face gains the true force of the hydrostatic pressure p = ρ g × depth on its wet part, less the force
// that the band would make of that pressure. See model::hydrostatic_share.
#pragma once

#include "panta/voronoi/surface/apertures.hpp"

namespace panta::voronoi {

class Hydrostatics {
 public:
  Hydrostatics(const Scheme& scheme, const BandMesh& mesh, const Apertures& apertures);

  bool is_needed() const { return weight_ > 0; }
  void begin_step() { levels_.clear(); }
  void describe_state(const Volumes& volumes, const Vector<Pack>& pressure_slope);
  /// Collective.
  void share() { levels_.share(); }
  /// Sets what is to be added to the force on each face, and changes the residuals.
  void correct(const Volumes& volumes, std::span<Vector<Pack>> forces, Gradient& residuals) const;
  /// The impulse of the layer by which the level rises in half the step. `span` is Δt over the mesh unit.
  Vector<Pack> weight_of_rise(const Volumes& volumes, double span) const;

 private:
  /// Depths are measured down from the centroid.
  struct Level {
    Pack surface;  ///< the depth of a level one with the volume's fraction
    Pack centre;   ///< that of the middle of the liquid beneath it
    Pack weight;   ///< ρ g, as far as the correction acts
  };

  const Apertures& apertures_;
  double weight_;  ///< g times the mesh unit; 0 for a solid
  Vector<Pack> down_{};
  NodeRows<Level> levels_;
};

}  // namespace panta::voronoi

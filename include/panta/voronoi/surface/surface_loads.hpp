// The pressure of the void, and the sides with a given traction or temperature, in the band.
//
// A load acts on the part of a face that nothing else bears. A volume thus has the same area on all its
// faces, and a body under a uniform pressure stays at rest.
#pragma once

#include "panta/solver/boundary_values.hpp"
#include "panta/voronoi/surface/stencil.hpp"

namespace panta::voronoi {

class SurfaceLoads {
 public:
  SurfaceLoads(const Scheme& scheme, const BandMesh& mesh, solver::BoundaryValues& values)
      : scheme_(scheme), mesh_(mesh), values_(values) {}

  /// Sets those of all links, once their apertures are known. `time` is the middle of the step.
  void run(double time, BandState& band) const;

 private:
  LinkLoad load_on(const Volumes& volumes, int face, double time) const;

  const Scheme& scheme_;
  const BandMesh& mesh_;
  solver::BoundaryValues& values_;
};

}  // namespace panta::voronoi

// The pressure of the void, and the sides with a given traction, in the band.
//
// Each acts on the part of a face that nothing else bears, as a contact's force does. A volume thus has the
// same area on all its faces, and a body under a uniform pressure stays at rest.
#pragma once

#include "panta/cartesian/surface/lagrangian_step.hpp"

namespace panta::cartesian {

class SurfaceLoads {
 public:
  SurfaceLoads(const Scheme& scheme, Boundaries& boundaries, BandNodes& nodes, const LagrangianStep& step);

  /// After LagrangianStep::drift_half, and the contacts' bearing is known. `time` is the middle of the step.
  void push(double time);
  /// After LagrangianStep::kick.
  void work();

 private:
  struct Load {
    int batch, side;
    BandVector force;  ///< as a flux
  };

  Pack void_pressure(int batch, int side, const Mask& lanes, double time) const;
  void load_face(int batch, int side, double time);

  const Scheme& scheme_;
  Boundaries& boundaries_;
  BandNodes& nodes_;
  const LagrangianStep& step_;
  std::vector<Load> loads_;
};

}  // namespace panta::cartesian

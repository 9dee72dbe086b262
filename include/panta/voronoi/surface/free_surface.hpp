// What a free surface changes in the limiter's scheme: the faces of a solid next to the void, and the end of
// a step, where nearly empty and nearly full volumes are tidied up.
#pragma once

#include "panta/voronoi/state/profile.hpp"

namespace panta::voronoi {

class FreeSurface final : public SurfaceLaw {
 public:
  explicit FreeSurface(const Scheme& scheme) : scheme_(scheme) {}

  void complete_profile(const PerLane<Surroundings>& volumes, double dt, Pack* profile) const override;
  Mask face_fluxes(const ProfileFace& face, std::array<State, 2>& fluxes) const override;
  Mask tidy(Pack* state) const override;

 private:
  const Scheme& scheme_;
};

}  // namespace panta::voronoi

// Where the material of the band touches: the line of the surface, and the open share of each face.
#pragma once

#include "panta/voronoi/surface/surface_line.hpp"

namespace panta::voronoi {

class Apertures {
 public:
  Apertures(const Scheme& scheme, const BandMesh& mesh, BandState& band)
      : scheme_(scheme), mesh_(mesh), band_(band), lines(mesh) {}

  /// Sets the apertures and levers of the links, and the volumes' matrices. Collective.
  void run(Rows& fractions);

 private:
  void find_gradients(Rows& fractions);
  void draw_lines();
  void align_gradients(const Volumes& volumes);
  void open_faces(Volumes& volumes) const;
  void invert_moments(Volumes& volumes) const;

  const Scheme& scheme_;
  const BandMesh& mesh_;
  BandState& band_;
  Rows plain_gradients_{2};

 public:
  Rows gradients{2};  ///< of α, for all nodes but the given ones
  NodeRows<SurfaceLine> lines;
};

}  // namespace panta::voronoi

// Takes the material from where the Lagrangian step left it to where the mesh has gone.
//
// Each face has swept a parallelogram out of its donor. A line through the donor says how much of it is
// material, and limited slopes say in which state. Amounts are states times areas, with A times the mass.
#pragma once

#include "panta/voronoi/surface/apertures.hpp"

namespace panta::voronoi {

class Remap {
 public:
  Remap(const Scheme& scheme, const BandMesh& mesh, BandState& band, const Apertures& apertures);

  /// Sets the amounts of the own nodes. Collective.
  void run();
  /// Adds what leaves an own node through a face less what enters, times `sign`.
  void add_net_outflow(int node, int face, double sign, double* sum) const;

  Rows amounts;

 private:
  using ByFace = std::array<Pack, most_neighbours>;
  using Slopes = std::array<Vector<Pack>, model::max_variables>;

  struct Outflow {
    ByFace areas;                                       ///< of material; below 0 where it enters the domain
    std::array<Vector<Pack>, most_neighbours> centres;  ///< of the parallelograms
    Pack slope_scale;
  };

  Outflow find_outflow(const Volumes& volumes) const;
  void find_slopes(const Volumes& volumes, const Pack& scale, Slopes& slopes) const;
  void keep_heat(const Volumes& volumes, Slopes& slopes) const;
  void to_amounts(const Pack& area, Pack* state) const;
  void carry(const Volumes& volumes);

  const Scheme& scheme_;
  const BandMesh& mesh_;
  BandState& band_;
  const Apertures& apertures_;
  Rows states_;    ///< primitive
  Rows outflows_;  ///< by face
};

}  // namespace panta::voronoi

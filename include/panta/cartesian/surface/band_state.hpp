// What the stages of the band's step hand to each other.
#pragma once

#include <numeric>

#include "panta/cartesian/surface/band_mesh.hpp"

namespace panta::cartesian {

using BandVector = std::array<Pack, 3>;
using BandState = std::array<Pack, model::max_variables>;

/// The material in a batch of nodes.
struct BandNode {
  /// As if α were 1. Conserved at first, and primitive after the Lagrangian step.
  BandState state;
  Pack fraction;
  Pack volume;          ///< of the material after the Lagrangian step, over that before
  BandVector gradient;  ///< of α, over one subcell
  std::array<Stencil, 3> stencils;
  BandVector roughness;               ///< 1 − φ of each stencil
  std::array<Ends, 3> displacements;  ///< of the faces during the step, over the spacing
};

/// What a node of the skirt has on one side, for the flux that its cell takes from the band.
struct SkirtFace {
  Mask is_polynomial;    ///< whether the node is a part of one, and the face on its outline
  BandState flux;        ///< without what the material carries across
  BandVector velocity;   ///< at half time
  BandState carried;     ///< primitive: what the remap would take from the node there
  BandState distortion;  ///< in the places of A: the node's own there, at half time
};

class BandNodes : public NodeArray<BandNode> {
 public:
  BandNodes(const BandMesh& band_mesh, int sides)
      : NodeArray(band_mesh, places), mesh(band_mesh), sides_(sides) {}

  /// Leaves records to the ghosts only.
  void begin_step() {
    filled.clear();
    places.assign(mesh.batches(), 0);
    std::iota(places.begin(), places.begin() + mesh.first_own(), 0);
    fit(records());
    skirt_.resize((mesh.first_given() - mesh.first_of_skirt()) * sides_);
  }
  BandNode& add(int batch) {
    places[batch] = records();
    filled.push_back(batch);
    fit(records());
    return (*this)[batch];
  }
  int records() const { return mesh.first_own() + static_cast<int>(filled.size()); }
  /// Null outside the skirt.
  SkirtFace* skirt_face(int batch, int side) {
    const bool is_skirt = batch >= mesh.first_of_skirt() && batch < mesh.first_given();
    return is_skirt ? &skirt_[(batch - mesh.first_of_skirt()) * sides_ + side] : nullptr;
  }

  const BandMesh& mesh;
  std::vector<int> filled;  ///< this rank's batches that have material
  std::vector<int> places;  ///< of the batches' records

 private:
  int sides_;
  std::vector<SkirtFace> skirt_;
};

}  // namespace panta::cartesian

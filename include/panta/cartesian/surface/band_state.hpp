// What the stages of the band's step hand to each other.
#pragma once

#include <numeric>

#include "panta/cartesian/state/ledger.hpp"
#include "panta/cartesian/surface/node_array.hpp"
#include "panta/model/deformation.hpp"

namespace panta::cartesian {

using BandVector = std::array<Pack, 3>;
using BandState = std::array<Pack, model::max_variables>;

/// The material in a batch of nodes.
struct BandNode {
  /// As if α were 1. Conserved at first, and primitive after the Lagrangian step.
  BandState state;
  Pack fraction;
  Pack void_fraction;   ///< what no body fills
  Pack is_bulk;         ///< 1 in the skirt, else 0
  Pack volume;          ///< of the material after the Lagrangian step, over that before
  BandVector gradient;  ///< of α, over one subcell
  std::array<Stencil, 3> stencils;
  BandVector roughness;                   ///< 1 − φ of each stencil
  BandVector seam;                        ///< 1 in or beside a finite volume of the bulk, else 0
  std::array<Ends, 3> displacements;      ///< what the faces sweep in the step, over the node's volume
  std::array<Ends, 3> own_displacements;  ///< the same, as the node's own strain has them
};

/// What other bodies, rigid walls and loads do to the material in a batch of nodes, summed over the pieces of
/// each face. All is times the pieces' areas.
struct ContactLoads {
  struct Along {
    Ends area;     ///< that touches
    Ends loose;    ///< that touches, and may part
    Ends bearing;  ///< that has not parted
    Ends roughness;
    std::array<Ends, 3> forces, creep;
    Ends power;
    Ends speed, speed_beyond;  ///< that the face gains, for the node and for the same body beyond it
    Ends heat;                 ///< the flux
    Pack temperature_gradient;
    Pack outer_pressure;  ///< the mean of the surface loads on both faces
  };
  std::array<Along, 3> along;
  model::Deformation strain;  ///< of a whole step
  Pack free_slip;             ///< the largest of its pieces' Coupling::free_slip
};

/// What a node of the skirt has on one side, for the flux that its cell takes from the band.
struct SkirtFace {
  Mask is_polynomial;    ///< whether the node is a part of one
  BandState flux;        ///< without what the material carries across, until BandBody completes it
  BandVector velocity;   ///< at half time
  BandState carried;     ///< primitive: what the remap would take from the node there
  BandState distortion;  ///< in the places of A: the node's own there, at half time
  /// Primitive: PolynomialBend on the face, and in the mean over the half of the node beside it.
  std::array<BandState, 2> bends;
};

class BandNodes : public NodeArray<BandNode> {
 public:
  using Stage = FunctionRef<void(int batch)>;

  BandNodes(const BandMesh& band_mesh, bool has_contacts, bool has_loads)
      : NodeArray(band_mesh, places), mesh(band_mesh), has_contacts_(has_contacts), has_loads_(has_loads) {}

  /// Leaves records to the ghosts only.
  void begin_step() {
    filled.clear();
    on_border_ = 0;
    places.assign(mesh.batches(), 0);
    std::iota(places.begin(), places.begin() + mesh.first_own(), 0);
    fit(records());
    skirt_.resize(std::max<std::size_t>(skirt_.size(), mesh.outer_faces()));
    supplies_.assign(has_loads_ ? mesh.batches() : 0, {});
    loads_.resize(1);
    load_places_.assign(has_contacts_ ? mesh.batches() : 0, 0);
  }
  /// Batches on the border come first.
  BandNode& add(int batch) {
    on_border_ += batch < mesh.first_given() && mesh.batch(batch).is_on_border ? 1 : 0;
    places[batch] = records();
    filled.push_back(batch);
    fit(records());
    return (*this)[batch];
  }
  int records() const { return mesh.first_own() + static_cast<int>(filled.size()); }
  /// Runs a stage on the batches on the border, and returns the work on the others: it is for the time in
  /// which the results travel.
  [[nodiscard]] auto border_first(const Stage& stage) const {
    run(stage, std::span(filled).first(on_border_));
    return [this, stage] { run(stage, std::span(filled).subspan(on_border_)); };
  }
  /// Null but toward the band; and in a case with loads on the band's sides of the domain, for the ledger.
  SkirtFace* skirt_face(int batch, int side) {
    const int face = mesh.side(batch, side).outer_face;
    return face >= 0 ? &skirt_[face] : nullptr;
  }

  /// For the ledger: what a unit volume of the subcells, not of their material, gains of a conserved
  /// variable, other than by the fluxes between them.
  void supply(int batch, int variable, const Pack& gain) {
    if (has_loads_) supplies_[batch][variable] += gain;
  }
  const Amounts& supplies(int batch) const { return supplies_[batch]; }

  /// Null in a case without contacts and loads.
  const ContactLoads* loads(int batch) const {
    return has_contacts_ ? &loads_[load_places_[batch]] : nullptr;
  }
  /// Valid until the next call.
  ContactLoads& loads_to_add_to(int batch) {
    if (load_places_[batch] > 0) return loads_[load_places_[batch]];
    load_places_[batch] = static_cast<int>(loads_.size());
    return loads_.emplace_back();
  }

  const BandMesh& mesh;
  std::vector<int> filled;  ///< this rank's batches that have material
  std::vector<int> places;  ///< of the batches' records

 private:
  /// Two copies of a stage might round differently.
  [[gnu::noinline]] static void run(const Stage& stage, std::span<const int> batches) {
    for (const int batch : batches) stage(batch);
  }

  bool has_contacts_, has_loads_;
  int on_border_ = 0;
  std::vector<Amounts> supplies_;
  std::vector<ContactLoads> loads_;  ///< the first is 0
  std::vector<int> load_places_;
  std::vector<SkirtFace> skirt_;
};

}  // namespace panta::cartesian

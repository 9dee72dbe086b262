// The subcells that BandCells gives a role, as a sparse mesh of nodes that knows only its neighbours across
// faces.
//
// Nodes of the same role share batches, so that few lanes compute on the void. Each node is computed by its
// owner alone, and its result does not depend on the others in its batch.
#pragma once

#include "panta/cartesian/state/boundaries.hpp"
#include "panta/cartesian/surface/band_cells.hpp"
#include "panta/cartesian/surface/stencil.hpp"

namespace panta::cartesian {

class BandMesh {
 public:
  using BodyView = BandCells::BodyView;

  /// One side of a batch. A node without a neighbour there is linked to itself.
  struct Side {
    LaneGather::Plan links;
    Mask is_mirror, is_open, is_given, ends_skirt, meets_void;
    bool is_plain;  ///< whether the first four masks are empty
    /// Its number among the sides whose flux the bulk or the ledger takes, or −1.
    int outer_face;

    Mask is_boundary() const { return is_mirror || is_open || is_given; }
    Mask is_own() const { return is_mirror || is_open || ends_skirt; }
  };
  struct Batch {
    Selection cells;
    PerLane<int> subcells;
    BandCells::Role roles;  ///< of any of its nodes
    bool is_on_border;      ///< whether one of them lies beside a cell of another rank
  };
  /// In curved geometry. All areas and volumes of a node count in units of its own mean area.
  struct Ring {
    Ends areas, per_areas;  ///< of the inner and the outer face
    Ends units_beyond;      ///< those of the nodes there
    Pack mean_area;

    /// The hoops' strain is this times the radial velocity, over the spacing, ...
    Pack curvature() const { return areas[1] - areas[0]; }
    /// ... and this times its slope. The node's volume then changes by what its faces sweep.
    Pack bulge() const { return 0.5 * (areas[0] + areas[1]) - 1.; }
  };
  /// Nodes beyond a side of the type `state`, which keep that state.
  struct Given {
    int batch, inner_batch, side;
  };

  BandMesh(std::span<const Scheme> schemes, const Grid& grid);

  /// All bodies share one mesh. Collective.
  void update(std::span<const BodyView> bodies);

  /// Batch 0 is the void, and those of ghosts follow. Then come the band, the skirt and the given nodes.
  int first_own() const { return first_own_; }
  int first_of_skirt() const { return first_of_skirt_; }
  int first_given() const { return first_given_; }
  int batches() const { return static_cast<int>(batches_.size()); }
  int outer_faces() const { return outer_faces_; }

  const Grid& grid() const { return grid_; }
  /// The geometry of the subcells.
  const Geometry& lattice() const { return lattice_; }
  const BandCells& cells() const { return cells_; }
  const Batch& batch(int index) const { return batches_[index]; }
  const Side& side(int index, int which) const { return sides_[(index - first_own_) * side_count_ + which]; }
  bool is_plain(int index, int which) const { return side(index, which).is_plain; }
  /// The nodes of the same subcell of some cells, numbered through the batches; 0 where it has none.
  Slots nodes_of(const Slots& slots, int subcell) const;
  const std::vector<Given>& given() const { return given_; }

  /// In the lattice.
  PerLane<Index> indices(int index) const;
  /// Some lanes of a batch on a side of the domain.
  BoundarySite site(int index, int which, const Mask& lanes) const;

  bool is_radial(int direction) const { return direction == radial_; }
  const Ring& ring(int index) const { return rings_[index - first_own_]; }
  /// Turns what counts for a unit area of a face into what counts for a unit volume of its node; and back.
  PANTA_INLINE Pack times_area(int index, int which, const Pack& value) const {
    return is_radial(which / 2) ? value * ring(index).areas[which % 2] : value;
  }
  PANTA_INLINE Pack per_area(int index, int which, const Pack& value) const {
    return is_radial(which / 2) ? value * ring(index).per_areas[which % 2] : value;
  }

  /// How a quantity goes on in a mirror.
  enum class Parity { even, odd, of_velocity, of_traction, of_state };
  double sign_in_mirror(int body, int which, Parity parity, int component) const {
    return signs_[body][which][static_cast<int>(parity)][component];
  }

  /// Brings the ghosts' packs from their owners. Batch b has the record `places[b]`, and the next record lies
  /// `stride` packs further. `parts(d)` lists the packs of record 0 that a neighbour along d reads.
  /// Collective.
  using Parts = std::array<std::span<Pack>, 5>;
  void share(int stride, std::span<const int> places, FunctionRef<Parts(int direction)> parts,
             const parallel::Meanwhile& meanwhile) const;

 private:
  void add_batches(std::span<const int> slots, bool of_skirt);
  void build(std::span<const BodyView> bodies);
  void measure_rings();
  Side link(int index, int which, std::span<const BodyView> bodies);

  const Scheme& scheme_;
  const Grid& grid_;
  Geometry lattice_;
  int side_count_, radial_;
  bool has_loads_;
  BandCells cells_;
  std::vector<int> nodes_;  ///< one for each of the cells' roles
  std::vector<Batch> batches_;
  std::vector<Side> sides_;
  std::vector<Ring> rings_;
  std::vector<Given> given_;
  int first_own_ = 1, first_of_skirt_ = 1, first_given_ = 1, outer_faces_ = 0;
  using Signs =
      std::array<std::array<std::array<double, model::max_variables>, 5>, 6>;  ///< by side and parity
  std::vector<Signs> signs_;                                                   ///< by body
};

}  // namespace panta::cartesian

// The subcells near a sharp surface, as a sparse mesh of nodes that knows only its neighbours across faces.
//
// The band is the cells that Coverage puts at the surface. Around it lies the skirt: subcells of the bulk,
// which go through the same stages, so that the band's edge sees their values, but keep no result. A batch of
// nodes is the same subcell of several cells. Each node is computed by its owner alone.
#pragma once

#include "panta/cartesian/state/boundaries.hpp"
#include "panta/cartesian/surface/coverage.hpp"
#include "panta/cartesian/surface/stencil.hpp"
#include "panta/core/large_vector.hpp"

namespace panta::cartesian {

/// How a quantity goes on where the mesh ends.
struct Closure {
  /// In a mirror.
  enum class Parity { even, odd, of_velocity, of_traction, of_state };
  Parity parity;
  bool is_extrapolated;  ///< beyond the skirt; else it is copied
  int body = 0;          ///< whose state it is
};

namespace closure {
constexpr Closure scalar{Closure::Parity::even, false}, normal_part{Closure::Parity::odd, false};
constexpr Closure smooth_scalar{Closure::Parity::even, true}, smooth_normal_part{Closure::Parity::odd, true};
constexpr Closure velocity{Closure::Parity::of_velocity, true}, traction{Closure::Parity::of_traction, true};
/// A residual is like its traction, but small as a slope is.
constexpr Closure velocity_slope{Closure::Parity::of_traction, false}, traction_residual = velocity_slope;
constexpr Closure traction_slope{Closure::Parity::of_velocity, false}, velocity_residual = traction_slope;
constexpr Closure state_of(int body) { return {Closure::Parity::of_state, true, body}; }
}  // namespace closure

/// Some packs in the record of one batch. Batch b has the record `places[b]`, and the next record lies
/// `stride` packs further.
struct NodeData {
  const Pack* own;
  int count;
  int stride;
  const int* places;

  PANTA_INLINE const Pack* of(int other, int index) const {
    return own + std::ptrdiff_t{places[other] - places[index]} * stride;
  }
};

class BandMesh {
 public:
  /// In subcells: the reach of a gradient.
  static constexpr int skirt_depth = 2;

  /// One side of a batch. A node without a neighbour there is linked to itself.
  struct Side {
    Slots links;
    int whole_batch;  ///< that they all lie in, lane by lane, or −1
    bool is_plain;    ///< whether the masks are empty
    Mask is_mirror, is_open, is_given, ends_skirt;

    Mask is_boundary() const { return is_mirror || is_open || is_given; }
    Mask is_own() const { return is_mirror || is_open || ends_skirt; }
  };
  struct Batch {
    int group;
    Index point;  ///< the subcell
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
  /// Cells whose subcells share batches.
  struct Group {
    Selection cells;
    bool is_band;
  };
  /// Nodes beyond a side of the type `state`, which keep that state.
  struct Given {
    int batch, inner_batch, side;
  };

  BandMesh(std::span<const Scheme> schemes, const Grid& grid);

  /// What the mesh must know of each body.
  struct BodyView {
    const Coverage* coverage;
    const Solution* solution;
    std::span<const int> band;  ///< with the ghosts
  };
  /// All bodies share one mesh. Collective.
  void update(std::span<const BodyView> bodies);

  /// Batch 0 is the void, and those of ghosts follow. Then come the band, the skirt and the given nodes.
  int first_own() const { return first_own_; }
  int first_of_skirt() const { return first_of_skirt_; }
  int first_given() const { return first_given_; }
  int batches() const { return static_cast<int>(batches_.size()); }

  const Grid& grid() const { return grid_; }
  const Batch& batch(int index) const { return batches_[index]; }
  const Side& side(int index, int which) const {
    return sides_[(index - first_own_) * grid_.sides() + which];
  }
  bool is_radial(int direction) const { return direction == scheme_.symmetry().radial; }
  const Ring& ring(int index) const { return rings_[index - first_own_]; }
  /// Turns what counts for a unit area of a face into what counts for a unit volume of its node; and back.
  PANTA_INLINE Pack times_area(int index, int which, const Pack& value) const {
    return is_radial(which / 2) ? value * ring(index).areas[which % 2] : value;
  }
  PANTA_INLINE Pack per_area(int index, int which, const Pack& value) const {
    return is_radial(which / 2) ? value * ring(index).per_areas[which % 2] : value;
  }
  std::span<const Group> own_groups() const { return std::span(groups_).subspan(first_own_group_); }
  const Group& group(int index) const { return groups_[index]; }
  /// −1 if no cell of the group has that subcell in the mesh.
  int batch_of(const Group& cells, const Index& point) const {
    return batch_of_[(&cells - groups_.data()) * subcells_ + flatten(point, scheme_.subcells)];
  }
  const std::vector<Given>& given() const { return given_; }
  /// Some lanes of a batch on a side of the domain. `lattice` is that of the subcells.
  BoundarySite site(const Geometry& lattice, int index, int which, const Mask& lanes) const;
  bool is_in_band(int slot) const { return slot >= 0 && (marks_[slot] & in_band) != 0; }

  /// Copies the packs of the nodes that are linked on a side.
  PANTA_INLINE void fetch(int index, int which, const NodeData& data, Pack* target) const {
    const Side& links = side(index, which);
    const auto packs_of = [&](int other) { return data.of(other, index); };
    if (links.whole_batch >= 0) return copy_packs(packs_of(links.whole_batch), data.count, target);
    LaneGather(links.links, packs_of).copy(0, data.count, target);
  }
  /// Those packs where they lie, if they are one batch's, and else null.
  PANTA_INLINE const Pack* view(int index, int which, const NodeData& data) const {
    const int other = whole_batches_[index * most_sides + which];
    if (other < 0) return nullptr;
    const Pack* packs = data.of(other, index);
    // A stage reads little of each record, and the processor foresees no such stride.
    if (which % 2 == 1)
      __builtin_prefetch(packs + 3 * data.stride), __builtin_prefetch(packs + 3 * data.stride + 2);
    return packs;
  }
  /// Makes the copies of both sides along a direction go on where the mesh ends.
  void close(int index, int direction, const NodeData& data, Closure rule,
             const std::array<Pack*, 2>& beyond) const;
  PANTA_INLINE bool is_plain(int index, int which) const {
    return whole_batches_[index * most_sides + which] >= 0 || side(index, which).is_plain;
  }

  /// Brings the ghosts' packs from their owners. `parts(d)` lists those of batch 0 that a neighbour along d
  /// reads. Collective.
  using Parts = std::array<std::span<Pack>, 4>;
  void share(int stride, std::span<const int> places, FunctionRef<Parts(int direction)> parts) const;

  /// The subcells of a cell that lie on one of its sides, with x running fastest.
  template <class Visit>
  void for_each_on_side(int which, Visit visit) const {
    Index first{}, last = uniform_index(scheme_.dimension, scheme_.subcells - 1);
    first[which / 2] = last[which / 2] = which % 2 * (scheme_.subcells - 1);
    for_each_index(first, last, visit);
  }

 private:
  /// A mark is this, or for the skirt a bit for each side toward the band.
  static constexpr int in_band = 1 << 6;
  static constexpr int most_sides = 6;
  using Marked = std::vector<std::pair<int, int>>;  ///< marks and slots

  void mark(int slot, int bits);
  void mark_cells(std::span<const BodyView> bodies);
  bool is_near_side(int sides, const Index& point, int depth) const;
  bool is_member(int slot, const Index& point) const;
  int node_of(int slot, const Index& point) const;
  void add_groups(FunctionRef<bool(int slot)> chosen,
                  FunctionRef<bool(int slot, const Index& point)> is_needed);
  void build(std::span<const BodyView> bodies);
  void measure_rings();
  Side link(int index, int which, std::span<const BodyView> bodies);

  const Scheme& scheme_;
  const Grid& grid_;
  int subcells_;  ///< in a cell
  ZeroedVector<std::uint8_t> marks_;
  ZeroedVector<int> places_;  ///< of a marked slot: its group × lane_count + its lane
  Marked marked_, built_for_;
  std::vector<int> slots_;
  std::vector<Group> groups_;
  std::vector<int> batch_of_;
  std::vector<Batch> batches_;
  std::vector<Side> sides_;
  std::vector<Ring> rings_;
  std::vector<int> whole_batches_;  ///< Side::whole_batch of the plain sides, close together for speed
  std::vector<Given> given_;
  int first_own_group_ = 0, first_own_ = 1, first_of_skirt_ = 1, first_given_ = 1;
  using Signs =
      std::array<std::array<std::array<double, model::max_variables>, 5>, 6>;  ///< by side and parity
  std::vector<Signs> signs_;                                                   ///< by body
};

/// Up to N quantities in a batch of nodes and their neighbours along a direction.
template <std::size_t N>
class Lines {
 public:
  PANTA_INLINE Lines(const BandMesh& mesh, int index, int direction, const NodeData& data, Closure rule)
      : own_(data.own),
        beyond_{mesh.view(index, 2 * direction, data), mesh.view(index, 2 * direction + 1, data)} {
    if (beyond_[0] != nullptr && beyond_[1] != nullptr) return;
    beyond_ = {copies_[0].data(), copies_[1].data()};
    unroll<2>([&](int end) { mesh.fetch(index, 2 * direction + end, data, copies_[end].data()); });
    if (!mesh.side(index, 2 * direction).is_plain || !mesh.side(index, 2 * direction + 1).is_plain)
      mesh.close(index, direction, data, rule, {copies_[0].data(), copies_[1].data()});
  }
  /// Then calls adjust(end, packs) for each side that is not plain.
  template <class Adjust>
  PANTA_INLINE Lines(const BandMesh& mesh, int index, int direction, const NodeData& data, Closure rule,
                     Adjust adjust)
      : Lines(mesh, index, direction, data, rule) {
    for (int end = 0; beyond_[0] == copies_[0].data() && end < 2; ++end) {
      if (!mesh.is_plain(index, 2 * direction + end)) adjust(end, copies_[end].data());
    }
  }
  Lines(const Lines&) = delete;
  Lines& operator=(const Lines&) = delete;

  PANTA_INLINE Line operator[](int k) const { return {beyond_[0][k], own_[k], beyond_[1][k]}; }

 private:
  const Pack* own_;
  std::array<const Pack*, 2> beyond_;
  std::array<std::array<Pack, N>, 2> copies_;
};

/// A record of packs for each batch of a mesh. Batches may share record 0, which is the void's, and reads 0.
template <class Record>
class NodeArray {
 public:
  static constexpr int stride = sizeof(Record) / sizeof(Pack);

  NodeArray(const BandMesh& mesh, const std::vector<int>& places) : mesh_(mesh), places_(places) {}

  /// Room for all batches is reserved, but takes no memory until it is used.
  void fit(std::size_t records) {
    if (records > records_.capacity()) records_.reserve(2 * places_.size());
    records_.resize(std::max(records_.size(), records));
  }
  Record& operator[](int batch) { return records_[places_[batch]]; }
  const Record& operator[](int batch) const { return records_[places_[batch]]; }
  PANTA_INLINE NodeData data(const Pack* own, int count) const {
    return {own, count, stride, places_.data()};
  }

  /// `own` is a part of the batch's record.
  template <std::size_t N>
  PANTA_INLINE Lines<N> lines(int batch, int direction, const std::array<Pack, N>& own, int count,
                              Closure rule) const {
    return {mesh_, batch, direction, data(own.data(), count), rule};
  }
  PANTA_INLINE Line line(int batch, int direction, const Pack& own, Closure rule = closure::scalar) const {
    return Lines<1>(mesh_, batch, direction, data(&own, 1), rule)[0];
  }
  /// `parts(record, d)` gives a BandMesh::Parts. Collective.
  template <class PartsOf>
  void share(PartsOf parts) {
    mesh_.share(stride, places_, [&](int direction) { return parts(records_[0], direction); });
  }

 private:
  const BandMesh& mesh_;
  const std::vector<int>& places_;
  LargeVector<Record> records_;
};

/// For BandMesh::Parts.
template <class... Members>
BandMesh::Parts parts_of(Members&... members) {
  return {std::span(reinterpret_cast<Pack*>(&members), sizeof(Members) / sizeof(Pack))...};
}

}  // namespace panta::cartesian

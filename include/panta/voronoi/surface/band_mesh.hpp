// The volumes near a sharp surface, as a sparse mesh of nodes that knows only its neighbours across faces.
//
// A node is a polygon, or with DG a subcell. Around the band lies the skirt: volumes of the bulk, which go
// through the same stages, so that the band's edge sees their values, but keep no result. Each node is
// computed by its owner alone. No neighbour changes here: flips follow the remap, see flip_remap.hpp.
#pragma once

#include "panta/voronoi/ader/reconstruction.hpp"
#include "panta/voronoi/mesh/space_time.hpp"
#include "panta/voronoi/state/subcells.hpp"

namespace panta::voronoi {

/// A face, as one of its nodes sees it. Ways are measured from the node's centroid.
template <class Real>
struct FaceGeometry {
  Vector<Real> area;     ///< the outward normal times the length
  Vector<Real> to_face;  ///< to its middle
  Vector<Real> way;      ///< to the centroid beyond, or to the own one's image; 0 where the skirt ends
  Vector<Real> move;     ///< of its middle, during the step
  Vector<Real> turn;     ///< its area at half time, less that at the start
};

class BandMesh {
 public:
  enum class Beyond { node, mirror, open, given, end_of_skirt };
  struct Face {
    FaceGeometry<double> geometry;
    Beyond beyond;
    int node;  ///< 0 is the void; where there is no other, the node itself
    int back;  ///< the same face among that one's
    int side;  ///< of the domain, if it lies on one
  };
  struct Node {
    int slot = -1;  ///< −1 for the void, and for a given state beyond a side
    int index = 0;  ///< of the subcell
    int first_face = 0;
    int face_count = 0;
    double area = 1, new_area = 1;
    Vec2 centroid{};  ///< from the generator
  };

  BandMesh(const Scheme& scheme, Mesh& mesh, const Reconstruction& reconstruction,
           const SpaceTimeMesh& sweep);

  /// `methods` are those of all slots.
  void build(std::span<const Method> methods);

  const SubcellLayout layout;
  std::vector<Node> nodes;                   ///< the void, the own ones, the ghosts, and the given ones
  std::vector<int> band_cells, skirt_cells;  ///< the own ones

  int own_end() const { return own_end_; }
  int first_given() const { return first_given_; }
  int size() const { return static_cast<int>(nodes.size()); }
  int most_faces() const { return scheme_.is_dg ? 3 : most_neighbours; }
  /// 0 if the cell has none.
  int first_node(int slot) const { return first_nodes_[slot]; }
  int node_count(int slot) const {
    return scheme_.is_dg ? mesh_.cells[slot].valence * layout.per_wedge() : 1;
  }
  /// Of an own node.
  std::span<const Face> faces(int node) const {
    return std::span(faces_).subspan(nodes[node].first_face, nodes[node].face_count);
  }
  /// Whether an own node lies in the skirt, or next to it.
  bool is_near_bulk(int node) const;
  /// The user's coordinates of the middle of a face, at half time.
  Vec3 position_of(int node, const Face& face) const;
  /// Of a drawn cell at the end of the step, with the neighbours of its start.
  Polygon moved_polygon(int slot) const;

  /// Copies the own nodes' rows to their ghosts. Collective.
  void share(Rows& rows, const parallel::Meanwhile& meanwhile = parallel::idle) const;

 private:
  void number_nodes(std::span<const Method> methods);
  void add_polygon(int slot);
  void add_subcells(int slot);
  Face& add_face(int node, const std::array<Vec2, 2>& before, const std::array<Vec2, 2>& after);
  void link(int node, int edge, int index_beyond, const Vec2& centroid_beyond);
  void close(int node, int side);

  const Scheme& scheme_;
  Mesh& mesh_;
  const Reconstruction& reconstruction_;
  const SpaceTimeMesh& sweep_;
  std::vector<int> depths_;  ///< in rings of cells from the band
  std::vector<int> first_nodes_;
  std::vector<Face> faces_;
  std::vector<Cell> moved_cells_;
  int own_end_ = 1, first_given_ = 1;
};

/// A record of packs for each node. That of the void is 0.
template <class Record>
class NodeRows {
 public:
  explicit NodeRows(const BandMesh& mesh) : mesh_(mesh), rows_(sizeof(Record) / sizeof(Pack)) {}

  void clear() { rows_.assign_zeros(mesh_.size()); }
  PANTA_INLINE Record operator[](const PerLane<int>& nodes) const {
    Record record;
    gather(rows_, {nodes, lane_count}, reinterpret_cast<Pack*>(&record));
    return record;
  }
  void store(const Batch& nodes, const Record& record) {
    scatter(reinterpret_cast<const Pack*>(&record), nodes, rows_);
  }
  void share(const parallel::Meanwhile& meanwhile = parallel::idle) { mesh_.share(rows_, meanwhile); }

 private:
  const BandMesh& mesh_;
  Rows rows_;
};

}  // namespace panta::voronoi

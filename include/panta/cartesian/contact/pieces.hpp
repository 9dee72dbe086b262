// Where two bodies, or a body and a rigid wall, meet on the faces of the band.
//
// A body meets itself over the lesser of its two fractions. What is left of it on one side meets what is left
// of the others, and of the void, on the other side, in proportion. So each volume has the same area on all
// its faces. Both nodes of a face find its pieces, from the same numbers.
#pragma once

#include <deque>

#include "panta/cartesian/surface/band_body.hpp"
#include "panta/model/contact_law.hpp"

namespace panta::cartesian {

/// A part of the faces on one side of a batch. Its sides are 0 below the face, and 1 above.
struct Piece {
  static constexpr int wall = -1;  ///< in place of a body

  int batch, side;
  std::array<int, 2> bodies;
  Pack share;         ///< of the face, over which they touch
  Pack area;          ///< the same, with BandMesh::times_area
  Pack cushion;       ///< the area over which gas still lies between two solids
  BandVector normal;  ///< of the interface, upward
  Mask is_dry;        ///< whether the two nodes hold no fluid

  int direction() const { return side / 2; }
  int end() const { return side % 2; }
  /// The side that the batch is on.
  int own() const { return 1 - end(); }
};

class Pieces {
 public:
  Pieces(const BandMesh& mesh, std::deque<BandBody>& bodies);

  /// After LagrangianStep::begin. Collective.
  void find(double dt);
  const std::vector<Piece>& list() const { return list_; }
  const Geometry& lattice() const { return lattice_; }

  /// Whether it is a wall or an obstacle.
  bool is_rigid(int body) const { return body == Piece::wall || bodies_[body].scheme().is_obstacle(); }

  /// Some packs of a record of the node on one side. `array_of(body)` has the records; a wall's are 0.
  template <class ArrayOf, class Choose>
  auto read(const Piece& piece, int which, ArrayOf array_of, Choose choose) const {
    using Part = std::remove_cvref_t<decltype(choose(array_of(0)[0]))>;
    if (piece.bodies[which] == Piece::wall) return Part{};
    const auto& array = array_of(piece.bodies[which]);
    const Part& own = choose(array[piece.batch]);
    return which == piece.own() ? own : array.beyond(piece.batch, piece.side, own);
  }
  template <class Choose>
  auto read_work(const Piece& piece, int which, Choose choose) const {
    return read(
        piece, which, [&](int body) -> auto& { return bodies_[body].lagrangian_step.work(); }, choose);
  }

  /// At the start of the step.
  model::ContactSides sides_of(const Piece& piece) const;

 private:
  /// What a neighbour must know beyond the Lagrangian step's own.
  struct Exposed {
    std::array<BandVector, 3> tractions;
    std::array<Ends, 3> sections;  ///< the body's cross-section behind each face
    BandVector shear_shares;       ///< Material::shear_wave_share over a node's width
  };
  /// The fractions below and above a face.
  struct Face {
    model::PerBody<Ends> fractions;
    Ends voids;
    Ends gases;
    Pack fluids;  ///< on both sides
  };

  void expose(int body);
  Face face_of(int batch, int side) const;
  BandVector normal_of(const Piece& piece) const;
  Pack gap_of(const Piece& piece, const Face& face) const;
  bool is_hard(int body) const;
  void add(Piece piece, Face face);
  void add_between_bodies(int batch, int side, const Face& face);
  void add_at_wall(int batch, int side, const Face& face);

  const BandMesh& mesh_;
  std::deque<BandBody>& bodies_;
  int count_;
  const Geometry& lattice_;
  std::deque<NodeArray<Exposed>> exposed_;
  std::vector<Piece> list_;
  double dt_ = 0;
};

}  // namespace panta::cartesian

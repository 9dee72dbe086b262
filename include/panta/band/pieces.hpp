// The pieces of the bodies' surfaces that bound the gap in each shared volume.
//
// What no aperture covers of a face is surface, on both of its sides. It is counted in one of the two
// volumes: in that with more void, or else in that of the softer body, and the face moves with the other. So
// the areas of a volume's pieces add up to 0, and those of a body's node to its closure, whatever the planes
// are. The first conserves momentum, and by the second a uniform pressure makes no force.
#pragma once

#include "panta/band/partition.hpp"

namespace panta::band {

struct Piece {
  AreaMoments area;      ///< outward from its body; the moments are about the centroid of its node
  Quad offset{};         ///< from that centroid to its own
  Quad velocity{};       ///< if it has no node
  int node = none;       ///< in its member's graph; none for a wall, or for what lies beyond a side
  int face = none;       ///< through which it comes from the volume beyond
  double extent = 0;     ///< the area over which it gives way
  double capacity = 0;   ///< the volume that it can give or take in a step
  double isolation = 0;  ///< from 0 to 1 as neither its node nor a neighbour of that is large

  bool is_own() const { return face == none; }
};

/// A member's pieces.
struct Surface {
  Member member;
  int first = 0, end = 0;
  Quad area{};           ///< their sum
  Quad true_area{};      ///< of its plane, and of what it wets of the faces from beyond
  Columns directions{};  ///< n nᵀ, or for a fragment the mean of that
};

/// A member's share of a face that it has handed to the volume beyond, and that which it has been handed.
struct Crossing {
  Quad centroid;  ///< from the centre of the volume
  double outward = 0, inward = 0;
  double rest = 0;    ///< the area that no aperture covers
  double excess = 0;  ///< the share of the face that the member wets on one side only
  double joint = 0;   ///< the share of the rest over which joined bodies meet each other
};

/// What of a piece lies against the bodies that are joined to its own.
struct JointPart {
  StepData* data;
  int piece;
  AreaMoments area;
  double extent = 0;
};

/// The parts with which joined bodies meet in a volume. They add up to 0, with their moments.
struct Joint {
  int first_part, end_part;
  /// Whether those bodies fill the volume. If not, the parts are taken out of the pieces.
  bool is_in_gap;
  Columns directions{};  ///< n nᵀ
};

class Pieces {
 public:
  /// Those of one volume. `outside` holds its walls, and the open parts of its sides.
  struct Gap {
    int first_surface, end_surface;
    int first_piece, first_outside, end_piece;
    int first_crossing;
    int first_joint, end_joint;
    int wall = none;  ///< the obstacle's piece
    double void_volume;
  };

  explicit Pieces(const Partition& partition) : partition_(partition) {}

  /// Needs the apertures and the waves.
  void find();

  std::span<const Surface> surfaces_of(const Gap& gap) const {
    return {surfaces.data() + gap.first_surface, surfaces.data() + gap.end_surface};
  }
  std::span<JointPart> parts_of(const Joint& joint) {
    return {joint_parts.data() + joint.first_part, joint_parts.data() + joint.end_part};
  }
  const Crossing& crossing(const Gap& gap, int member, int face) const {
    return crossings_[gap.first_crossing + face * (gap.end_surface - gap.first_surface) + member];
  }

  std::vector<Gap> gaps;  ///< by shared volume
  std::vector<Surface> surfaces;
  std::vector<Piece> pieces;
  std::vector<Joint> joints;
  std::vector<JointPart> joint_parts;

 private:
  /// The bodies on one side of a face.
  struct Flank {
    std::vector<Share> shares;
    double void_part, capacity, impedance;
  };

  void describe(Members members, int face, bool is_beyond, double open_area, Flank& flank);
  void split_face(Members members, int face);
  Piece own_piece(const Gap& gap, int member) const;
  void add_surface(const Gap& gap, int member);
  void add_outside(Members members, Gap& gap);
  void balance(Members members, Gap& gap);
  void measure(const Gap& gap);

  // joint_pieces.cpp
  void add_joint_parts(const Gap& gap, int member);
  void take_out_surface(const Gap& gap, std::span<JointPart> parts);
  void add_joint(const Gap& gap, int first_part, bool is_in_gap);
  void find_joints(Gap& gap);

  const Partition& partition_;
  std::vector<Crossing> crossings_;
  std::array<Flank, 2> flanks_;
  std::vector<double> facings_;
  std::vector<int> ungrouped_;
};

/// The area over which a surface gives way, also if it is bent. The moments are about a point `offset` from
/// it.
double extent_of(const AreaMoments& moments, const Quad& offset, double width);

/// What the common surface of joined bodies wets on both sides of a face, beyond their own apertures. It is
/// measured from the centre of the volume.
Part joint_across(Members members, int face);

inline double covered_area(const Member& member, int face) {
  return member.data->geometry.covered_area(member.node, member.link_index(face));
}

/// The waves of a piece's node, or of the state beyond a side.
const Waves& waves_of(const Member& member, const Piece& piece);

/// A solid yields to no fluid on a face, or the flow would wear it away.
double effective_impedance(const solver::SchemeBase& scheme, const Waves& waves);

}  // namespace panta::band

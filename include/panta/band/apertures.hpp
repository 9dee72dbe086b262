// Where the material lies: its volumes and centroids, the apertures of the faces, and what bounds it.
//
// Walls and surfaces follow from the apertures by closure. With ψ = (1, x − c) in a volume V of centroid c,
//   B_ab = ∮ ψ_a ψ_b n = ∫_V ∇(ψ_a ψ_b) − Σ_faces w n ψ_a ψ_b.
// So a uniform pressure makes no force, whatever the errors of the planes. In curved geometry all measures
// have the weight r^hoops.
#pragma once

#include "panta/band/planes.hpp"

namespace panta::band {

/// The material in a volume.
struct Content {
  Quad centroid{};
  double volume = 0;
  double whole = 0;                 ///< the volume of the cell
  double whole_after = 0;           ///< the same at the end of the step
  double room = 0, room_after = 0;  ///< what the obstacles leave of those
  double share = 0;                 ///< of the open volume
  double others = 0;                ///< the share of the other bodies
  double joined = 0;                ///< the part of that which is joined to this one
  double curvature = 0;             ///< the mean of hoops/r
  double hoop_offset = 0;           ///< along r, from the centroid to where the hoops are strained
  double widest = 0;                ///< the largest aperture that it bears
  double misfit = 0;  ///< the greatest difference between its wetted share of a face and that of a neighbour
  double plane_error = 0;  ///< how badly its plane meets its neighbours, if it shares the volume
  double isolation = 0;    ///< from 0 to 1 as neither it nor a neighbour that it touches is large
  int closure = none;
  int obstacle = none;
  int open_axes = 0;    ///< a bit for each axis along which it touches an open side
  int flat_axes = 0;    ///< the same with its neighbours there; an open side forbids them slopes
  bool is_new = false;  ///< whether an obstacle fills it at the start of the step
};

/// The part of a link that material covers on both sides.
struct Aperture {
  Quad offset{};  ///< from the volume's centroid to its own
  Quad way{};     ///< to the centroid beyond
  double area = 0;
  double touching = 0;    ///< the area before it was narrowed
  double wetted = 0;      ///< the share of the open part that the volume's own material covers
  bool is_whole = false;  ///< whether it is all of the open part
};

/// ∮ ψ n
using AreaMoments = std::array<Quad, 4>;

inline void add_area(const Quad& area, const Quad& offset, AreaMoments& moments) {
  moments[0] += area;
  unroll<3>([&](int d) { moments[d + 1] += offset[d] * area; });
}

/// What bounds the material of a volume, beside its links.
struct Closure {
  int volume = none;
  int wall = none;  ///< among the outers
  AreaMoments surface{};
  Quad surface_point{};  ///< from the centroid
  /// The part of B_ab through which a pressure acts beside the face of the wall, and beside the void. It
  /// makes the force of a uniform pressure exact, and in a fluid that of a linear one.
  std::array<AreaMoments, 4> pressure{};
  Quad detachment{};  ///< for each axis, 1 in a sheet that touches nothing along it
};

class Apertures {
 public:
  /// Without void the material fills whatever it holds, and all else is wall.
  Apertures(Graph& graph, bool has_void, bool has_obstacles, bool is_fluid)
      : graph_(graph), has_void_(has_void), has_obstacles_(has_obstacles), is_fluid_(is_fluid) {}

  bool has_void() const { return has_void_; }
  /// Whether a plane about an axis leaves its fraction with the weight of the radius, and not without.
  bool weighs_planes = false;

  /// Whether other bodies are joined to this one.
  bool has_joints = false;
  /// Of a solid: a bit for each obstacle to which it sticks.
  unsigned sticky_obstacles = 0;

  /// The three stages. Only the first is not collective.
  void find_shares();
  /// Finds the planes and the wetted parts.
  void find_surface();
  /// Also adds an outer face for each wetted wall.
  void find_apertures();

  /// Of this rank's volumes, once the surface is found: whether it and all its neighbours are whole and full.
  bool is_plain(int i) const { return is_plain_[i] != 0; }

  /// The area of a link that is no surface. What it has lost by narrowing is wall if an obstacle cuts either
  /// volume, and else surface.
  double covered_area(int i, int l) const;

  /// The centroid of a plane with these moments, from that of a volume.
  Quad point_of(int i, const AreaMoments& moments) const;

  /// A part of a link with the weight of its radius, and its centroid from the volume's.
  Part on_ring(int volume, const Link& link, const Part& part) const;

  std::vector<Content> contents;
  std::vector<Facet> facets;
  std::vector<Part> wetted;  ///< by link: planar, as its own volume has it
  /// By link: the share of the dry part that other bodies leave to this one, or of the wet part that they
  /// take.
  std::vector<double> refits;
  /// By link, with joints: the planar part that the body wets together with those joined to it.
  std::vector<Part> wetted_jointly;
  std::vector<Aperture> apertures;  ///< by link
  std::vector<Closure> closures;

 private:
  using Moments = std::array<AreaMoments, 4>;

  void measure(int i);
  Part wetted_part(int i, int face, double share, const Facet& facet) const;
  void follow_common_surface(int iterations);
  Quad toward_sticky_wall(int i) const;
  void keep_on_sticky_walls();
  void find_plain_volumes();
  void locate(int i);
  void meet(int i);
  void meet_plainly(int i);
  double detached_area(int i, const Quad& normal) const;
  void lay_on_sides(int i);
  double widest_supported(int i) const;
  double isolation_of(int i) const;
  void narrow(int i);
  void flatten(int i);
  Moments close(int i) const;
  bool is_bounded(int i) const;
  AreaMoments surface_beside_wall(int i) const;
  void add_closure(int i);

  Graph& graph_;
  bool has_void_, has_obstacles_, is_fluid_;
  std::vector<double> shares_, joint_shares_;
  std::vector<double> fractions_;
  std::vector<char> is_plain_;
  std::vector<Facet> joint_facets_;
  std::vector<Quad> walls_;
};

/// The share of a box's volume that a planar part of it has.
double open_share(const model::Symmetry& symmetry, const Vec3& centre, const Vec3& widths,
                  const geometry::Moments& part);

/// From 0 to 1 as a volume becomes large enough to bear its small neighbours.
double largeness(const Content& content);

}  // namespace panta::band

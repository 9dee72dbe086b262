// The volumes near surfaces and walls, and the faces between them. A mesh builds this graph, and the band
// knows no more of it.
//
// Each volume sums over its own links in their order, so no result depends on how the ranks share them.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "panta/band/contact.hpp"
#include "panta/geometry/cell.hpp"
#include "panta/model/boundary_type.hpp"
#include "panta/model/free_surface.hpp"
#include "panta/model/symmetry.hpp"
#include "panta/model/variables.hpp"
#include "panta/parallel/exchange.hpp"

namespace panta::band {

constexpr int none = -1;

/// α, with what is negligible of the material or the void left out.
inline double rounded_fraction(double alpha) {
  constexpr double negligible = model::FreeSurface::negligible;
  return alpha > 1 - negligible ? 1 : alpha <= negligible ? 0 : alpha;
}

/// All variables of a material.
struct State : Fields<model::max_variables / 4> {
  double* numbers() { return reinterpret_cast<double*>(quads.data()); }
  const double* numbers() const { return reinterpret_cast<const double*>(quads.data()); }
};

/// A planar area or volume, and its centroid from the centre of a volume.
struct Part {
  Quad centroid{};
  double measure = 0;
};

/// `share` of the way from one part to another.
inline Part between(const Part& from, const Part& to, double share) {
  const double first = (1 - share) * from.measure, second = share * to.measure;
  return {(first * from.centroid + second * to.centroid) / (first + second + tiny), first + second};
}

struct Volume {
  Quad centre{};
  Quad reach{};                          ///< half its extent along each axis
  Part open{};                           ///< what the obstacles leave of it
  Part open_after{};                     ///< the same at the end of the step
  const geometry::Cell* cell = nullptr;  ///< the shape of `open`
  double size = 0;                       ///< planar
  double width = 0;                      ///< the size over its largest face
  double fraction = 0;                   ///< α, of the whole volume
  int obstacle = none;                   ///< whose wall it has
  int faces = 0;
  std::int64_t key = 0;  ///< the same in the graphs of all bodies on this rank
};

/// A face, as one of its volumes sees it.
struct Link {
  enum Size : std::uint8_t { alike, finer, coarser };

  Quad normal{};  ///< outward
  Quad way{};     ///< to the centre of the volume beyond
  Part open{};
  double open_after = 0;
  double whole = 0;     ///< its planar area
  int other = none;     ///< the volume beyond
  int twin = none;      ///< the same face among that volume's links, counted from its first
  int outer = none;     ///< in place of a volume
  Size beyond = alike;  ///< a face toward finer volumes is split among several links
};

/// Of a box, from the outward normal: 2 × axis, and 1 more for the upper one.
inline int side_of(const Quad& normal) {
  const int axis = normal[0] * normal[0] > 0.25 ? 0 : normal[1] * normal[1] > 0.25 ? 1 : 2;
  return 2 * axis + (normal[axis] > 0 ? 1 : 0);
}

/// How a volume of a moving mesh moves during the step.
struct VolumeMotion {
  Quad velocity;  ///< of its centre
  double size_after;
};

/// The same for a link.
struct LinkMotion {
  Quad velocity;  ///< of its middle
  Quad turn;      ///< its outward area at half time less that at the start, over its size
};

/// What a volume brings to the law of a face.
struct Waves {
  double density, impedance, shear_impedance;
  double shear_compliance;  ///< 1/ρc_s, but less under a pressure
  double temperature, heat_impedance;
  /// From 0 to 1 as a solid moves through the mesh; 1 in a fluid. To damp jumps in traction is to creep.
  double mobility = 1;
};

/// A face with no volume beyond it: on a side of the domain, toward the bulk, or the wall of an obstacle.
struct Outer {
  enum class Kind { state, open, traction, wall, no_slip };

  // The mesh gives these, for the middle of the step.
  Kind kind = Kind::wall;
  int volume = none;
  int link = none;         ///< counted from the volume's first; none for an obstacle
  bool is_seam = false;    ///< whether the bulk lies beyond
  double fraction = 1;     ///< of a state
  State material{};        ///< of a state: conserved, with α = 1
  Quad velocity{};         ///< of a wall
  Quad old_velocity{};     ///< the same at the start of the step
  Quad traction{};         ///< the flux of momentum along the normal
  double temperature = 0;  ///< of a wall; 0 if no heat passes
  model::Contact law{};    ///< of a wall

  // The band finds these.
  Quad normal{}, offset{};  ///< the latter from the volume's centroid to that of the wetted part
  double area = 0;
  Waves waves{};
  Grip grip{};  ///< of a wall
  double heat_flux = 0;
  Quad star_traction{};
  Quad star_velocity{};  ///< at a fixed place
  double star_temperature = 0;
  State change{};   ///< of the volume's material in half the Lagrangian step
  State carried{};  ///< the material that crosses the face, at half time
  State outflow{};  ///< what has left in the step; in the place of α, its volume

  static Kind kind_of(model::BoundaryType type) {
    constexpr std::array kinds{Kind::state,   Kind::open,  Kind::wall,
                               Kind::no_slip, Kind::state, Kind::traction};
    return kinds[static_cast<int>(type)];
  }
  /// Of the domain, if it lies on one.
  int side() const { return side_of(normal); }
  bool is_wall() const { return kind == Kind::wall || kind == Kind::no_slip; }
};

/// What the graphs of all bodies on a mesh have in common.
struct Frame {
  int dimension = 1;
  model::Symmetry symmetry;
  bool has_boxes = true;         ///< whether each face lies opposite an equal one
  Quad scales = uniform(1);      ///< for each axis: the factor that makes the volumes round
  int degree = 0;                ///< the room for links that each volume has
  Quad lower{};                  ///< with boxes, the corner of the domain
  double least_width = 0;        ///< and the width of the finest
  bool has_split_faces = false;  ///< on any rank
};

struct Graph : Frame {
  /// First come this rank's volumes with material, then its empty ones, and then the ghosts.
  std::vector<Volume> volumes;
  int filled = 0, own = 0;
  std::vector<Link> links;
  std::vector<Outer> outers;
  std::vector<int> at_split_faces;  ///< this rank's volumes, on either side of them
  /// Both are empty on a fixed mesh.
  std::vector<VolumeMotion> volume_motions;
  std::vector<LinkMotion> link_motions;

  /// Brings `width` numbers for each ghost from its owner. It is empty if no ghost is there.
  std::function<void(double* records, int width, parallel::Meanwhile meanwhile)> exchange;

  int size() const { return static_cast<int>(volumes.size()); }
  int first_link(int volume) const { return volume * degree; }
  int end_link(int volume) const { return first_link(volume) + volumes[volume].faces; }
  std::span<const Link> links_of(int volume) const {
    return {&links[first_link(volume)], std::size_t(volumes[volume].faces)};
  }
  bool is_open(const Link& link) const {
    return link.outer != none && outers[link.outer].kind == Outer::Kind::open;
  }
  int twin_of(const Link& link) const { return first_link(link.other) + link.twin; }

  bool moves() const { return !volume_motions.empty(); }
  Quad velocity_of_volume(int volume) const { return moves() ? volume_motions[volume].velocity : Quad{}; }
  Quad velocity_of_link(int link) const { return moves() ? link_motions[link].velocity : Quad{}; }
  Quad velocity_of(const Outer& outer) const {
    return outer.link == none ? Quad{} : velocity_of_link(first_link(outer.volume) + outer.link);
  }
  /// What a face of a moving mesh takes from the flow through a unit of it.
  double flow_of_mesh(int link, const Quad& velocity) const {
    if (!moves()) return 0;
    const LinkMotion& motion = link_motions[link];
    return inner(motion.velocity, links[link].normal) - inner(velocity - motion.velocity, motion.turn);
  }
  double size_after(int volume) const {
    return moves() ? volume_motions[volume].size_after : volumes[volume].size;
  }

  /// For records of the volumes, or of their links. Collective.
  template <class Records>
  void share(Records& records, parallel::Meanwhile meanwhile = parallel::idle) const {
    using Record = typename Records::value_type;
    static_assert(sizeof(Record) % sizeof(double) == 0);
    if (!exchange) return meanwhile();
    exchange(reinterpret_cast<double*>(records.data()),
             static_cast<int>(records.size() / volumes.size() * sizeof(Record) / sizeof(double)), meanwhile);
  }
};

}  // namespace panta::band

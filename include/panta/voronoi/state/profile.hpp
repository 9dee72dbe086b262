// The linear state in a volume of the limiter's scheme, and what a free surface adds to that scheme.
#pragma once

#include "panta/voronoi/state/scheme.hpp"

namespace panta::voronoi {

/// A volume of the limiter's scheme and what surrounds it. Ways are measured from its centroid.
struct Surroundings {
  struct Neighbour {
    const double* state;
    Vec2 way;          ///< to its centroid; 0 if it lies beyond the domain
    Vec2 way_to_face;  ///< to the middle of that
    Vec2 face;         ///< its outward normal times its length
  };

  const double* state;
  Vec2 generator;
  Vec2 centroid;  ///< from the generator
  Vec2 move;      ///< of the generator
  double radius;
  bool is_first_order;
  int count;
  std::array<Neighbour, most_neighbours> neighbours;

  /// Lanes have different counts; one beyond the last changes no sum.
  Neighbour neighbour_or_none(int j) const {
    return j < count ? neighbours[j] : Neighbour{state, {}, {}, {}};
  }
};

/// A profile is the primitive state at the centroid, halfway through the step, then its slopes along x and y,
/// then the centroid, and for a solid with a sharp surface its SurfaceStress.
constexpr int surface_stress_width = 17;
inline int profile_width(const Scheme& scheme) {
  return 3 * scheme.variables + 2 + (scheme.has_solid_surface ? surface_stress_width : 0);
}
using Profile = std::array<Pack, 3 * model::max_variables + 2 + surface_stress_width>;

/// The primitive state at a point of a face. At a sharp surface α is the wetted share of the face.
void evaluate_profile(const Scheme& scheme, const Pack* profile, const Vector<Pack>& point, Pack* primitive);

/// A point of a face between two profiles.
struct ProfileFace {
  Vector<Pack> normal;
  Pack speed;
  std::array<const Pack*, 2> profiles;
  std::array<Vector<Pack>, 2> points;  ///< from each generator
  std::array<const Pack*, 2> traces;
};

/// See surface/free_surface.hpp.
class SurfaceLaw {
 public:
  virtual ~SurfaceLaw() = default;
  /// Completes a solid's profile, which has its slopes and is still at the start of the step.
  virtual void complete_profile(const PerLane<Surroundings>& volumes, double dt, Pack* profile) const = 0;
  /// Returns the lanes in which a solid's face is next to the void, and sets the two sides' fluxes for them.
  virtual Mask face_fluxes(const ProfileFace& face, std::array<State, 2>& fluxes) const = 0;
  /// At the end of a step. Returns the lanes that were beyond the material's range, and are now free of
  /// stress.
  virtual Mask tidy(Pack* state) const = 0;
};

}  // namespace panta::voronoi

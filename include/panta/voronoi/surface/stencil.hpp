// The gradient among cut polygons, and its adjoint. A face has the area a and the aperture w; it lies at r
// from the centroid, and the next centroid at d. With the lever l = w |a| d / |d| and the share θ of the
// jump,
//   slope      s = φ M⁻¹ Σ l (v′ − v),      M = Σ l ⊗ d, bounded below,
//   jump       J = the trace beyond a face less the own one, v + s·r,
//   gradient  Gv = s + Σ w θ J a / αV.
// G is exact for a linear field, so a rotation makes no strain. It is made of differences across faces, so
// its adjoint is a sum of fluxes:
//   Σ_volumes αV t·Gv + Σ_faces D J = Σ_faces flux × (v′ − v),
// where `flux` comes from the forces w t̄·a + D on the faces and each volume's `residual`.
#pragma once

#include "panta/model/interface.hpp"
#include "panta/solver/resets.hpp"
#include "panta/voronoi/surface/band_mesh.hpp"

namespace panta::voronoi {

using Triple = std::array<Pack, 3>;
/// A row for each component of the velocity.
using Gradient = std::array<Vector<Pack>, 3>;

struct SymmetricMatrix {
  Pack xx, xy, yy;

  PANTA_INLINE Vector<Pack> operator*(const Vector<Pack>& v) const {
    return {xx * v.x + xy * v.y, xy * v.x + yy * v.y};
  }
};

/// By components.
PANTA_INLINE Vector<Pack> times(const Vector<Pack>& a, const Vector<Pack>& b) {
  return {a.x * b.x, a.y * b.y};
}

/// The same face of each node of a batch. A node with fewer faces has one without area.
struct Link : FaceGeometry<Pack> {
  PerLane<int> nodes;
  Vector<Pack> normal;
  Pack length;

  bool is_plain;  ///< whether nodes lie beyond it in all lanes
  Mask is_mirror, is_open, is_given, ends_skirt;
  Mask is_loaded;  ///< open, with a given traction
  /// The signs that an image in a wall gives to the directions, to the components of v, and to both indices
  /// of t.
  Vector<Pack> direction_signs;
  Triple velocity_signs, traction_signs;
  Triple wall_velocity;

  Pack fraction;  ///< beyond it
  Pack aperture, share;
  Pack damped;  ///< the part of the aperture that dissipates
  Vector<Pack> lever;

  /// Whether the waves that enter there are held.
  Mask is_held() const { return is_open && !is_loaded; }

  PANTA_INLINE Pack jump(const Pack& v, const Vector<Pack>& slope, const Pack& other,
                         const Vector<Pack>& other_slope) const {
    return (other - v) + dot(other_slope, to_face - way) - dot(slope, to_face);
  }
  /// t̄
  PANTA_INLINE Vector<Pack> mean(const Vector<Pack>& t, const Vector<Pack>& other) const {
    return other + share * (t - other);
  }
  PANTA_INLINE Pack flux(const Pack& force, const Vector<Pack>& residual, const Vector<Pack>& other) const {
    return force + dot(lever, residual + other);
  }

  /// What lies beyond the face, from the record of the linked node.
  PANTA_INLINE Vector<Pack> vector_beyond(const Vector<Pack>& v) const {
    return is_plain ? v : times(direction_signs, v);
  }
  PANTA_INLINE Triple velocity_beyond(Triple v) const {
    if (!is_plain) unroll<3>([&](int i) { v[i] = velocity_signs[i] * v[i] + 2. * wall_velocity[i]; });
    return v;
  }
  /// For slopes of the velocity, and for their adjoint.
  PANTA_INLINE Gradient slopes_beyond(Gradient s) const {
    if (!is_plain) unroll<3>([&](int i) { s[i] = velocity_signs[i] * times(direction_signs, s[i]); });
    return s;
  }
  PANTA_INLINE Gradient tractions_beyond(Gradient t) const {
    if (!is_plain)
      unroll<3>([&](int i) {
        t[i] = traction_signs[i] * times({traction_signs[0], traction_signs[1]}, t[i]);
      });
    return t;
  }
  /// The same for the slopes of each column of t, and for their adjoint.
  PANTA_INLINE std::array<Gradient, 2> traction_slopes_beyond(std::array<Gradient, 2> s) const {
    for (int k = 0; !is_plain && k < 2; ++k)
      unroll<3>([&](int i) {
        s[k][i] = (traction_signs[i] * traction_signs[k]) * times(direction_signs, s[k][i]);
      });
    return s;
  }
};

/// A batch of nodes with material, and what the stages of the step hand to each other.
struct Volumes {
  Batch nodes;
  std::span<Link> links;
  int first_link;  ///< among those of all batches
  Mask is_given;
  Pack is_near_bulk;  ///< 1 in or beside the skirt, else 0
  Pack area, new_area;
  Pack width;  ///< the diameter of the inner circle

  /// As if α were 1. Conserved at first, and primitive after the Lagrangian step.
  State state;
  Pack fraction;
  Pack per_content;  ///< 1/αV
  Pack volume;       ///< of the material after the Lagrangian step, over that before

  SymmetricMatrix inverse;  ///< M⁻¹
  SymmetricMatrix
      looseness;   ///< 1 across a sheet that touches nothing there, and 0 wherever the slope is exact
  Pack roughness;  ///< 1 − φ

  Pack outer_pressure;  ///< the mean of the loads on its faces
  /// What it has gained of mass, momentum and energy, other than through the faces between volumes.
  std::array<Pack, solver::Resets::size> supplied;

  /// From Σ l (v′ − v).
  PANTA_INLINE Vector<Pack> slope(const Vector<Pack>& sum) const {
    return (1. - roughness) * (inverse * sum);
  }
  /// What is left of αV t to act through the slope, from αV t − Σ force × r.
  PANTA_INLINE Vector<Pack> residual(const Vector<Pack>& rest) const { return slope(rest); }
};

/// What passes a face during the step, but for what the material carries across it. In mesh units.
struct FaceMotion {
  Pack outflow;        ///< the area that the material sweeps, less that which the face does
  Vector<Pack> shift;  ///< of the material against the face
  Triple impulse;
  Pack energy;
  Triple velocity;  ///< at half time, where the face is then
  Vector<Pack> thermal_impulse;
};

struct LinkLoad {
  Triple force;  ///< as a flux outward
  Pack wall_temperature;
  Mask is_heated;
};

struct BandState {
  std::vector<Volumes> batches;
  std::vector<Link> links;
  std::vector<FaceMotion> motions;  ///< for each link
  std::vector<LinkLoad> loads;      ///< the same, in a case with loads
  int on_border = 0;                ///< the first batches, which hold all nodes that have ghosts

  using Stage = FunctionRef<void(Volumes& volumes, int batch)>;
  /// Runs a stage on the batches on the border, and returns the work on the others: it is for the time in
  /// which the results travel.
  [[nodiscard]] auto border_first(const Stage& stage) {
    run(stage, 0, on_border);
    return [this, stage] { run(stage, on_border, static_cast<int>(batches.size())); };
  }
  /// Two copies of a stage might round differently.
  [[gnu::noinline]] void run(const Stage& stage, int first, int end) {
    for (int batch = first; batch < end; ++batch) stage(batches[batch], batch);
  }
};

}  // namespace panta::voronoi

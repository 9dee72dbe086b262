// What passes through a space-time face, and what that does to the volumes on its two sides: the surface
// integral of the corrector (Busto et al. 2020, section 2.7).
//
// With F̃ = F·n − w q for a face that moves at the speed w, a side receives
//   −∫ F̃*                  in the means of mass, momentum and energy, which keeps them conserved;
//   −∫ φ (F̃* − F̃(own))     for every other variable and test function φ, if it has a prediction;
//   −∫ (F̃* + B·n q)        for the other variables if it has a profile, with B taken at its centre.
#pragma once

#include "panta/voronoi/mesh/space_time.hpp"
#include "panta/voronoi/state/boundaries.hpp"
#include "panta/voronoi/state/profile.hpp"

namespace panta::voronoi {

/// What faces must share to be computed together.
struct FaceKind {
  std::array<bool, 2> is_predicted;  ///< each side has a prediction, or else a profile
  int domain_side = -1;              ///< on the right, if any
  int band_side = -1;                ///< which has neither, and imposes its flux on the other
  bool adds = false;                 ///< to the results of predicted sides, for a further strip of a face

  /// Whether no side belongs to the limiter.
  bool is_high_order() const { return is_predicted[0] && (is_predicted[1] || domain_side >= 0); }
};

/// What the band lets out of a volume of the bulk through a face, during the whole step, in mesh units. In
/// the place of α it has the area that flows out, and in those of A the upwind A. The face's velocity
/// follows.
struct ImposedFlux {
  static int width(const Scheme& scheme) { return scheme.variables + 3; }
};

struct FaceJob {
  FaceShape<double> shape;
  Vec2 generator;  ///< the left one
  std::array<const double*, 2> sources;
  std::array<double*, 2> results;
};

/// A predicted side's result is followed by the jumps of the watched variables. With loads there follows the
/// source's part of its mass, momentum and energy, from this place on.
inline int source_place(const Scheme& scheme) {
  return scheme.state_width() + static_cast<int>(scheme.watched.size());
}
inline int result_width(const Scheme& scheme) {
  return source_place(scheme) + (scheme.has_loads ? scheme.conserved : 0);
}

class FaceFluxes {
 public:
  explicit FaceFluxes(const Scheme& scheme);

  void set_step(double time, double dt) { time_ = time, dt_ = dt; }
  void run(const FaceKind& kind, const PerLane<FaceJob>& jobs);
  void report_bad_formula() { boundaries_.report_bad_formula(); }

 private:
  static constexpr int most_points = most_degree + 1;

  /// The face at one time node.
  struct Slice {
    int node;
    double tau;
    int points;
    Vector<Pack> normal;
    std::array<Pack, most_points> speeds;
    std::array<Pack, most_points> weights;  ///< the points' shares of length × Δt
    std::array<Vector<Pack>, most_points> places;
  };

  struct Side {
    std::vector<Pack> data;  ///< its prediction, its profile, or the flux that it imposes
    std::vector<Pack> result;
    std::array<Vector<Pack>, most_points> points;  ///< from its generator
    std::array<Pack, most_points * most_modes> shapes;
    std::array<Pack, most_points * 2 * model::max_variables> traces;
    std::array<Pack, most_points * model::max_variables> numerical;
    State centre;  ///< of a profile, in the frame of the face
  };

  Slice cut(const FaceShape<Pack>& shape, const basis::Quadrature& in_time, int node,
            const basis::Quadrature& along);
  void trace_prediction(const Slice& slice, Side& side) const;
  void trace_profile(const Slice& slice, Side& side) const;
  std::optional<model::LowMach<Pack>> low_mach_on(const FaceKind& kind, const Slice& slice) const;
  State state_within(const Slice& slice, int point) const;
  void trace_beyond(const FaceKind& kind, const PerLane<FaceJob>& jobs, const Slice& slice);
  void add_to_predicted(const Slice& slice, double sign, Side& side) const;
  void add_uniform_source(const Slice& slice, double sign, Side& side) const;
  void add_varying_source(const PerLane<FaceJob>& jobs, const Slice& slice, double sign, Side& side) const;
  void note_jumps(const Slice& slice, Side& side) const;
  void add_to_profiled(const Slice& slice, double sign, Side& side) const;
  void trace(const FaceKind& kind, const Slice& slice, int side);
  State find_imposed_excess(const FaceKind& kind, const FaceShape<Pack>& shape);
  void impose(const Slice& slice, State excess, Side& side) const;
  void solve_riemann_problems(const FaceKind& kind, const PerLane<FaceJob>& jobs, const Slice& slice);
  void add_to_side(const FaceKind& kind, const PerLane<FaceJob>& jobs, const Slice& slice, int side);
  /// Calls visit(slice) at each node in time.
  template <class Visit>
  void for_each_slice(const FaceKind& kind, const FaceShape<Pack>& shape, Visit visit);

  const Scheme& scheme_;
  Rotation rotation_;
  Boundaries boundaries_;
  basis::Quadrature midpoint_;
  std::array<Side, 2> sides_;
  double time_ = 0, dt_ = 0;
};

}  // namespace panta::voronoi

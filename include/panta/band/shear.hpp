// The shear of a mixture, which stays explicit. Each face has the law of Godunov for shear waves alone:
//   v* = (Z v̂ + Z′ v̂′) / (Z + Z′),    t* = (Z′ t + Z t′) n / (Z + Z′) − η (v̂′ − v̂),
//   G = s + Σ a (v* − v̂) nᵀ / V.
// Z = ρc_s, t is the traction without the pressure, and v̂ the trace of a linear function with the slope s. So
// no shear acts on the void or an inviscid fluid. η is the waves' damping, but never more than the viscosity
// gives.
#pragma once

#include "panta/band/mixture.hpp"

namespace panta::band {

class Shear {
 public:
  explicit Shear(const Mixture& mixture) : mixture_(mixture), graph_(mixture.graph) {}

  /// Both take the mixture's present velocities, and are collective.
  void find_forces();
  /// The walls have their velocities of the middle of the step.
  void find_strain();

  const Quad& acceleration(int i) const { return results_[i].acceleration; }
  /// On the obstacle in a volume.
  const Quad& drag(int i) const { return results_[i].drag; }
  const Columns& gradient(int i) const { return results_[i].gradient; }
  /// What a volume gains from its neighbours, and from the sides.
  double power(int i) const { return results_[i].power; }
  double power_of_sides(int i) const { return results_[i].power_of_sides; }

 private:
  struct Stress {
    Columns traction{};
    double impedance = 0, viscosity = 0;
  };
  /// A side of the domain, or an obstacle.
  struct Boundary {
    Quad normal, offset, velocity;
    double area;  ///< planar
    Grip grip;
    int link;
  };
  struct Result {
    Columns gradient;
    Quad acceleration, drag;
    double power, power_of_sides;
  };

  Stress stress_of(int i) const;
  bool shears(int i, int link) const;
  template <class Visit>
  void for_each_boundary(int i, Visit visit) const;
  void fit(int i);
  void fit_all();
  Quad trace_at(int i, const Quad& point) const;
  double stable_size(int i) const;
  void push(int i);
  void strain(int i);

  const Mixture& mixture_;
  const Graph& graph_;
  bool is_at_start_ = true;
  std::vector<Stress> stresses_;
  std::vector<Linear<1>> velocities_;
  std::vector<Quad> forces_;  ///< by link: a t*
  std::vector<Result> results_;
};

}  // namespace panta::band

// The jump σκ of the pressure at a body's surface, and the energy of that surface.
//
// κ comes from height functions. Where they fail, and on polygons, it comes from a fit. If σ varies, its
// gradient along the surface pulls too, which is Marangoni's stress.
#pragma once

#include <memory>

#include "panta/band/step_data.hpp"
#include "panta/core/function_ref.hpp"

namespace panta::band {

class Heights;
class SurfaceFit;

class SurfaceTension {
 public:
  struct Jump {
    double pressure = 0;
    double weight = 0;  ///< 1 in a volume that the surface cuts or bounds, and next to nothing beside one
  };

  /// It is 0 in all bodies but one.
  explicit SurfaceTension(const StepData& data);
  ~SurfaceTension();

  bool acts() const { return coefficient_ > 0; }
  /// For where the surface will be after a time, at the velocity that the step has fitted. Collective.
  void find_jumps(double ahead);
  const Jump& jump(int volume) const { return jumps_[volume]; }
  bool varies() const { return law_ != nullptr; }
  /// A part of find_jumps. Collective.
  void find_tensions();
  /// The force of Marangoni's stress on the surface of a closure, after find_jumps.
  Quad pull_on(const Closure& closure) const;
  /// Calls visit(energy) for each part of the surface, and of the walls that it wets. Needs the tensions.
  void for_each_energy(FunctionRef<void(double)> visit) const;

 private:
  double tension_in(int i) const;
  Quad normal_of(int i) const;
  Jump jump_for(int i, double curvature) const;
  Jump jump_at_edge(int i) const;
  Jump mean_around(int i) const;

  const StepData& data_;
  const Graph& graph_;
  double coefficient_ = 0;
  const PackFormula* law_ = nullptr;  ///< of the temperature
  Field<1> tensions_;
  std::unique_ptr<Heights> heights_;
  std::unique_ptr<SurfaceFit> fit_;
  std::vector<Quad> motions_;  ///< of the facets
  std::vector<Jump> jumps_, known_;
};

}  // namespace panta::band

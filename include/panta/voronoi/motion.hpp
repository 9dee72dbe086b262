// The velocity of the generators, and the time step that it allows.
#pragma once

#include "panta/voronoi/survey.hpp"

namespace panta::voronoi {

/// Generators follow the fluid or a formula, and drift toward the centroid of their triangles where the mesh
/// is being strained. Those next to a side of the domain slide along it.
class Motion {
 public:
  Motion(const Scheme& scheme, Mesh& mesh, const Solution& solution, const Survey& survey)
      : scheme_(scheme), mesh_(mesh), solution_(solution), survey_(survey) {}

  /// Collective.
  void update(double time);

  /// After a step, and before cells migrate.
  void remember_velocities();

  std::span<const Vec2> velocities() const { return velocities_; }
  double stable_time_step() const { return time_step_; }

 private:
  Vec2 material_velocity(int slot) const;
  Vec2 wanted_velocity(int slot, double time) const;

  double strain_rate(int slot, std::span<const Vec2> velocities) const;
  double signal_rate(int slot) const;

  const Scheme& scheme_;
  Mesh& mesh_;
  const Solution& solution_;
  const Survey& survey_;
  std::vector<Vec2> present_, wanted_, velocities_;
  std::vector<double> distortions_;
  double time_step_ = 0;
};

}  // namespace panta::voronoi

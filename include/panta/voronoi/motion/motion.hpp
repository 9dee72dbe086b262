// The velocity of the generators, and the time step that it allows.
#pragma once

#include "panta/solver/time_step.hpp"
#include "panta/voronoi/ader/body.hpp"

namespace panta::voronoi {

/// Generators follow the fluid or a formula, and drift toward the centroid of their triangles where the mesh
/// is being strained. Those next to a side of the domain slide along it.
class Motion {
 public:
  Motion(const Bodies& bodies, Mesh& mesh);

  /// Collective.
  void update(double time);

  /// After a step, and before cells migrate.
  void remember_velocities();

  std::span<const Vec2> velocities() const { return velocities_; }
  double stable_time_step() const { return time_step_; }
  /// Of the cell or the boundary that sets it. Collective.
  Vec3 limiting_position() const;
  /// Whether poor cells hold all generators back.
  bool is_braked() const { return is_braked_; }

 private:
  double fraction(int slot) const;
  Vec2 material_velocity(int slot) const;
  Vec2 wanted_velocity(int slot, double time) const;

  double strain_rate(int slot, std::span<const Vec2> velocities) const;
  double signal_rate(int slot) const;
  void visit_boundary(int side, solver::BoundaryWaves::Visit visit) const;
  void find_time_step(double time, double mesh_rate);

  const Bodies& bodies_;
  const Scheme& scheme_;  ///< for what is alike in all
  const std::vector<Polygon>& polygons_;
  Mesh& mesh_;
  std::vector<Vec2> present_, wanted_, velocities_;
  std::vector<double> distortions_;
  std::vector<solver::BoundaryWaves> boundary_waves_;  ///< by body
  std::array<std::vector<int>, 4> boundary_cells_;
  double time_step_ = 0;
  double fastest_rate_ = 0;  ///< of the own cells
  Vec3 fastest_position_{};
  bool is_braked_ = false;
};

}  // namespace panta::voronoi

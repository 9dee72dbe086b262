// A force F(t), a moment tensor M(t) and a heat Q(t) in a point x0, as one body feels them:
//   f = F δ − M ∇δ,   q = Q δ.
#pragma once

#include <functional>

#include "panta/loads/point_kernel.hpp"
#include "panta/model/physics.hpp"

namespace panta::loads {

class PointSource {
 public:
  /// Of the material in the kernel: the greatest c², and the negatives of the least c² and ρ. So the ranks
  /// join theirs by the maximum.
  struct Extremes {
    std::array<double, 3> values{0, -INFINITY, -INFINITY};
  };

  /// `spacing` is that of the finest subcells, and `cell` that of the cells which they divide.
  PointSource(const config::Case& setup, const config::Source& given, const Vec3& spacing, const Vec3& cell);

  /// The mesh fits it.
  PointKernel kernel;
  /// A mesh may give its nodes and volumes shares other than the kernel's values, with the same moments.
  std::function<PointKernel::Shares(const Vec3& position, bool is_node)> shares_on_mesh;
  /// A mesh that does not move keeps here the fractions to which it has fitted the kernel.
  std::vector<double> fitted_fractions;

  bool has_heat() const { return !given_.heat.is_zero(); }
  /// The body that the regions put at the point, and on an interface the densest. −1 if there is none.
  int first_holder() const { return first_holder_; }

  /// Adds the conserved state of a volume near the point.
  void note_state(const model::Physics& physics, const Pack* state, Extremes& extremes) const;
  /// Before each step, for a body that holds the point; or else rest().
  void begin_step(const Extremes& extremes);
  void rest() { acts_ = false; }

  /// The lanes in which it may act within a box.
  Mask reaches(const model::Position& centre, const Vec3& half_widths) const;
  /// Adds to the force and the heat of a unit volume of material.
  void add(const model::Place& place, std::array<Pack, 3>& force, Pack& heat);

 private:
  /// The factor of each share.
  PointKernel::Shares strength_at(double time) const;
  void revolve(PointKernel::Shares& strength) const;

  const config::Case& setup_;
  const config::Source& given_;
  Vec3 reach_{};    ///< beyond which no cell has a share
  Vec3 periods_{};  ///< 0 in a direction that has none
  double cell_width_ = 0;
  int first_holder_;

  bool acts_ = false;
  double most_weak_heat_ = 0;  ///< the power beyond which heat takes the positive kernel
  double known_time_ = NAN;
  PointKernel::Shares known_strength_{};
};

}  // namespace panta::loads

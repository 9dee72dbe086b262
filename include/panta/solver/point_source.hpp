// A force F(t), a moment tensor M(t) and a heat Q(t) in a point x0:
//   f = F δ − M ∇δ,   q = Q δ.
// The kernel w = (1 − |ξ|²)⁴, with ξ = (x − x0)/R, stands for δ. It is fitted to the points at which a mesh
// evaluates it, and to the material that they hold, so that the material gets the whole force and its moment
// about x0, also where a side or a surface cuts the kernel. The heat keeps the positive kernel.
#pragma once

#include <functional>

#include "panta/config/case.hpp"
#include "panta/parallel/exact_sum.hpp"

namespace panta::solver {

class PointSource {
 public:
  /// What a unit volume of material gets of the force, of the heat, and of each column of the moment.
  using Shares = std::array<double, 5>;
  static constexpr int of_force = 0, of_heat = 1, of_moment = 2;
  /// Σ w V, and then Σ α w V times 1, ξ_i and ξ_i ξ_j.
  using Moments = std::array<parallel::ExactSum, 11>;

  /// `spacing` is that of the finest subcells, and `cell` that of the cells which they divide.
  PointSource(const config::Case& setup, const config::Source& given, const Vec3& spacing, const Vec3& cell);

  const Vec3& position() const { return at_; }
  const Vec3& radii() const { return radii_; }
  bool is_fitted() const { return is_fitted_; }

  /// Adds one of the mesh's points, which stands for a volume with the fraction α.
  void sample(const Vec3& position, double volume, double alpha, Moments& moments) const;
  /// To the moments of all ranks and bodies. Returns whether anything has changed.
  bool fit(const Moments& moments);
  Shares shares_at(const Vec3& position) const;
  /// A mesh may give the nodes of its polynomials shares of their own, with the same moments in each cell.
  std::function<Shares(const Vec3& position)> shares_at_node;

  /// Adds to the force and the heat of a unit volume of material.
  void add(const model::Place& place, std::array<Pack, 3>& force, Pack& heat) const;

 private:
  struct Strength {
    Vec3 force;
    std::array<Vec3, 3> moment;
    double heat;
  };

  template <class Visit>
  void for_each_image(const Vec3& position, Visit visit) const;
  Strength strength_at(double time) const;
  void revolve(Strength& strength) const;

  const config::Source& given_;
  const config::Domain& domain_;
  Vec3 at_;
  Vec3 radii_{};
  Vec3 reach_{};    ///< beyond which no cell has a share
  Vec3 periods_{};  ///< 0 in a direction that has none
  bool is_on_axis_ = false;

  bool is_fitted_ = false;
  std::array<double, std::tuple_size_v<Moments>> moments_{};
  double scale_ = 0;                          ///< 1/Σ α w V
  Vec3 mean_{};                               ///< of ξ
  std::array<Vec3, 3> inverse_covariance_{};  ///< of ξ
};

}  // namespace panta::solver

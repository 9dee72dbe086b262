// What stands for δ(x − x0) and its gradient on a mesh: the weight w = (1 − |ξ|²)⁴, with ξ = (x − x0)/R,
// times polynomials of ξ. They are fitted to the points at which the mesh takes the source, and to the
// material there, so that the moment conditions
//   Σ α V δ φ = φ(x0)   and   Σ α V (−∇δ) φ = ∇φ(x0)
// hold for every polynomial φ up to a degree, also where a side or a surface cuts the kernel.
//
// Periodic sides, slip walls and the axis do not cut it. It goes on beyond them, and is folded back.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "panta/config/case.hpp"

namespace panta::loads {

/// In subcells. Round-off must not decide whether something so near is reached, or a mirrored case would
/// differ.
constexpr double point_tolerance = 1e-6;

class PointKernel {
 public:
  /// What a unit volume of material gets of each component of the force, of the moment by rows, and of the
  /// heat. The last is of the core: a narrower w alone, which is nowhere negative and has only the right
  /// total.
  using Shares = std::array<double, 14>;
  static constexpr int of_force = 0, of_moment = 3, of_heat = 12, of_strong_heat = 13;

  /// `spacing` is that of the finest subcells, and `cell` that of the cells which they divide.
  PointKernel(const config::Case& setup, const Vec3& at, bool has_moment, const Vec3& spacing,
              const Vec3& cell);

  const Vec3& position() const { return at_; }
  /// The largest that it takes, less the tolerance.
  Vec3 radii() const;
  /// The share of the heat at x0.
  double peak() const { return peak_; }

  /// The weight of a subcell's centre in the linear interpolation at x0.
  double hat_at(const Vec3& position) const;
  /// The weight w of the core.
  double core_at(const Vec3& position) const;

  /// Chooses the degree and the radius, by whether any volume within reach is not full. Returns empty
  /// moments.
  std::vector<double> begin_fit(bool meets_surface);
  /// Whether the scheme is of second order only where the kernel lies: at a surface, or with finite volumes
  /// at a side.
  bool is_rough() const { return is_rough_; }
  /// Adds a volume with the fraction α, for the core.
  void survey(const Vec3& position, double volume, double alpha, std::span<double> moments) const;
  /// Adds a point that stands for this volume of material, for the moment conditions.
  void sample(const Vec3& position, double volume, std::span<double> moments) const;
  /// To the moments of all points.
  void fit(std::span<const double> moments);
  Shares shares_at(const Vec3& position) const;

 private:
  /// The moments are Σ V w and Σ α V w of the core, and then Σ α V w times each monomial of ξ.
  static constexpr int whole_core = 0, filled_core = 1, first_power = 2;

  struct Shape {
    int degree;
    double radius;  ///< in subcells
    /// The degree is lowered until the root mean squares of δ and of R ∇δ are within this multiple of that of
    /// w.
    double most_magnification;
  };
  /// How the domain goes on along one direction.
  struct Continuation {
    double period = 0;             ///< 0 if there is none
    std::optional<double> mirror;  ///< the place of one
    std::array<bool, 3> flips{};   ///< the components that it turns
  };

  bool continue_along(const config::Case& setup, int direction);
  const Shape& shape() const { return is_rough_ ? rough_ : smooth_; }
  template <class Visit>
  void for_each_image(const Vec3& position, double radius, Visit visit) const;
  template <class Visit>
  void for_each_monomial(const Vec3& offset, int count, Visit visit) const;
  std::vector<double> factorise(std::span<const double> moments) const;
  std::vector<double> solve(std::span<const double> factor, int wanted) const;

  int dimension_;
  Vec3 at_;
  Vec3 spacing_;
  Shape smooth_, rough_;
  bool is_always_rough_ = false, is_rough_ = false;
  std::array<Continuation, 3> continuations_{};
  std::vector<std::array<int, 3>> powers_;  ///< of the monomials up to twice the degree, by rising degree
  int terms_ = 0;                           ///< those up to the degree

  std::array<std::vector<double>, 4> coefficients_;  ///< of δ, and of −∂δ/∂x_d
  double core_scale_ = 0, peak_ = 0;
};

}  // namespace panta::loads

// The curvature of a surface from height functions (Popinet, J. Comput. Phys. 228, 2009), on boxes.
//
// The fractions of a column, from a full volume to an empty one, add up to the height h of the surface. Then
//   κ = −(h_xx (1 + h_y²) + h_yy (1 + h_x²) − 2 h_xy h_x h_y) / (1 + h_x² + h_y²)^(3/2),
// and about an axis n_r/r besides. The sums grow by a volume in each pass over the graph.
#pragma once

#include <optional>

#include "panta/band/step_data.hpp"

namespace panta::band {

/// The cosine of the contact angle at an outer face.
double wetting_of(const StepData& data, const Outer& outer);

class Heights {
 public:
  explicit Heights(const StepData& data) : data_(data), graph_(data.graph) {}

  /// `velocities` are those of the volumes' facets. Collective.
  void find(std::span<const Quad> velocities);
  /// Of the surface a time `ahead`, along the axis nearest to its normal that has all the columns.
  std::optional<double> curvature(int i, const Quad& normal, double ahead) const;

 private:
  /// A sum along a column. It is infinite if the column does not end as it should.
  struct Sum {
    Quad motion;  ///< the facets' velocities times their areas, which the spare lane holds
    double amount;
  };
  /// By the side toward which they run.
  struct Rays {
    std::array<Sum, 6> material, rest;  ///< Σ α up to an empty volume, and Σ (1 − α) up to a full one
  };
  /// By the side that the surface faces: from the centre of a volume.
  using Levels = std::array<double, 6>;
  /// The first two derivatives of the height along an axis.
  struct Derivatives {
    double slope = 0, bend = 0;
  };

  double planar_share(int i) const;
  bool is_in_reach(int i) const;
  Rays lengthened(int i, bool is_first) const;
  void find_rays();
  Quad velocity(int i, int side) const;
  std::optional<Derivatives> derive(int i, int side, int d, double slope_across, double ahead) const;
  std::optional<double> twist(int i, int side, int d, int e) const;
  std::optional<double> curvature_toward(int i, int side, double ahead) const;

  const StepData& data_;
  const Graph& graph_;
  std::vector<double> shares_;
  std::vector<double> news_;  ///< 1 where the last pass has found the end of a column
  std::vector<Quad> motions_;
  std::vector<Rays> rays_;
  std::vector<std::pair<int, Rays>> longer_rays_;
  std::vector<Levels> levels_;
  std::vector<Levels> levels_beyond_;  ///< by link, in 3D
};

}  // namespace panta::band

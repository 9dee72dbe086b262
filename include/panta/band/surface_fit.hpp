// The curvature of a surface from a fit to the facets within two faces of a volume, on any cells.
//
// With z along the volume's normal and t across it, the least squares give the quadric
//   z = a + b·t + ½ t·Q t + ½ q z²,    q = the mean of Q's diagonal,
// which is exact for a circle and a sphere. Each facet bids its mean height. One that ends on a wall also
// bids the slope that the contact angle has there.
#pragma once

#include "panta/band/step_data.hpp"

namespace panta::band {

struct Wall;

class SurfaceFit {
 public:
  explicit SurfaceFit(const StepData& data) : data_(data), graph_(data.graph) {}

  /// `velocities` are those of the volumes' facets. Collective.
  void find(std::span<const Quad> velocities);
  /// Of a volume that has a facet, a time `ahead`.
  double curvature(int i, double ahead) const;

 private:
  /// The points are from the centre of a volume.
  struct Sample {
    Quad centre, centroid, normal;
    Quad contact, tangent;  ///< where it ends on a wall, and its direction there; 0 if it does not
    double weight, area;
    Quad velocity{};
  };

  void meet_wall(const Wall& wall, double wetting, double width, Sample& sample) const;
  Sample sample_of(int i) const;
  Sample seen_through(const Link& link, Sample sample) const;
  std::span<const Sample> samples_around(int i) const;

  const StepData& data_;
  const Graph& graph_;
  std::vector<Sample> samples_;
  std::vector<Sample> beyond_;  ///< by link
  mutable std::vector<Sample> around_;
};

}  // namespace panta::band

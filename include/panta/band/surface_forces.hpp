// What the surfaces within a mixture add to the force on each face, in a form that the pressure can balance.
//
// Near its surface a body k has the pressure of the surface plus o_k = σκ + ρ_k g·(x − x_surface). With the
// mean pressure P = Σ α_k p_k, the force Σ α_k (ρ_k g − ∇p_k) is
//   ρ g − ∇P + Σ o_k ∇α_k.
// So a uniform curvature makes no flow, and nor does a level surface, wherever it cuts the mesh.
#pragma once

#include "panta/band/mixture.hpp"
#include "panta/band/surface_tension.hpp"

namespace panta::band {

class SurfaceForces {
 public:
  explicit SurfaceForces(const Mixture& mixture) : mixture_(mixture) {}

  void clear();
  /// For each body in turn. Collective.
  void add(const StepData& data, SurfaceTension& tension);

  /// Σ o_k (α′_k − α_k), by link.
  double jump(int link) const { return jumps_[link]; }
  /// p_k − P, at the centroid of a member of a volume.
  double excess(int volume, const Member& member) const {
    return offsets_[member.data->body()][member.node] - means_[volume];
  }
  /// The pressure of a volume whose bodies have just that of their surfaces.
  double mean(int i) const { return means_[i]; }

  /// The force of Marangoni's stress on a volume.
  Quad pull(int i) const { return pulls_.empty() ? Quad{} : pulls_[i]; }

 private:
  void find_pulls(const StepData& data, const SurfaceTension& tension);
  void find_ranges(const StepData& data);
  double head(const StepData& data, int node, const Quad& point) const;
  double jump_across(const StepData& data, const SurfaceTension& tension, int node, int link) const;

  const Mixture& mixture_;
  std::vector<double> jumps_, means_;
  std::vector<Quad> pulls_;
  std::vector<std::vector<double>> offsets_;   ///< by body and node
  std::vector<Range> ranges_, nearer_ranges_;  ///< of the shares around each node
};

}  // namespace panta::band

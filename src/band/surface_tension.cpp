#include "panta/band/surface_tension.hpp"

#include <algorithm>

#include "panta/band/heights.hpp"
#include "panta/band/surface_fit.hpp"

namespace panta::band {

namespace {

/// Planes miss a curved surface, so the remap roughens it in proportion to κh and its speed, and an inviscid
/// drop would gain. A curvature that leads by a share of the volume's capillary time is a viscosity that
/// undoes that.
double lead_of(const StepData& data, int i, double curvature) {
  const config::SurfaceTension& tension =
      data.scheme.setup.surface_tension.value_or(config::SurfaceTension{});
  const double width = data.graph.volumes[i].width,
               time = sqrt(tension.density * width * square(width) / tension.coefficient);
  const double courant = length(data.velocity.linear[i].value[0]) * time / width;
  return time * min(longest_lead, abs(curvature) * width * (lead_at_rest + lead_in_motion * courant));
}

}  // namespace

SurfaceTension::SurfaceTension(const StepData& data) : data_(data), graph_(data.graph) {
  const auto& tension = data.scheme.setup.surface_tension;
  if (!tension || tension->body != data.body()) return;
  coefficient_ = tension->coefficient;
  heights_ = std::make_unique<Heights>(data);
  fit_ = std::make_unique<SurfaceFit>(data);
}

SurfaceTension::~SurfaceTension() = default;

/// Of any length, and 0 without a surface. That of a full volume lies on its faces.
Quad SurfaceTension::normal_of(int i) const {
  if (data_.geometry.contents[i].share < 1) return data_.geometry.facets[i].normal;
  Quad normal{};
  for (const Link& link : graph_.links_of(i)) {
    const bool is_empty = link.other != none ? data_.volume(link.other) == 0 : link.outer == none;
    if (is_empty) normal += link.open.measure * link.normal;
  }
  return normal;
}

/// The cells cannot hold a smaller drop, and the step could not bear its pressure.
SurfaceTension::Jump SurfaceTension::jump_for(int i, double curvature) const {
  const double most = (graph_.dimension - 1 + graph_.symmetry.hoops) / graph_.volumes[i].width;
  return {coefficient_ * std::clamp(curvature, -most, most), 1};
}

SurfaceTension::Jump SurfaceTension::mean_around(int i) const {
  constexpr double beside = 1e-6;
  double sum = 0, weights = 0;
  for (const Link& link : graph_.links_of(i)) {
    if (link.other == none || link.open.measure == 0) continue;
    sum += known_[link.other].weight * known_[link.other].pressure;
    weights += known_[link.other].weight;
  }
  return weights > 0 ? Jump{sum / weights, beside} : Jump{};
}

void SurfaceTension::find_jumps(double ahead) {
  const std::vector<Facet>& facets = data_.geometry.facets;
  motions_.assign(graph_.size(), Quad{});
  for (int i = 0; i < graph_.size(); ++i) {
    if (facets[i].area == 0) continue;
    const Quad offset = facets[i].centroid - data_.geometry.contents[i].centroid;
    motions_[i] = data_.velocity.linear[i].at(graph_.dimension, offset)[0] * Quad{1, 1, 1, 0};
  }
  known_.assign(graph_.size(), {});
  heights_->find(motions_);
  for (int i = 0; i < graph_.filled; ++i) {
    const Quad normal = normal_of(i);
    if (const auto first = heights_->curvature(i, normal, 0))
      known_[i] =
          jump_for(i, heights_->curvature(i, normal, ahead + lead_of(data_, i, *first)).value_or(*first));
  }
  for (Quad& motion : motions_) motion *= ahead;
  fit_->find(motions_);
  for (int i = 0; i < graph_.filled; ++i) {
    if (known_[i].weight == 0 && facets[i].weight > 0) known_[i] = jump_for(i, fit_->curvature(i));
  }
  graph_.share(known_);
  jumps_ = known_;
  for (int i = 0; i < graph_.own; ++i) {
    if (known_[i].weight == 0) jumps_[i] = mean_around(i);
  }
  graph_.share(jumps_);
}

// By Young's law a wetted wall has σ cos θ less than a dry one.
void SurfaceTension::for_each_energy(FunctionRef<void(double)> visit) const {
  if (!acts()) return;
  for (const Closure& closure : data_.geometry.closures) visit(coefficient_ * length(closure.surface[0]));
  for (const Outer& outer : graph_.outers) visit(-coefficient_ * wetting_of(data_, outer) * outer.area);
}

}  // namespace panta::band

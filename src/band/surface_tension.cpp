#include "panta/band/surface_tension.hpp"

#include <algorithm>
#include <bit>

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
  if (tension->of_temperature) law_ = &*tension->of_temperature;
  if (graph_.has_boxes) heights_ = std::make_unique<Heights>(data);
  fit_ = std::make_unique<SurfaceFit>(data);
}

SurfaceTension::~SurfaceTension() = default;

/// A surface beyond its critical point has none.
void SurfaceTension::find_tensions() {
  if (!varies()) return;
  tensions_.means.resize(graph_.size());
  for_each_batch(graph_.filled, [&](const Batch& batch) {
    const Pack temperature = data_.scheme.physics->loading(data_.materials[batch], true).temperature;
    const Pack tension = max(Pack(0.), (*law_)(std::array{temperature}));
    for (int l = 0; l < batch.count; ++l) tensions_.means[batch[l]] = {uniform(lane(tension, l))};
  });
  data_.slopes.fit(tensions_, nullptr);
  data_.slopes.redistribute(tensions_);
}

/// At the surface of a filled volume.
double SurfaceTension::tension_in(int i) const {
  if (!varies()) return coefficient_;
  const Facet& facet = data_.geometry.facets[i];
  const Quad offset = facet.trust * (facet.centroid - data_.geometry.contents[i].centroid);
  return max(0., tensions_.linear[i].at(graph_.dimension, offset)[0][0]);
}

Quad SurfaceTension::pull_on(const Closure& closure) const {
  const Quad& area = closure.surface[0];
  Quad gradient{};
  for (int d = 0; d < graph_.dimension; ++d) gradient[d] = tensions_.linear[closure.volume].slope[d][0][0];
  return length(area) * gradient - inner(area, gradient) / (length(area) + tiny) * area;
}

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
  return {tension_in(i) * std::clamp(curvature, -most, most), 1};
}

/// A surface that lies on the faces has neither heights nor planes at its edges, where it turns by a right
/// angle within a volume.
SurfaceTension::Jump SurfaceTension::jump_at_edge(int i) const {
  const double share = data_.geometry.contents[i].share;
  unsigned axes = 0;
  for (const Link& link : graph_.links_of(i)) {
    if (link.outer != none || link.open.measure == 0) continue;
    const double beyond = link.other != none ? data_.geometry.contents[link.other].share : 0;
    if (abs(beyond - share) > 1 - widest_pore) axes |= 1U << side_of(link.normal) / 2;
  }
  const int turns = std::popcount(axes) - 1;
  if (turns <= 0) return {};
  const double curvature = turns / graph_.volumes[i].width;
  return share > 0.5 ? jump_for(i, curvature) : Jump{-coefficient_ * curvature, 1};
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
  find_tensions();
  known_.assign(graph_.size(), {});
  if (heights_) heights_->find(motions_);
  for (int i = 0; heights_ && i < graph_.filled; ++i) {
    if (data_.geometry.is_plain(i)) continue;
    const Quad normal = normal_of(i);
    if (const auto first = heights_->curvature(i, normal, 0))
      known_[i] =
          jump_for(i, heights_->curvature(i, normal, ahead + lead_of(data_, i, *first)).value_or(*first));
  }
  for (int i = 0; heights_ && i < graph_.own; ++i) {
    if (known_[i].weight == 0 && !data_.geometry.is_plain(i)) known_[i] = jump_at_edge(i);
  }
  fit_->find(motions_);
  for (int i = 0; i < graph_.filled; ++i) {
    if (known_[i].weight > 0 || facets[i].weight == 0) continue;
    const double lead = heights_ ? 0 : lead_of(data_, i, fit_->curvature(i, 0));
    known_[i] = jump_for(i, fit_->curvature(i, ahead + lead));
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
  for (const Closure& closure : data_.geometry.closures)
    visit(tension_in(closure.volume) * length(closure.surface[0]));
  for (const Outer& outer : graph_.outers) {
    if (outer.area > 0) visit(-tension_in(outer.volume) * wetting_of(data_, outer) * outer.area);
  }
}

}  // namespace panta::band

#include "panta/band/surface_forces.hpp"

namespace panta::band {

void SurfaceForces::clear() {
  jumps_.assign(mixture_.graph.links.size(), 0);
  means_.assign(mixture_.graph.own, 0);
  offsets_.resize(mixture_.bodies.size());
}

/// Within three faces. A film lies on its floor as on more of itself.
void SurfaceForces::find_ranges(const StepData& data) {
  constexpr int passes = 3;
  const Graph& graph = data.graph;
  ranges_.resize(graph.size());
  for (int i = 0; i < graph.size(); ++i) ranges_[i].fill(data.geometry.contents[i].share);
  for (int pass = 0; pass < passes; ++pass) {
    nearer_ranges_ = ranges_;
    for (const Closure& closure : data.geometry.closures) {
      Range& range = ranges_[closure.volume];
      for (const Link& link : graph.links_of(closure.volume)) {
        if (link.open.measure == 0 || link.outer != none) continue;
        const Range other = link.other != none ? nearer_ranges_[link.other] : Range{};
        range = {min(range[0], other[0]), max(range[1], other[1])};
      }
    }
    for (const Outer& outer : graph.outers) {
      if (pass == passes - 1 && outer.is_wall() && inner(outer.normal, data.acceleration(outer.volume)) > 0)
        ranges_[outer.volume] = {0, 1};
    }
    graph.share(ranges_);
  }
}

/// g·(x − x_surface), at a point from the centre. One plane cannot stand for both sides of a speck or a
/// sheet, and would take away its weight.
double SurfaceForces::head(const StepData& data, int node, const Quad& point) const {
  const Facet& facet = data.geometry.facets[node];
  const double head = facet.area > 0 ? inner(data.acceleration(node), point - facet.centroid) : 0;
  return head != 0 ? ramp(ranges_[node][1] - ranges_[node][0], resolved_ranges) * head : 0;
}

/// The fractions change by the flow through the wetted share w of the face. The force is the adjoint of that,
///   o′ (α′ − w) + o (w − α),
/// with the o of each side's own surface, or short waves would grow. A surface without a plane lies on the
/// face. Between specks w is their mean α, since the true one may be far greater, and their mass is not.
double SurfaceForces::jump_across(const StepData& data, const SurfaceTension& tension, int node,
                                  int l) const {
  const Link& link = data.graph.links[l];
  const Apertures& geometry = data.geometry;
  const auto is_free = [&](int i) { return mixture_.cells[Mixture::volume_of(data, i)].is_free; };
  const double wetted =
      is_free(node) && is_free(link.other)
          ? (geometry.contents[node].share + geometry.contents[link.other].share) / 2
          : (geometry.wetted[l].measure + geometry.wetted[data.graph.twin_of(link)].measure) /
                (2 * link.open.measure);
  const auto mass_of = [&](int i) { return data.volume(i) > 0 ? data.volume(i) * data.waves[i].density : 0; };
  const double density =
      (mass_of(node) + mass_of(link.other)) / (data.volume(node) + data.volume(link.other));
  const auto part_of = [&](int i, int j, const Quad& face) {
    const double offset =
        (tension.acts() ? tension.jump(tension.jump(i).weight < tension.jump(j).weight ? j : i).pressure
                        : 0) +
        density * head(data, i, face);
    return offset * (geometry.contents[i].share - wetted);
  };
  return part_of(link.other, node, -link.way / 2) - part_of(node, link.other, link.way / 2);
}

/// A sliver hands its load to its neighbours.
void SurfaceForces::find_pulls(const StepData& data, const SurfaceTension& tension) {
  std::vector<Linear<1>> loads(data.graph.size());
  for (const Closure& closure : data.geometry.closures)
    loads[closure.volume].add(data.graph.dimension, closure.surface_point, {tension.pull_on(closure)});
  data.slopes.spread(
      loads, data.smoothness.data(), [](int /*i*/, const Slopes::Face& /*face*/) { return Fields<1>{}; },
      [](const Slopes::Face& /*face*/, const Fields<1>& /*outflow*/) {});
  pulls_.assign(mixture_.graph.own, Quad{});
  for (int i = 0; i < data.graph.filled; ++i) pulls_[Mixture::volume_of(data, i)] = loads[i].value[0];
}

void SurfaceForces::add(const StepData& data, SurfaceTension& tension) {
  const Graph& graph = data.graph;
  const std::vector<Content>& contents = data.geometry.contents;
  if (tension.acts()) tension.find_jumps(0);
  if (tension.varies()) find_pulls(data, tension);
  if (data.scheme.source.exists() && data.geometry.has_void()) find_ranges(data);
  std::vector<double>& offsets = offsets_[data.body()];
  offsets.resize(graph.filled);
  for (int i = 0; i < graph.filled; ++i) {
    const double density = data.waves[i].density;
    const double offset = (tension.acts() ? tension.jump(i).pressure : 0) + density * head(data, i, Quad{});
    means_[Mixture::volume_of(data, i)] += contents[i].share * offset;
    offsets[i] = offset + density * inner(data.acceleration(i), contents[i].centroid);
  }
  for (int i = 0; data.geometry.has_void() && i < graph.own; ++i) {
    if (i < graph.filled && contents[i].closure == none) continue;
    double* jump = &jumps_[mixture_.graph.first_link(Mixture::volume_of(data, i))];
    for (int l = graph.first_link(i); l < graph.end_link(i); ++l, ++jump) {
      const Link& link = graph.links[l];
      if (link.other != none && link.open.measure > 0 && data.volume(i) + data.volume(link.other) > 0)
        *jump += jump_across(data, tension, i, l);
    }
  }
}

}  // namespace panta::band

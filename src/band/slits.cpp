#include "panta/band/slits.hpp"

#include "panta/initial/division.hpp"

namespace panta::band {

namespace {

/// In the extents of a volume along the normal. Below 1 the flanks may share a volume.
constexpr double closing_slit = 1.6;

bool may_weld(const StepData& data) {
  return data.scheme.is_solid() && data.geometry.has_void() && !data.law_with(data).is_bonded;
}

/// Damaged material has no strength to weld with, and what has flowed far does weld.
bool is_intact(const StepData& data, int i) {
  constexpr double most = 0.1;
  const model::Material& material = data.scheme.setup.material;
  return std::ranges::all_of(std::array{material.damage_scalar, material.strain_scalar}, [&](int scalar) {
    return scalar < 0 || data.materials.at(i, data.scheme.set.scalar(scalar)) <=
                             most * data.materials.at(i, model::VariableSet::mass());
  });
}

double extent_along(const Volume& volume, const Quad& normal) {
  return 2 * inner(volume.reach, greater(normal, -normal));
}

/// A speck has none, and nor has a volume that the surface only grazes.
SurfacePoint own_point(const StepData& data, const Closure& closure) {
  constexpr double least_area = 0.25;  // of a volume's section
  const int i = closure.volume;
  const Content& content = data.geometry.contents[i];
  const double area = length(closure.surface[0]);
  if (i >= data.graph.filled || area == 0 || content.isolation > 0.5 || content.joined > 0) return {};
  const Quad normal = closure.surface[0] / area;
  if (area * extent_along(data.graph.volumes[i], normal) < least_area * content.whole || !is_intact(data, i))
    return {};
  return {content.centroid + closure.surface_point, normal, data.velocity.means[i][0], 0};
}

}  // namespace

/// An empty volume takes the nearest of its neighbours'.
void SlitFinder::find_nearest(const StepData& data) {
  const Graph& graph = data.graph;
  nearest_.assign(graph.size(), {});
  for (const Closure& closure : data.geometry.closures) nearest_[closure.volume] = own_point(data, closure);
  graph.share(nearest_);
  reached_.clear();
  for (int pass = 0; pass < 2; ++pass) {
    for (int i = 0; i < graph.own; ++i) {
      const Content& content = data.geometry.contents[i];
      if (content.share + content.joined >= 0.5 || nearest_[i].exists() || !data.is_at_material(i)) continue;
      SurfacePoint nearest;
      for (const Link& link : graph.links_of(i)) {
        if (link.other == none || link.open.measure == 0 || !nearest_[link.other].exists()) continue;
        const SurfacePoint& beyond = nearest_[link.other];
        const Quad point = link.way + beyond.point;
        if (length(point) < nearest.distance)
          nearest = {point, beyond.normal, beyond.velocity, length(point)};
      }
      if (nearest.exists()) reached_.emplace_back(i, nearest);
    }
    for (const auto& [i, point] : reached_) nearest_[i] = point;
    graph.share(nearest_);
  }
}

std::span<const Slit> SlitFinder::find(const StepData& data) {
  if (!may_weld(data)) return {};
  const Graph& graph = data.graph;
  const double welding_speed = initial::welding_speed(data.scheme.setup.material);
  find_nearest(data);
  slits_.clear();
  for (int i = 0; i < graph.own; ++i) {
    if (!nearest_[i].exists()) continue;
    for (const Link& link : graph.links_of(i)) {
      if (link.other == none || link.open.measure == 0) continue;
      const SurfacePoint &near = nearest_[i], &far = nearest_[link.other];
      if (inner(near.normal, far.normal) > -0.5) continue;
      const Quad across = (near.normal - far.normal) / length(near.normal - far.normal);
      const Quad first = graph.volumes[i].centre + near.point, way = link.way + far.point - near.point;
      const double extent = extent_along(graph.volumes[i], across), gap = inner(way, across),
                   speed = inner(near.velocity - far.velocity, across);
      if (gap <= 0 || gap >= closing_slit * extent || speed <= 0 || speed >= welding_speed) continue;
      const Quad inward = extent / 2 * across;
      slits_.push_back({{vector_of(first - inward), vector_of(first + way + inward)}, speed / extent});
    }
  }
  return slits_;
}

}  // namespace panta::band

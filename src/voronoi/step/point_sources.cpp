#include "panta/voronoi/step/point_sources.hpp"

#include "panta/loads/sources.hpp"

namespace panta::voronoi {

namespace {

/// Of a point from the generator, its area, and the state there.
using VisitPoint = FunctionRef<void(const Vec2& point, double area, const double* state)>;

/// The points of the corrector's rule: along each edge, and along the rays from the generator.
void visit_rays(const Scheme& scheme, const Polygon& polygon, const double* mean, VisitPoint visit) {
  const basis::Quadrature &along = scheme.edge_rule, &radial = scheme.radial_rule;
  for (int edge = 0; edge < polygon.size; ++edge) {
    const double span = cross(polygon.start(edge), polygon.vertices[edge]);
    for (std::size_t i = 0; i < along.nodes.size(); ++i) {
      const Vec2 end = between(polygon.start(edge), polygon.vertices[edge], along.nodes[i]);
      for (std::size_t j = 0; j < radial.nodes.size(); ++j)
        visit(radial.nodes[j] * end, span * along.weights[i] * radial.weights[j] * radial.nodes[j], mean);
    }
  }
}

/// The points at which a cell's scheme takes the source.
void visit_points(const Scheme& scheme, const SubcellLayout& layout, const Solution& solution,
                  const Reconstruction& reconstruction, int slot, VisitPoint visit) {
  const Polygon& polygon = reconstruction.polygons[slot];
  const double* mean = solution.state[slot];
  const bool may_be_smooth = reconstruction.first_methods[slot] == Method::high_order;
  if (may_be_smooth && !is_troubled(solution.methods[slot])) return visit_rays(scheme, polygon, mean, visit);
  if (!scheme.is_dg) return visit(polygon.centroid, polygon.area, mean);
  for (int s = 0; s < layout.count(polygon); ++s) {
    visit(layout.centroid(polygon, s), layout.area(polygon, s),
          solution.lives_on_subcells(slot) ? solution.subcells(slot, s) : mean);
  }
}

bool is_within_reach(const Box& box, const loads::PointKernel& kernel, const Vec2& generator,
                     const Polygon& polygon) {
  double reach = 0;
  for (int k = 0; k < polygon.size; ++k) reach = std::max(reach, length(polygon.vertices[k]));
  return length(box.separation(generator, box.point(kernel.position()))) <=
         reach + kernel.radii()[0] / box.unit;
}

void fit_point_source(const Scheme& scheme, const Mesh& mesh, const Solution& solution,
                      const Reconstruction& reconstruction, loads::PointSource& source) {
  const Box& box = scheme.box;
  const SubcellLayout layout(scheme.parts);
  std::vector<int> near;
  for (int slot = 0; slot < mesh.owned(); ++slot) {
    if (is_within_reach(box, source.kernel, mesh.cells[slot].generator, reconstruction.polygons[slot]))
      near.push_back(slot);
  }
  const auto is_cut = [&](int slot) {
    return reconstruction.fraction(slot) < 1 - model::FreeSurface::negligible;
  };
  std::vector<double> moments = source.kernel.begin_fit(
      scheme.set.has_alpha && mesh.ranks.sum(std::ranges::count_if(near, is_cut)) > 0);
  std::vector<parallel::ExactSum> sums(moments.size());
  loads::PointSource::Extremes extremes;
  for (const int slot : near) {
    const Vec2& generator = mesh.cells[slot].generator;
    std::ranges::fill(moments, 0.);
    visit_points(scheme, layout, solution, reconstruction, slot,
                 [&](const Vec2& point, double area, const double* state) {
                   const Vec3 position = box.position(generator, point);
                   const double volume = area * square(box.unit),
                                alpha = scheme.set.has_alpha ? state[scheme.set.alpha()] : 1;
                   source.kernel.survey(position, volume, alpha, moments);
                   source.kernel.sample(position, alpha * volume, moments);
                 });
    for (std::size_t k = 0; k < sums.size(); ++k) sums[k].add(moments[k]);
    if (!source.has_heat()) continue;
    State mean;
    std::copy_n(solution.state[slot], scheme.variables, mean.begin());
    source.note_state(*scheme.physics, mean.data(), extremes);
  }
  mesh.ranks.sum(sums);
  if (source.has_heat()) mesh.ranks.max(extremes.values);
  std::ranges::transform(sums, moments.begin(), &parallel::ExactSum::value);
  source.kernel.fit(moments);
  source.begin_step(extremes);
}

}  // namespace

void fit_point_sources(const Scheme& scheme, const Mesh& mesh, const Solution& solution,
                       const Reconstruction& reconstruction) {
  for (loads::PointSource& source : scheme.sources->points)
    fit_point_source(scheme, mesh, solution, reconstruction, source);
}

}  // namespace panta::voronoi

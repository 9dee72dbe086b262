#include "panta/voronoi/io/diagnostics.hpp"

#include <limits>

#include "panta/diagnostics/error_integrals.hpp"
#include "panta/voronoi/io/initial.hpp"
#include "panta/voronoi/io/point_index.hpp"

namespace panta::voronoi {

Diagnostics::Diagnostics(const Bodies& bodies, const Mesh& mesh, Band* band)
    : bodies_(bodies),
      scheme_(bodies.front().scheme),
      polygons_(bodies.front().reconstruction.polygons),
      mesh_(mesh),
      band_(band) {
  for (const Body& body : bodies)
    readers_.emplace_back(body, mesh, band != nullptr ? &(*band)[body.scheme.setup.number] : nullptr);
}

Fields Diagnostics::fields_at(const PerLane<Place>& places, bool has_profiles,
                              std::optional<int> only) const {
  Fields fields{};
  for (const BodyReader& reader : readers_) {
    if (!only || only == reader.scheme().setup.body) reader.add_fields(places, has_profiles, fields);
  }
  return fields;
}

solver::Integrals Diagnostics::integrals(int material) const {
  std::array<parallel::ExactSum, std::tuple_size_v<solver::Integrals>> sums;
  for (const BodyReader& reader : readers_) {
    if (reader.scheme().setup.body == material) reader.add_totals(sums);
  }
  mesh_.ranks.sum(sums);
  solver::Integrals integrals{};
  for (std::size_t k = 0; k < sums.size(); ++k) integrals[k] = sums[k].value() * square(mesh_.box.unit);
  return integrals;
}

std::vector<solver::ErrorNorms> Diagnostics::errors(double time, double state_time) const {
  if (scheme_.setup.exact.empty()) return {};
  if (band_ != nullptr) band_->find_profiles(state_time);
  diagnostics::ErrorIntegrals integrals(scheme_.setup, time);
  const basis::Quadrature rule = basis::gauss_legendre(scheme_.degree + 3);
  std::vector<WeightedPoint> points;
  for (int slot = 0; slot < mesh_.owned(); ++slot) {
    list_quadrature(polygons_[slot], rule, points);
    for_each_batch(Range{static_cast<int>(points.size())}, [&](const Batch& batch) {
      const Fields fields = fields_at(per_lane([&](int l) {
                                        return Place{slot, points[batch[l]].point};
                                      }),
                                      band_ != nullptr);
      for (int l = 0; l < batch.count; ++l) {
        const Vec3 position = mesh_.box.position(mesh_.cells[slot].generator, points[batch[l]].point);
        integrals.add(position, points[batch[l]].area * square(mesh_.box.unit), fields, l);
      }
    });
  }
  return integrals.norms(mesh_.ranks);
}

/// The slot is −1 for those of other ranks. A point on an edge belongs to the cell of higher id.
std::vector<Place> Diagnostics::locate(std::span<const Vec3> points) const {
  const SubcellLayout layout(scheme_.parts);
  std::vector<Vec2> in_mesh(points.size());
  std::ranges::transform(points, in_mesh.begin(), [&](const Vec3& point) { return mesh_.box.point(point); });
  const PointIndex index(mesh_.box, in_mesh);
  std::vector<Place> places(points.size(), {-1, {}});
  std::vector<double> ids(points.size(), -1);
  for (int slot = 0; slot < mesh_.owned(); ++slot) {
    const Polygon& polygon = polygons_[slot];
    const auto id = static_cast<double>(mesh_.cells[slot].id);
    double reach = 0;
    for (int k = 0; k < polygon.size; ++k) reach = max(reach, dot(polygon.vertices[k], polygon.vertices[k]));
    reach *= 1.01;  // for the round-off of a point on a vertex
    index.for_each_near(mesh_.cells[slot].generator, std::sqrt(reach), [&](int i) {
      const Vec2 point = mesh_.box.separation(mesh_.cells[slot].generator, in_mesh[i]);
      if (dot(point, point) > reach || id < ids[i] || !layout.locate(polygon, point)) return;
      places[i] = {slot, point};
      ids[i] = id;
    });
  }
  mesh_.ranks.max(ids);
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (places[i].slot >= 0 && static_cast<double>(mesh_.cells[places[i].slot].id) != ids[i])
      places[i].slot = -1;
  }
  return places;
}

void Diagnostics::sample(double time, std::span<const Vec3> points, std::span<const int> materials,
                         std::span<solver::Sample> values) const {
  if (points.empty()) return;
  const std::vector<Place> places = locate(points);
  std::vector<int> ours;
  for (int i = 0; i < std::ssize(points); ++i) {
    if (places[i].slot >= 0) ours.push_back(i);
  }
  const auto is_in_band = [&](int i) {
    return std::ranges::any_of(bodies_, [&](const Body& body) {
      return body.reconstruction.first_methods[places[i].slot] == Method::band;
    });
  };
  const bool has_profiles =
      band_ != nullptr && mesh_.ranks.max(std::ranges::any_of(ours, is_in_band) ? 1. : 0.) > 0;
  if (has_profiles) band_->find_profiles(time);
  for (solver::Sample& sample : values) sample.clear(scheme_.setup);
  const int count = scheme_.setup.material_count();
  for_each_batch(ours, [&](const Batch& batch) {
    const PerLane<Place> chosen = per_lane([&](int l) { return places[batch[l]]; });
    Fields fields = fields_at(chosen, has_profiles);
    for (int k = 0; !materials.empty() && count > 1 && k < count; ++k) {
      if (const Mask wants = lanes_where([&](int l) { return materials[batch[l]] == k; }); any(wants))
        diagnostics::copy_own_fields(wants, fields_at(chosen, has_profiles, k), fields);
    }
    for (int l = 0; l < batch.count; ++l) values[batch[l]].set(fields.data(), l);
  });
  diagnostics::combine_samples(values, [&](std::span<double> all) { mesh_.ranks.merge_on_root(all); });
}

void Diagnostics::visit_points(double time, solver::Detail detail,
                               FunctionRef<void(const diagnostics::Points&)> visit) const {
  const bool has_profiles =
      detail == solver::Detail::reconstructed && band_ != nullptr && scheme_.setup.output.needs_gradients();
  if (has_profiles) band_->find_profiles(time);
  for (const BodyReader& reader : readers_) reader.visit_points(detail, has_profiles, visit);
}

void Diagnostics::visit_surfaces(double time,
                                 FunctionRef<void(const diagnostics::SurfacePiece&)> visit) const {
  if (band_ == nullptr) return;
  band_->find_profiles(time);
  band_->band().visit_surfaces(visit);
}

Rows Diagnostics::mean_fields(double time, std::span<const model::FieldGroup> groups,
                              std::optional<int> only) const {
  const bool needs_gradients = diagnostics::needs_gradients(groups);
  if (needs_gradients && band_ != nullptr) band_->find_profiles(time);
  int width = 0;
  for (const model::FieldGroup& group : groups) width += group.size;
  Rows rows(width);
  rows.resize(mesh_.owned());
  for_each_batch(Range{mesh_.owned()}, [&](const Batch& cells) {
    Fields fields{};
    for (const BodyReader& reader : readers_) {
      if (!only || only == reader.scheme().setup.body) reader.add_mean_fields(cells, needs_gradients, fields);
    }
    for (int l = 0; l < cells.count; ++l) {
      double* row = rows[cells[l]];
      for (const model::FieldGroup& group : groups) {
        for (int c = 0; c < group.size; ++c) *row++ = lane(fields[group.first + c], l);
      }
    }
  });
  return rows;
}

}  // namespace panta::voronoi

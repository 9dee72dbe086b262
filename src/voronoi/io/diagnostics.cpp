#include "panta/voronoi/io/diagnostics.hpp"

#include <limits>

#include "panta/solver/error_integrals.hpp"
#include "panta/voronoi/io/initial.hpp"
#include "panta/voronoi/io/point_index.hpp"

namespace panta::voronoi {

/// The first `count` variables of the polynomial, or of the subcell that holds the point.
void Diagnostics::state_at(const Place& place, int count, double* state) const {
  const int n = scheme_.variables;
  if (solution_.lives_on_subcells(place.slot)) {
    const int subcell = layout_.locate(reconstruction_.polygons[place.slot], place.point).value_or(0);
    std::copy_n(solution_.subcells(place.slot, subcell), count, state);
    return;
  }
  std::array<double, most_modes> shapes;
  monomials(scheme_.degree, place.point, shapes.data());
  for (int k = 0; k < count; ++k) {
    double sum = 0;
    for (int mode = 0; mode < scheme_.modes; ++mode)
      sum += shapes[mode] * reconstruction_.polynomials[place.slot][mode * n + k];
    state[k] = sum;
  }
}

Fields Diagnostics::fields_at(const PerLane<Place>& places, bool has_profiles) const {
  PerLane<std::array<double, model::max_variables>> states;
  for (int l = 0; l < lane_count; ++l) {
    state_at(places[l], scheme_.variables, states[l].data());
    if (has_profiles) band_->read_state(places[l].slot, places[l].point, states[l].data());
  }
  const std::optional<solver::Gradients> gradients = gradients_at(places, has_profiles);
  return scheme_.fields_of(per_lane([&](int l) -> const double* { return states[l].data(); }),
                           gradients ? &*gradients : nullptr);
}

/// For DG polynomials with the edge midpoints of the wedges, a rule of degree 2.
double Diagnostics::kinetic_energy(int slot) const {
  const auto density_of = [&](const double* state) {
    double sum = 0;
    for (int i = 0; i < scheme_.set.components(); ++i) sum += square(state[momentum + i]);
    return 0.5 * sum / state[mass];
  };
  const Polygon& polygon = reconstruction_.polygons[slot];
  if (!scheme_.is_dg || solution_.methods[slot] == Method::empty)
    return polygon.area * density_of(solution_.state[slot]);
  double sum = 0;
  if (solution_.lives_on_subcells(slot)) {
    for (int s = 0; s < layout_.count(polygon); ++s)
      sum += layout_.area(polygon, s) * density_of(solution_.subcells(slot, s));
    return sum;
  }
  const auto density_at = [&](const Vec2& point) {
    std::array<double, 4> state;
    state_at({slot, point}, scheme_.set.energy(), state.data());
    return density_of(state.data());
  };
  for (int k = 0; k < polygon.size; ++k) {
    sum += polygon.wedge_area(k) * density_at(between(polygon.start(k), polygon.vertices[k], 0.5)) +
           (polygon.wedge_area(k) + polygon.wedge_area(mesh_.cells[slot].next(k))) *
               density_at(polygon.wedge_point(k, {0, 0.5}));
  }
  return sum / 3;
}

solver::Totals Diagnostics::totals() const {
  std::array<parallel::ExactSum, 6> sums;
  for (int slot = 0; slot < mesh_.owned(); ++slot) {
    for (int k = 0; k < scheme_.conserved; ++k)
      sums[k].add(reconstruction_.polygons[slot].area * solution_.state[slot][k]);
    sums.back().add(kinetic_energy(slot));
  }
  mesh_.ranks.sum(sums);
  const auto total = [&](int k) { return sums[k].value() * square(mesh_.box.unit); };
  return {total(mass),
          {total(momentum), total(momentum + 1), scheme_.set.planar ? 0 : total(momentum + 2)},
          total(scheme_.set.energy()),
          total(5)};
}

std::vector<solver::ErrorNorms> Diagnostics::errors(double time, double state_time) const {
  if (scheme_.setup.exact.empty()) return {};
  if (band_ != nullptr) band_->find_profiles(state_time);
  solver::ErrorIntegrals integrals(scheme_.setup, time);
  const basis::Quadrature rule = basis::gauss_legendre(scheme_.degree + 3);
  std::vector<WeightedPoint> points;
  for (int slot = 0; slot < mesh_.owned(); ++slot) {
    list_quadrature(reconstruction_.polygons[slot], rule, points);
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

// A point on an edge belongs to the cell of higher id.
void Diagnostics::sample(double time, std::span<const Vec3> points, std::span<solver::Sample> values) const {
  if (points.empty()) return;
  std::vector<Vec2> in_mesh(points.size());
  std::ranges::transform(points, in_mesh.begin(), [&](const Vec3& point) { return mesh_.box.point(point); });
  const PointIndex index(mesh_.box, in_mesh);
  std::vector<Place> places(points.size(), {-1, {}});
  std::vector<double> ids(points.size(), -1);
  for (int slot = 0; slot < mesh_.owned(); ++slot) {
    const Polygon& polygon = reconstruction_.polygons[slot];
    const auto id = static_cast<double>(mesh_.cells[slot].id);
    double reach = 0;
    for (int k = 0; k < polygon.size; ++k) reach = max(reach, dot(polygon.vertices[k], polygon.vertices[k]));
    reach *= 1.01;  // for the round-off of a point on a vertex
    index.for_each_near(mesh_.cells[slot].generator, std::sqrt(reach), [&](int i) {
      const Vec2 point = mesh_.box.separation(mesh_.cells[slot].generator, in_mesh[i]);
      if (dot(point, point) > reach || id < ids[i] || !layout_.locate(polygon, point)) return;
      places[i] = {slot, point};
      ids[i] = id;
    });
  }
  mesh_.ranks.max(ids);

  std::vector<int> ours;
  for (int i = 0; i < std::ssize(points); ++i) {
    if (places[i].slot >= 0 && static_cast<double>(mesh_.cells[places[i].slot].id) == ids[i])
      ours.push_back(i);
  }
  const auto is_in_band = [&](int i) {
    return reconstruction_.first_methods[places[i].slot] == Method::band;
  };
  const bool has_profiles =
      band_ != nullptr && mesh_.ranks.max(std::ranges::any_of(ours, is_in_band) ? 1. : 0.) > 0;
  if (has_profiles) band_->find_profiles(time);
  std::ranges::fill(values, solver::Sample{});
  for_each_batch(ours, [&](const Batch& batch) {
    scatter(fields_at(per_lane([&](int l) { return places[batch[l]]; }), has_profiles).data(),
            solver::most_fields, per_lane([&](int l) { return values[batch[l]].data(); }));
  });
  mesh_.ranks.merge_on_root({values[0].data(), values.size() * solver::most_fields});
}

}  // namespace panta::voronoi

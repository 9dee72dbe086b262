// The points at which the outputs integrate, and the gradients there.
#include "panta/voronoi/io/diagnostics.hpp"
#include "panta/voronoi/io/initial.hpp"

namespace panta::voronoi {

// Those of the polynomial, which in a troubled cell fits the subcells; or the band's slopes.
std::optional<solver::Gradients> Diagnostics::gradients_at(const PerLane<Place>& places,
                                                           bool has_profiles) const {
  if (!scheme_.setup.output.needs_gradients()) return {};
  const auto variables = solver::Gradients::variables_in(scheme_.set);
  solver::Gradients gradients;
  for (int l = 0; l < lane_count; ++l) {
    const auto [slot, point] = places[l];
    std::array<double, most_modes> shapes{};
    monomials(scheme_.degree, point, shapes.data());
    for (int mode = 1; solution_.methods[slot] != Method::empty && mode < scheme_.modes; ++mode) {
      const int p = x_power(mode), q = y_power(mode);
      const std::array slopes{p > 0 ? p * shapes[mode_of(p - 1, q)] : 0,
                              q > 0 ? q * shapes[mode_of(p, q - 1)] : 0};
      const double* coefficients = reconstruction_.polynomials[slot] + mode * scheme_.variables;
      for (int k = 0; k < solver::Gradients::size; ++k) {
        for (int d = 0; variables[k] >= 0 && d < 2; ++d)
          lane(gradients.along[d][k], l) += slopes[d] * coefficients[variables[k]] / mesh_.box.unit;
      }
    }
    if (has_profiles) band_->read_gradients(slot, point, gradients, l);
  }
  return gradients;
}

std::vector<Diagnostics::Slopes> Diagnostics::slopes_for(double time,
                                                         std::span<const model::FieldGroup> fields) const {
  if (!solver::needs_gradients(fields)) return {};
  if (band_ != nullptr) band_->find_profiles(time);
  std::vector<Slopes> slopes(mesh_.owned());
  for_each_batch(Range{mesh_.owned()}, [&](const Batch& cells) {
    const auto centroid = [&](int l) { return Place{cells[l], reconstruction_.polygons[cells[l]].centroid}; };
    const solver::Gradients gradients =
        gradients_at(per_lane(centroid), band_ != nullptr).value_or(solver::Gradients{});
    for (int l = 0; l < cells.count; ++l) {
      for (int d = 0; d < 2; ++d) read_lane(gradients.along[d].data(), l, slopes[cells[l]][d]);
    }
  });
  return slopes;
}

void Diagnostics::visit_points(double time, solver::Detail detail,
                               FunctionRef<void(const solver::Points&)> visit) const {
  const bool is_detailed = detail == solver::Detail::reconstructed;
  const bool has_profiles = is_detailed && band_ != nullptr && scheme_.setup.output.needs_gradients();
  if (has_profiles) band_->find_profiles(time);
  PerLane<Place> places{};
  PerLane<std::array<double, model::max_variables>> states{};
  Pack areas(0.);
  int count = 0;
  const auto flush = [&] {
    for (int l = count; l < lane_count; ++l) places[l] = places[0], states[l] = states[0], lane(areas, l) = 0;
    model::Position position;
    for (int l = 0; l < lane_count; ++l)
      write_lane(mesh_.box.position(mesh_.cells[places[l].slot].generator, places[l].point), position.data(),
                 l);
    State state;
    gather(per_lane([&](int l) -> const double* { return states[l].data(); }), scheme_.variables,
           state.data());
    const auto gradients = is_detailed ? gradients_at(places, has_profiles) : std::nullopt;
    visit(
        {scheme_, position, square(mesh_.box.unit) * areas, state.data(), gradients ? &*gradients : nullptr});
    count = 0;
  };
  // Without a `stored` state, the point has that of the polynomial.
  const auto add = [&](const Place& place, double area, const double* stored) {
    if (stored != nullptr) std::copy_n(stored, scheme_.variables, states[count].begin());
    if (stored == nullptr) state_at(place, scheme_.variables, states[count].data());
    places[count] = place;
    lane(areas, count) = area;
    if (++count == lane_count) flush();
  };
  const basis::Quadrature rule = basis::gauss_legendre(scheme_.degree + 1);
  std::vector<WeightedPoint> points;
  for (int slot = 0; slot < mesh_.owned(); ++slot) {
    const Polygon& polygon = reconstruction_.polygons[slot];
    const Method method = solution_.methods[slot];
    const bool is_smooth = method == Method::high_order && reconstruction_.first_methods[slot] == method;
    if (solution_.lives_on_subcells(slot)) {
      for (int s = 0; s < layout_.count(polygon); ++s)
        add({slot, layout_.centroid(polygon, s)}, layout_.area(polygon, s), solution_.subcells(slot, s));
    } else if (scheme_.is_dg ? method != Method::empty : is_smooth && is_detailed) {
      list_quadrature(polygon, rule, points);
      for (const WeightedPoint& point : points) add({slot, point.point}, point.area, nullptr);
    } else {
      add({slot, polygon.centroid}, polygon.area, solution_.state[slot]);
    }
  }
  if (count > 0) flush();
}

void Diagnostics::visit_surfaces(double time, FunctionRef<void(const solver::SurfacePiece&)> visit) const {
  if (band_ == nullptr) return;
  band_->find_profiles(time);
  band_->band().visit_surfaces(visit);
}

}  // namespace panta::voronoi

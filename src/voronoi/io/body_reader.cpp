#include "panta/voronoi/io/body_reader.hpp"

#include "panta/voronoi/io/initial.hpp"

namespace panta::voronoi {

/// The first `count` variables of the polynomial, or of the subcell that holds the point.
void BodyReader::state_at(const Place& place, int count, double* state) const {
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

// Those of the polynomial, which in a troubled cell fits the subcells; or the band's slopes.
std::optional<diagnostics::Gradients> BodyReader::gradients_at(const PerLane<Place>& places,
                                                               bool has_profiles) const {
  if (!scheme_.setup.output.needs_gradients()) return {};
  const auto variables = diagnostics::Gradients::variables_in(scheme_.set);
  diagnostics::Gradients gradients;
  for (int l = 0; l < lane_count; ++l) {
    const auto [slot, point] = places[l];
    std::array<double, most_modes> shapes{};
    monomials(scheme_.degree, point, shapes.data());
    for (int mode = 1; solution_.methods[slot] != Method::empty && mode < scheme_.modes; ++mode) {
      const int p = x_power(mode), q = y_power(mode);
      const std::array slopes{p > 0 ? p * shapes[mode_of(p - 1, q)] : 0,
                              q > 0 ? q * shapes[mode_of(p, q - 1)] : 0};
      const double* coefficients = reconstruction_.polynomials[slot] + mode * scheme_.variables;
      for (int k = 0; k < diagnostics::Gradients::size; ++k) {
        for (int d = 0; variables[k] >= 0 && d < 2; ++d)
          lane(gradients.along[d][k], l) += slopes[d] * coefficients[variables[k]] / mesh_.box.unit;
      }
    }
    if (has_profiles) band_->read_gradients(slot, point, gradients, l);
  }
  return gradients;
}

void BodyReader::add_fields(const PerLane<Place>& places, bool has_profiles, Fields& fields) const {
  PerLane<std::array<double, model::max_variables>> states;
  for (int l = 0; l < lane_count; ++l) {
    state_at(places[l], scheme_.variables, states[l].data());
    if (has_profiles) band_->read_state(places[l].slot, places[l].point, states[l].data());
  }
  const std::optional<diagnostics::Gradients> gradients = gradients_at(places, has_profiles);
  scheme_.add_fields(per_lane([&](int l) -> const double* { return states[l].data(); }), gradients, fields);
}

void BodyReader::add_mean_fields(const Batch& cells, bool needs_gradients, Fields& fields) const {
  const auto centroid = [&](int l) { return Place{cells[l], reconstruction_.polygons[cells[l]].centroid}; };
  scheme_.add_fields(per_lane([&](int l) { return solution_.state[cells[l]]; }),
                     needs_gradients ? gradients_at(per_lane(centroid), band_ != nullptr) : std::nullopt,
                     fields);
}

/// For DG polynomials with the edge midpoints of the wedges, a rule of degree 2.
double BodyReader::kinetic_energy(int slot) const {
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

void BodyReader::add_totals(std::span<parallel::ExactSum> sums) const {
  for (int slot = 0; slot < mesh_.owned(); ++slot) {
    for (int k = 0; k < scheme_.conserved; ++k)
      sums[k == scheme_.set.energy() ? 4 : k].add(reconstruction_.polygons[slot].area *
                                                  solution_.state[slot][k]);
    sums.back().add(kinetic_energy(slot));
  }
}

void BodyReader::visit_points(solver::Detail detail, bool has_profiles,
                              FunctionRef<void(const diagnostics::Points&)> visit) const {
  const bool is_detailed = detail == solver::Detail::reconstructed;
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

}  // namespace panta::voronoi

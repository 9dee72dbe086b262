#include "panta/cartesian/io/diagnostics.hpp"

#include <algorithm>

#include "panta/cartesian/io/gradient_reader.hpp"
#include "panta/cartesian/io/walls.hpp"
#include "panta/diagnostics/mixture.hpp"
#include "panta/parallel/pack_sum.hpp"

namespace panta::cartesian {

namespace {

using State = std::array<Pack, model::max_variables>;
using diagnostics::Fields;
using Integrals = std::array<Pack, std::tuple_size_v<TotalSums>>;

template <class Weight>
Integrals integrate(const Scheme& scheme, const Pack* states, int count, Weight weight_of) {
  Integrals sums{};
  for (int i = 0; i < count; ++i, states += scheme.variables) {
    const auto weight = weight_of(i);
    const Pack mass = states[model::VariableSet::mass()];
    Pack momentum_squared(0.);
    unroll<3>([&](int c) {
      if (c == scheme.set.components()) return;
      sums[1 + c] += weight * states[model::VariableSet::momentum(c)];
      momentum_squared += square(states[model::VariableSet::momentum(c)]);
    });
    sums[0] += weight * mass;
    sums[4] += weight * states[scheme.set.energy()];
    sums[5] += 0.5 * weight * momentum_squared / mass;
  }
  return sums;
}

/// Over Geometry::cell_volume. The states are those of the Gauss nodes, or else of equal parts.
Integrals integrate(const Body& body, const Slots& cells, const Pack* states, bool at_nodes) {
  const Scheme& scheme = body.scheme();
  const int along = at_nodes ? scheme.nodes : scheme.subcells, count = scheme.in_cell(along);
  const Rings rings(body.grid(), cells);
  if (!rings.is_curved())
    return integrate(scheme, states, count,
                     [&](int i) { return at_nodes ? scheme.cell_rule.weights[i] : 1. / count; });
  RingWeights weights =
      at_nodes ? rings.at_nodes(along, scheme.dimension) : rings.at_parts(along, scheme.dimension);
  weights.per_mean_area = Pack(1.);
  return integrate(scheme, states, count, [&](int i) { return weights.share(i); });
}

/// Whether a cell's state is its subcells'. A finite volume's one subcell is its stored state anyway.
bool is_on_subcells(const Body& body, int slot) {
  return body.scheme().is_dg && body.solution().is_troubled(slot);
}

int subcell_at(const Scheme& scheme, const Vec3& offset) {
  return flatten(subcell_index(scheme, offset), scheme.subcells);
}

/// The solution at points of a batch of cells: the polynomial, the subcell that holds the point, or with cut
/// cells the band's linear function.
class Evaluator {
 public:
  Evaluator(const Body& body, const CutBand* band, bool reads_surfaces)
      : body_(body),
        band_(band),
        reads_surfaces_(reads_surfaces),
        scheme_(body.scheme()),
        polynomial_(scheme_.polynomial_width()),
        gradients_(body, band) {}

  int material() const { return scheme_.setup.body; }
  /// The first body begins the fields, also where it is absent.
  bool is_needed(const Slots& cells) const {
    return scheme_.setup.number == 0 ||
           std::ranges::any_of(cells, [&](int slot) { return !body_.coverage().is_void(slot); });
  }

  void load(const Slots& cells) {
    cells_ = cells;
    body_.polynomials(cells, polynomial_.data());
    gradients_.load(cells, polynomial_.data());
  }
  const Pack* polynomial() const { return polynomial_.data(); }

  /// Turns the polynomial's value at a point, which may differ from lane to lane, into its part of the fields
  /// there.
  template <class OffsetOf>
  void add_fields(Pack* state, OffsetOf offset_of, Fields& fields) {
    PerLane<Vec3> offsets;
    for (int l = 0; l < lane_count; ++l) {
      offsets[l] = offset_of(l);
      const Solution& solution = body_.solution();
      const bool is_in_band = band_ != nullptr && band_->has(scheme_.setup.number, cells_[l]);
      if (!is_in_band && !is_on_subcells(body_, cells_[l])) continue;
      if (!scheme_.is_dg || solution.is_troubled(cells_[l])) {
        const LaneRef cell = scheme_.is_dg ? solution.subcells.ref(cells_[l]) : solution.state.ref(cells_[l]);
        copy_lane(cell.packs + subcell_at(scheme_, offset_of(l)) * scheme_.variables, cell.lane,
                  scheme_.variables, state, l);
      }
      if (is_in_band &&
          (reads_surfaces_ || lane(state[scheme_.set.alpha()], l) > model::FreeSurface::negligible))
        band_->read_state(scheme_.setup.number, cells_[l], offset_of(l), state, l);
    }
    diagnostics::add_fields(scheme_.setup, *scheme_.physics, state, fields, gradients_.at(offsets));
  }

  void add_fields_at(const PerLane<Vec3>& offsets, Fields& fields) {
    std::array<std::array<Pack, 8>, 3> shapes;
    for (int d = 0; d < 3; ++d) {
      for (int l = 0; l < lane_count; ++l) {
        std::array<double, 8> values{1};
        if (d < scheme_.dimension) basis::evaluate_basis(scheme_.rule.nodes, offsets[l][d], values);
        write_lane(values, shapes[d].data(), l);
      }
    }
    State state{};
    for_each_index({}, uniform_index(scheme_.dimension, scheme_.nodes - 1), [&](const Index& node) {
      const Pack weight = shapes[0][node[0]] * shapes[1][node[1]] * shapes[2][node[2]];
      const Pack* values = &polynomial_[flatten(node, scheme_.nodes) * scheme_.variables];
      for (int k = 0; k < scheme_.variables; ++k) state[k] += weight * values[k];
    });
    add_fields(
        state.data(), [&](int l) { return offsets[l]; }, fields);
  }

 private:
  const Body& body_;
  const CutBand* band_;
  bool reads_surfaces_;  ///< whether a point just outside a surface has the state of the body
  const Scheme& scheme_;
  Slots cells_{};
  std::vector<Pack> polynomial_;
  GradientReader gradients_;
};

std::vector<Evaluator> evaluators_of(const Level& level, const CutBand* band, bool reads_surfaces) {
  std::vector<Evaluator> evaluators;
  for (const Body& body : level.bodies()) evaluators.emplace_back(body, band, reads_surfaces);
  return evaluators;
}

}  // namespace

void add_totals(const Body& body, TotalSums& sums) {
  const Scheme& scheme = body.scheme();
  const Solution& solution = body.solution();
  const double volume = body.grid().geometry().cell_volume();
  std::array<parallel::PackSum, std::tuple_size_v<TotalSums>> pack_sums;
  const auto add = [&](const Integrals& means, const Mask& chosen) {
    for (std::size_t k = 0; k < sums.size(); ++k) pack_sums[k].add(chosen, volume * means[k], sums[k]);
  };
  std::vector<int> troubled;
  for (int b = 0; b < body.grid().batches(); ++b) {
    if (!solution.state.has(b)) continue;
    const Selection cells = body.grid().batch(b);
    const Mask counts = lanes_where([&](int l) {
      if (l >= cells.count) return false;
      if (scheme.surface().is_sharp() && !solution.cover(cells.items[l]).has_material()) return false;
      if (!is_on_subcells(body, cells.items[l])) return true;
      troubled.push_back(cells.items[l]);
      return false;
    });
    add(integrate(body, cells.items, solution.state.batch(b), scheme.is_dg), counts);
  }
  std::vector<Pack> subcells(troubled.empty() ? 0 : scheme.subcell_width());
  for_each_selection(troubled, [&](const Selection& cells) {
    solution.subcells.gather(cells.items, subcells.data());
    add(integrate(body, cells.items, subcells.data(), false),
        lanes_where([&](int l) { return l < cells.count; }));
  });
  for (std::size_t k = 0; k < sums.size(); ++k) pack_sums[k].finish(sums[k]);
}

void add_errors(Level& level, double time, diagnostics::ErrorIntegrals& errors) {
  const Scheme& scheme = level.bodies().front().scheme();
  const Grid& grid = level.grid();
  const basis::Quadrature along = basis::gauss_legendre(scheme.nodes + 2);
  const basis::BoxRule rule = basis::box_rule(along, scheme.dimension);
  std::vector<Evaluator> evaluators = evaluators_of(level, whole_band(level, time), false);
  ObstacleFields obstacles(level, scheme.subcells);
  std::deque<basis::TensorMap> to_points;
  for (const Body& body : level.bodies())
    to_points.emplace_back(basis::interpolation(scheme.nodes, along.nodes), scheme.dimension,
                           body.scheme().variables);
  std::vector<Pack> states(rule.points.size() * model::max_variables);
  std::vector<Fields> fields(rule.points.size());
  for (int b = 0; b < grid.batches(); ++b) {
    const Selection cells = grid.batch(b);
    for (std::size_t k = 0; k < evaluators.size(); ++k) {
      if (!evaluators[k].is_needed(cells.items)) continue;
      evaluators[k].load(cells.items);
      to_points[k].apply(evaluators[k].polynomial(), states.data());
      for (std::size_t i = 0, n = level.bodies()[k].scheme().variables; i < fields.size(); ++i)
        evaluators[k].add_fields(
            &states[i * n], [&](int /*lane*/) { return rule.points[i]; }, fields[i]);
    }
    for (std::size_t i = 0; i < fields.size(); ++i) {
      obstacles.add(
          cells.items, [&](int /*l*/) { return subcell_at(scheme, rule.points[i]); }, fields[i]);
      for (int l = 0; l < cells.count; ++l) {
        const Vec3 position = grid.geometry().position(grid.index(cells.items[l]), rule.points[i]);
        const double area = scheme.symmetry().area(position[scheme.dimension - 1]);
        errors.add(position, rule.weights[i] * grid.geometry().cell_volume() * area, fields[i], l);
      }
    }
  }
}

void sample_points(Level& level, double time, std::span<const Vec3> points, std::span<const int> bodies,
                   std::span<solver::Sample> values) {
  const Grid& grid = level.grid();
  const auto slot_of = [&](int point, Vec3& offset) {
    return grid.find_member(grid.geometry().key(grid.geometry().locate(points[point], offset)));
  };
  std::vector<int> ours;
  PerLane<Vec3> offsets;
  for (int point = 0; point < std::ssize(points); ++point) {
    if (const int slot = slot_of(point, offsets[0]); slot >= 0 && slot < grid.leaves()) ours.push_back(point);
  }
  const CutBand* band = level.band_for_reading(time, [&](const Coverage& coverage) {
    return std::ranges::any_of(ours,
                               [&](int point) { return coverage.is_surface(slot_of(point, offsets[0])); });
  });
  if (ours.empty()) return;
  const Scheme& scheme = level.bodies().front().scheme();
  std::optional<ObstacleFields> obstacles;
  if (scheme.setup.bodies.back().is_obstacle) obstacles.emplace(level, scheme.subcells);
  std::vector<Evaluator> evaluators = evaluators_of(level, band, true);
  for_each_selection(ours, [&](const Selection& chosen) {
    Slots cells;
    for (int l = 0; l < lane_count; ++l) cells[l] = slot_of(chosen.items[l], offsets[l]);
    std::vector<Evaluator*> near;
    for (Evaluator& evaluator : evaluators) {
      if (evaluator.is_needed(cells)) near.emplace_back(&evaluator)->load(cells);
    }
    Fields fields;
    for (Evaluator* evaluator : near) evaluator->add_fields_at(offsets, fields);
    if (obstacles)
      obstacles->add(
          cells, [&](int l) { return subcell_at(scheme, offsets[l]); }, fields);
    for (int body = 0; !bodies.empty() && body < scheme.setup.material_count(); ++body) {
      const Mask wants = lanes_where([&](int l) { return bodies[chosen.items[l]] == body; });
      if (!any(wants)) continue;
      Fields alone{};
      for (Evaluator* evaluator : near) {
        if (evaluator->material() == body) evaluator->add_fields_at(offsets, alone);
      }
      diagnostics::copy_own_fields(wants, alone, fields);
    }
    for (int l = 0; l < chosen.count; ++l) values[chosen.items[l]].set(fields.data(), l);
  });
}

}  // namespace panta::cartesian

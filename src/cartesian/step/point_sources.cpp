#include "panta/cartesian/step/point_sources.hpp"

#include "panta/cartesian/step/point_shares.hpp"
#include "panta/loads/sources.hpp"

namespace panta::cartesian {

namespace {

using loads::PointKernel;
using loads::PointSource;

/// The body that first held the point keeps it while its fraction there is this share of the largest.
constexpr double least_hold = 0.1;
/// Of all material in the core. A body with less is too small to take the whole load.
constexpr double least_holder_size = 0.1;

/// Calls visit(subcell's number in the footprint, its state in lane 0) for those of this rank's leaves.
template <class Visit>
void for_each_own_subcell(const Body& body, const Footprint& footprint, Visit visit) {
  const Scheme& scheme = body.scheme();
  const Solution& solution = body.solution();
  const int count = scheme.in_cell(scheme.subcells);
  std::vector<Pack> state(scheme.state_width()), subcells(scheme.subcell_width());
  for (int slot = 0; slot < body.grid().leaves(); ++slot) {
    const int place = footprint.place_of(body.grid().index(slot));
    if (place < 0) continue;
    Slots cells;
    cells.fill(slot);
    if (scheme.is_dg && solution.is_troubled(slot)) {
      solution.subcells.gather(cells, subcells.data());
    } else {
      solution.state.gather(cells, state.data());
      body.maps().project(Rings(body.grid(), cells), state.data(), subcells.data());
    }
    for (int i = 0; i < count; ++i) visit(place * count + i, &subcells[i * scheme.variables]);
  }
}

/// A body's α in each subcell of the footprint. Collective.
std::vector<double> fractions_of(const Body& body, const Footprint& footprint,
                                 const parallel::Communicator& ranks) {
  constexpr double negligible = model::FreeSurface::negligible;
  const Scheme& scheme = body.scheme();
  std::vector<double> fractions(footprint.size() * scheme.in_cell(scheme.subcells),
                                scheme.set.has_alpha ? 0 : 1);
  if (!scheme.set.has_alpha) return fractions;
  for_each_own_subcell(body, footprint, [&](int subcell, const Pack* state) {
    const double alpha = lane(state[scheme.set.alpha()], 0);
    fractions[subcell] = alpha <= negligible ? 0 : abs(1 - alpha) <= negligible ? 1 : alpha;
  });
  ranks.max(fractions);
  return fractions;
}

/// How firmly a body holds the point: its fraction there, and then that around it.
std::pair<double, double> hold_of(const Scheme& scheme, const PointKernel& kernel, const Footprint& footprint,
                                  std::span<const double> fractions) {
  std::pair<double, double> hold;
  for (int place = 0, subcell = 0; place < footprint.size(); ++place) {
    for_each_index({}, uniform_index(scheme.dimension, scheme.subcells - 1), [&](const Index& point) {
      const double alpha = fractions[subcell++];
      if (alpha == 0) return;
      const Vec3 position =
          footprint.geometry().position(footprint.cell_at(place), scheme.subcell_centre(point));
      hold.first += alpha * kernel.hat_at(position);
      hold.second += alpha * kernel.core_at(position);
    });
  }
  return hold;
}

/// Given the fractions of each body.
int find_holder(const Scheme& scheme, const PointSource& source, const Footprint& footprint,
                std::span<const std::vector<double>> fractions) {
  if (fractions.size() == 1) return 0;
  std::vector<std::pair<double, double>> holds;
  double material = 0;
  for (const std::vector<double>& own : fractions)
    material += holds.emplace_back(hold_of(scheme, source.kernel, footprint, own)).second;
  for (auto& hold : holds) {
    if (hold.second < least_holder_size * material) hold = {};
  }
  const auto firmest = std::ranges::max_element(holds);
  const int first = source.first_holder();
  return first >= 0 && holds[first].first > least_hold * firmest->first
             ? first
             : static_cast<int>(firmest - holds.begin());
}

void fit_point_source(Level& level, std::size_t index, const parallel::Communicator& ranks) {
  const auto source_of = [&](int body) -> PointSource& {
    return level.bodies()[body].scheme().sources->points[index];
  };
  const Scheme& first = level.bodies().front().scheme();
  const Footprint footprint(level.grid().geometry(), source_of(0).kernel);
  std::vector<std::vector<double>> fractions;
  for (int body = 0; body < std::ssize(level.bodies()); ++body) {
    fractions.push_back(fractions_of(level.bodies()[body], footprint, ranks));
    source_of(body).rest();
  }
  const int holder = find_holder(first, source_of(0), footprint, fractions);
  const Body& body = level.bodies()[holder];
  PointSource& source = source_of(holder);
  if (source.fitted_fractions != fractions[holder]) {
    source.fitted_fractions = fractions[holder];
    source.shares_on_mesh = PointShares(body.scheme(), source.kernel, footprint, source.fitted_fractions);
  }
  PointSource::Extremes extremes;
  if (source.has_heat()) {
    for_each_own_subcell(body, footprint, [&](int /*subcell*/, const Pack* state) {
      source.note_state(*body.scheme().physics, state, extremes);
    });
    ranks.max(extremes.values);
  }
  source.begin_step(extremes);
}

}  // namespace

bool is_near_point_source(const Scheme& scheme, const Geometry& geometry, const Index& cell) {
  return std::ranges::any_of(scheme.sources->points, [&](const PointSource& source) {
    return Footprint(geometry, source.kernel).place_of(cell) >= 0;
  });
}

void fit_point_sources(Level& finest, const parallel::Communicator& ranks) {
  for (std::size_t k = 0; k < finest.bodies().front().scheme().sources->points.size(); ++k)
    fit_point_source(finest, k, ranks);
}

}  // namespace panta::cartesian

#include "panta/cartesian/amr/work.hpp"

#include <algorithm>
#include <cmath>

namespace panta::cartesian {
namespace {

// Costs in the unit of a subcell of DG's limiter. They are fitted to timed steps of an elastic solid, with
// DG 1 to 5 and FV 2, in 2D and 3D.
constexpr double subcell_of_band = 2.4;
constexpr double troubled_volume = 6.5;  ///< which reconstructs its neighbours too

double high_order_cost(const Scheme& scheme) {
  const double per_node = 0.22 + 0.023 * square(scheme.setup.scheme.degree);
  return scheme.in_cell(scheme.nodes) * per_node * (scheme.is_dg ? 1 : 0.8);
}

int subcells_with_material(const Body& body, int slot) {
  const Scheme& scheme = body.scheme();
  const int count = scheme.in_cell(scheme.subcells);
  if (!scheme.is_dg || !body.solution().is_troubled(slot)) return count;
  const LaneRef values = body.solution().subcells.ref(slot);
  int found = 0;
  for (int i = 0; i < count; ++i) {
    const double alpha = lane(values.packs[i * scheme.variables + scheme.set.alpha()], values.lane);
    found += alpha > model::FreeSurface::negligible ? 1 : 0;
  }
  return found;
}

/// Over that of an untroubled leaf of the same body.
double relative_cost(const Body& body, int slot) {
  constexpr double of_void = 0.02;
  constexpr double beside_bulk = 0.5;  // the share of the band's cells whose batch is predicted all the same
  constexpr double of_still = 0.5;     // far more than it takes, so that no rank needs over twice the memory
  const Scheme& scheme = body.scheme();
  const Cover cover = body.solution().cover(slot);
  if (scheme.surface().is_sharp() && !cover.has_material()) return of_void;
  if (scheme.surface().is_sharp() && (cover.has_void() || body.coverage().is_surface(slot)))
    return beside_bulk + subcell_of_band * subcells_with_material(body, slot) / high_order_cost(scheme);
  if (!body.solution().is_troubled(slot)) return body.is_still(slot) ? of_still : 1;
  return 1 + (scheme.is_dg ? scheme.in_cell(scheme.subcells) : troubled_volume) / high_order_cost(scheme);
}

}  // namespace

int work_of(const Level& level, int slot, bool is_covered) {
  constexpr int covered_work = 10;
  // Every cell is then of the band. The solve depends on the partition, so a restart must find the same one.
  if (level.bodies().front().scheme().setup.time.has_implicit_acoustics) return fresh_work;
  if (is_covered) return covered_work;
  double work = 0;
  int most_variables = 0;
  for (const Body& body : level.bodies()) {
    work += relative_cost(body, slot) * body.scheme().variables;
    most_variables = std::max(most_variables, body.scheme().variables);
  }
  return std::max(static_cast<int>(std::lround(fresh_work * work / most_variables)), 1);
}

}  // namespace panta::cartesian

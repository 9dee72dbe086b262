#include "panta/cartesian/step/status.hpp"

#include <algorithm>
#include <limits>

#include "panta/solver/system.hpp"

namespace panta::cartesian {

Status own_status(const Scheme& scheme, const Grid& grid, const Solution& solution, bool count_methods) {
  const Pack soft(solver::tensile_limit_modulus(scheme.setup.material));
  Status status;
  Pack rate(0.);
  for (int b = 0; b < grid.batches(); ++b) {
    if (!solution.summary.has(b)) continue;
    const Pack* summary = solution.summary.batch(b);
    rate = max(rate, summary[SummaryLayout::rate()]);
    const Mask at_limit = summary[SummaryLayout::modulus()] < soft;
    for (int l = 0; any(at_limit) && l < grid.batch(b).count; ++l)
      status.at_tensile_limit += at_limit.get(l) ? 1 : 0;
  }
  for (int l = 0; l < lane_count; ++l) status.signal_rate = std::max(status.signal_rate, lane(rate, l));
  if (!count_methods) return status;
  solution.for_each_troubled(grid.leaves(), [&](int slot) {
    ++status.troubled;
    status.first_order += solution.methods[slot] == Method::first_order ? 1 : 0;
  });
  return status;
}

solver::Failure describe_failure(const Scheme& scheme, const Grid& grid, const parallel::Communicator& ranks,
                                 const Solution& solution, const std::function<bool(int)>& is_at_fault) {
  int slot = 0;
  while (slot < grid.leaves() && !is_at_fault(slot)) ++slot;
  const int reporter =
      static_cast<int>(ranks.min(std::int64_t{slot < grid.leaves() ? ranks.rank() : ranks.size()}));

  solver::Failure failure;
  failure.position.fill(std::numeric_limits<double>::lowest());
  if (ranks.rank() == reporter) {
    const bool on_subcells = solution.is_troubled(slot) && solution.subcells.has(slot);
    const LaneRef values = on_subcells ? solution.subcells.ref(slot) : solution.state.ref(slot);
    const basis::BoxRule rule = basis::box_rule(
        on_subcells ? basis::midpoints(scheme.subcells) : basis::gauss_legendre(scheme.stored),
        scheme.dimension);
    std::size_t i = 0;
    const auto point = [&] { return values.packs + i * scheme.variables; };
    while (i + 1 < rule.points.size() && scheme.physics->admissible(point(), 1).get(values.lane)) ++i;
    failure = {grid.geometry().position(grid.index(slot), rule.points[i]),
               scheme.physics->describe_fault(point(), values.lane)};
  }
  ranks.max(failure.position);
  ranks.broadcast(failure.description, reporter);
  return failure;
}

}  // namespace panta::cartesian

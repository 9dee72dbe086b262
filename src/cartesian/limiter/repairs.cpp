#include "panta/cartesian/limiter/repairs.hpp"

namespace panta::cartesian {

namespace {

constexpr int repair_count = 1 + solver::Resets::size;  // flattened, and then added

}  // namespace

RepairLog::RepairLog(const Scheme& scheme, const Grid& grid)
    : grid_(grid),
      subcell_volume_(grid.geometry().cell_volume() / scheme.in_cell(scheme.subcells)),
      by_leaf_(grid.leaves(), repair_count) {}

void RepairLog::enter(const Selection& cells, const Repairs& repairs) {
  Pack* stored = by_leaf_.add_batch(cells);
  stored[0] = repairs.flattened;
  std::copy(repairs.added.begin(), repairs.added.end(), stored + 1);
}

void RepairLog::add_up(const Solution& solution, std::int64_t& flattened,
                       std::span<parallel::ExactSum> added) const {
  std::array<double, repair_count> repairs{};
  solution.for_each_troubled(by_leaf_.has_any() ? grid_.leaves() : 0, [&](int slot) {
    by_leaf_.read(slot, repairs);
    flattened += static_cast<std::int64_t>(repairs[0]);
    for (std::size_t k = 0; k < added.size(); ++k) {
      if (repairs[k + 1] != 0) added[k].add(subcell_volume_ * repairs[k + 1]);
    }
  });
}

}  // namespace panta::cartesian

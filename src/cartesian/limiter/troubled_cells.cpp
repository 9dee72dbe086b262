#include "panta/cartesian/limiter/troubled_cells.hpp"

namespace panta::cartesian {

void TroubledCells::begin_step(Solution& next) {
  std::fill(next.methods.begin(), next.methods.end(), Method::high_order);
  next.subcells.clear();
  demoted_.clear();
  changed_.clear();
  has_failed_ = false;
}

void TroubledCells::demote(int slot, Solution& next) {
  Method& method = next.methods[slot];
  method = has_limiter_ ? static_cast<Method>(static_cast<int>(method) + 1) : Method::failed;
  has_failed_ = has_failed_ || method == Method::failed;
  demoted_.push_back(slot);
}

void TroubledCells::give_up(int slot, Solution& next) {
  next.methods[slot] = Method::failed;
  has_failed_ = true;
}

std::span<const int> TroubledCells::share(Solution& next) {
  for (const int slot : demoted_) changed_.add(slot);
  demoted_.clear();
  grid_.cell_halo().send_some(
      1, [&](int slot) { return changed_.has(slot); },
      [&](int slot, std::span<double> values) { values[0] = static_cast<int>(next.methods[slot]); },
      [&](int slot, std::span<const double> values) {
        next.methods[slot] = static_cast<Method>(static_cast<int>(values[0]));
        changed_.add(slot);
      });
  return changed_.sorted();
}

// A fall to first order changes the faces that a cell shares with troubled neighbours, so those repeat too.
TroubledCells::Round TroubledCells::begin_round(Solution& next, FunctionRef<bool(int)> may_repeat) {
  const std::span<const int> changed = share(next);
  repeated_.clear();
  for (const int slot : changed) {
    if (slot < grid_.leaves()) repeated_.add(slot);
    for (int side = 0; next.methods[slot] == Method::first_order && side < grid_.sides(); ++side) {
      const int neighbour = grid_.neighbour(slot, side);
      if (neighbour >= 0 && neighbour < grid_.leaves() && next.is_troubled(neighbour) &&
          may_repeat(neighbour))
        repeated_.add(neighbour);
    }
  }
  return {changed, repeated_.sorted()};
}

}  // namespace panta::cartesian

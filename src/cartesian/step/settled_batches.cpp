#include "panta/cartesian/step/settled_batches.hpp"

#include <algorithm>
#include <cstring>

namespace panta::cartesian {

SettledBatches::SettledBatches(const Scheme& scheme, const Grid& grid, const Coverage& coverage)
    : scheme_(scheme),
      grid_(grid),
      coverage_(coverage),
      is_idle_(grid.batches()),
      is_settled_(grid.batches()),
      is_unchanged_(grid.batches() + 1),
      ranges_(grid.batches()),
      stencils_(scheme.in_cell(2 * scheme.reach + 3)) {}

/// Whatever has changed a cell, the two solutions show it.
bool SettledBatches::is_unchanged(int batch, const Step& step) const {
  const auto is_troubled = [&](int slot) {
    return step.old.is_troubled(slot) || step.next.is_troubled(slot);
  };
  return is_idle_[batch] != 0 && coverage_.is_all_bulk(batch) &&
         std::memcmp(step.old.state.batch(batch), step.next.state.batch(batch),
                     scheme_.state_width() * sizeof(Pack)) == 0 &&
         std::ranges::none_of(grid_.batch(batch).items, is_troubled);
}

/// The batches that hold the stencils of its cells and of their neighbours.
std::span<const int> SettledBatches::influences_on(int batch) {
  auto& [first, end] = ranges_[batch];
  if (first == end) {
    first = static_cast<int>(influences_.size());
    const int reach = scheme_.is_dg ? 1 : scheme_.reach + 1;
    const std::span stencils = std::span(stencils_).first(scheme_.in_cell(2 * reach + 1));
    grid_.neighbourhood(grid_.batch(batch).items, reach, stencils);
    for (const Slots& slots : stencils) {
      for (const int slot : slots) {
        const int other = std::min(slot / lane_count, grid_.batches());
        if (std::find(influences_.rbegin(), influences_.rend() - first, other) == influences_.rend() - first)
          influences_.push_back(other);
      }
    }
    end = static_cast<int>(influences_.size());
  }
  return std::span(influences_).subspan(first, end - first);
}

void SettledBatches::find(const Step& step, bool wakes_all) {
  for (int b = 0; b < grid_.batches(); ++b) is_unchanged_[b] = !wakes_all && is_unchanged(b, step) ? 1 : 0;
  const auto stays = [&](int b) { return is_unchanged_[b] != 0; };
  for (int b = 0; b < grid_.batches(); ++b)
    is_idle_[b] = is_settled_[b] = stays(b) && std::ranges::all_of(influences_on(b), stays) ? 1 : 0;
}

}  // namespace panta::cartesian

#include "panta/cartesian/amr/import.hpp"

#include <algorithm>

namespace panta::cartesian {

Import::Import(const Body& source, const parallel::Communicator& ranks, std::span<const Key> keys,
               bool polynomials)
    : source_(source),
      reconstructs_(polynomials && !source.scheme().is_dg),
      reconstructions_(reconstructs_ ? source.grid().local_slots() : 0, source.scheme().polynomial_width()),
      values_(static_cast<int>(keys.size()),
              reconstructs_ ? source.scheme().polynomial_width() : source.scheme().state_width()),
      subcells_(static_cast<int>(keys.size()), source.scheme().subcell_width()),
      methods_(keys.size()) {
  const Grid& grid = source.grid();
  std::vector<parallel::Exchange::Request> requests;
  for (const Key key : keys) {
    const int slot = slots_.emplace_back(grid.find_member(key));
    if (slot < 0) requests.push_back({grid.partition().owner(key), key, static_cast<int>(slots_.size()) - 1});
    if (slot >= 0 && reconstructs_) needed_here_.push_back(slot);
  }
  exchange_ = {ranks, requests, [&](Key key) {
                 const int slot = grid.find_member(key);
                 if (slot < 0) throw std::logic_error("a level of the tree is not nested in the one below");
                 return slot;
               }};
  if (reconstructs_) exchange_.for_each_sent([&](int slot) { needed_here_.push_back(slot); });
  std::sort(needed_here_.begin(), needed_here_.end());
  needed_here_.erase(std::unique(needed_here_.begin(), needed_here_.end()), needed_here_.end());
}

LaneRef Import::values_at_source(int slot) const {
  return reconstructs_ ? reconstructions_.ref(slot) : source_.solution().state.ref(slot);
}

void Import::fetch() {
  const Solution& solution = source_.solution();
  reconstructions_.clear();
  values_.clear();
  subcells_.clear();
  for_each_selection(needed_here_, [&](const Selection& cells) {
    source_.polynomials(cells.items, reconstructions_.add_batch(cells));
  });
  exchange_.start(1 + values_.width(), [&](int slot, std::span<double> record) {
    record[0] = static_cast<int>(solution.methods[slot]);
    read_lane(values_at_source(slot).packs, values_at_source(slot).lane, record.subspan(1));
  });
  exchange_.finish([&](int cell, std::span<const double> record) {
    methods_[cell] = static_cast<Method>(static_cast<int>(record[0]));
    values_.write(cell, record.subspan(1));
  });
  if (!source_.scheme().is_dg) return;
  exchange_.send_some(
      subcells_.width(), [&](int slot) { return solution.is_troubled(slot); },
      [&](int slot, std::span<double> record) { solution.subcells.read(slot, record); },
      [&](int cell, std::span<const double> record) { subcells_.write(cell, record); });
}

Method Import::method(int cell) const {
  return slots_[cell] < 0 ? methods_[cell] : source_.solution().methods[slots_[cell]];
}

void Import::gather_values(const Slots& cells, Pack* values) const {
  const auto source = [&](int l) {
    return slots_[cells[l]] < 0 ? values_.ref(cells[l]) : values_at_source(slots_[cells[l]]);
  };
  LaneGather{source}.copy(0, values_.width(), values);
}

void Import::gather_subcells(const Slots& cells, Pack* subcells) const {
  const int stand_in =
      *std::find_if(cells.begin(), cells.end(), [&](int cell) { return is_on_subcells(cell); });
  const auto source = [&](int l) {
    const int cell = is_on_subcells(cells[l]) ? cells[l] : stand_in;
    return slots_[cell] < 0 ? subcells_.ref(cell) : source_.solution().subcells.ref(slots_[cell]);
  };
  LaneGather{source}.copy(0, subcells_.width(), subcells);
}

}  // namespace panta::cartesian

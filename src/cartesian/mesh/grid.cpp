#include "panta/cartesian/mesh/grid.hpp"

#include <algorithm>
#include <limits>

namespace panta::cartesian {

Partition::Partition(const parallel::Communicator& ranks, std::optional<Key> first_key)
    : first_keys_(ranks.gather_all(first_key.value_or(std::numeric_limits<Key>::max()))) {
  // A rank without keys gets an empty stretch.
  for (int rank = ranks.size() - 2; rank >= 0; --rank)
    first_keys_[rank] = std::min(first_keys_[rank], first_keys_[rank + 1]);
}

int Partition::owner(Key key) const {
  return std::max(0, static_cast<int>(std::upper_bound(first_keys_.begin(), first_keys_.end(), key) -
                                      first_keys_.begin()) -
                         1);
}

std::pair<std::int64_t, int> equal_share(std::int64_t total, const parallel::Communicator& ranks) {
  const auto start = [&](int rank) {
    const std::int64_t size = ranks.size();
    return total / size * rank + (2 * (total % size) * rank + size - 1) / (2 * size);
  };
  if (start(1) > std::numeric_limits<int>::max() / 64) {
    throw input_error("mesh.cells: one rank holds at most 33 million cells of a level; run on more ranks");
  }
  return {start(ranks.rank()), static_cast<int>(start(ranks.rank() + 1) - start(ranks.rank()))};
}

Grid::Grid(const Geometry& geometry, const parallel::Communicator& ranks, int reach,
           std::vector<Member> members)
    : geometry_(geometry),
      members_(std::move(members)),
      partition_(ranks, members_.empty() ? std::nullopt : std::optional(members_.front().key)) {
  member_slots_.resize(members_.size());
  for (std::size_t i = 0; i < members_.size(); ++i) slot_of_.set(members_[i].key, static_cast<int>(i));
  assign_slots(ask_owners(keys_within(reach), ranks));
  link();
  plan_halos(ranks);
}

// Growing the known cells along one direction after another reaches the diagonals.
std::vector<Key> Grid::keys_within(int reach) const {
  std::vector<Key> found;
  KeyTable seen;
  const auto look_along = [&](Key from, int direction) {
    for (const int side : {2 * direction, 2 * direction + 1}) {
      Index cell = geometry_.index(from);
      for (int distance = 0; distance < reach && geometry_.step(cell, side); ++distance) {
        const Key key = geometry_.key(cell);
        if (slot_of_.find(key) != KeyTable::absent) break;
        if (seen.set(key, 0)) found.push_back(key);
      }
    }
  };
  for (int direction = 0; direction < geometry_.dimension; ++direction) {
    for (std::size_t i = 0, known = found.size(); i < known; ++i) look_along(found[i], direction);
    for (const Member& member : members_) look_along(member.key, direction);
  }
  std::sort(found.begin(), found.end());
  return found;
}

/// Before the slots are assigned, slot_of_ gives a member's place in members_.
Grid::Outsiders Grid::ask_owners(const std::vector<Key>& keys, const parallel::Communicator& ranks) const {
  parallel::Mail questions;
  for (const Key key : keys) questions[partition_.owner(key)].push_back(key);
  parallel::Mail answers = parallel::deliver(ranks, questions);
  for (auto& [rank, list] : answers) {
    for (std::int64_t& entry : list) {
      const int i = slot_of_.find(entry);
      entry = static_cast<int>(i == KeyTable::absent    ? Kind::is_virtual
                               : members_[i].is_covered ? Kind::covered
                                                        : Kind::leaf);
    }
  }
  Outsiders outsiders;
  for (const auto& [rank, kinds] : parallel::deliver(ranks, answers)) {
    for (std::size_t i = 0; i < kinds.size(); ++i)
      outsiders.emplace_back(questions[rank][i], static_cast<Kind>(kinds[i]));
  }
  return outsiders;
}

void Grid::assign_slots(const Outsiders& outsiders) {
  const auto add = [&](Key key, Kind what) {
    slot_of_.set(key, slots());
    indices_.push_back(geometry_.index(key));
    kinds_.push_back(what);
    return slots() - 1;
  };
  const auto fill_batch = [&] {
    while (slots() % lane_count != 0) {
      indices_.push_back(indices_.back());
      kinds_.push_back(kinds_.back());
    }
  };
  for (std::size_t i = 0; i < members_.size(); ++i) {
    if (!members_[i].is_covered) member_slots_[i] = add(members_[i].key, Kind::leaf);
  }
  leaves_ = slots();
  fill_batch();
  for (const auto& [key, what] : outsiders) {
    if (what == Kind::is_virtual) virtual_slots_.push_back(add(key, what));
  }
  fill_batch();
  for (std::size_t i = 0; i < members_.size(); ++i) {
    if (members_[i].is_covered)
      covered_slots_.push_back(member_slots_[i] = add(members_[i].key, Kind::covered));
  }
  fill_batch();
  local_slots_ = slots();
  for (const auto& [key, what] : outsiders) {
    if (what != Kind::is_virtual) add(key, what);
  }
}

void Grid::link() {
  neighbours_.resize(indices_.size() * sides(), unknown);
  for (int slot = 0; slot < slots(); ++slot) {
    const bool is_spare = slot_of_.find(geometry_.key(indices_[slot])) != slot;
    if (is_spare && slot >= batches() * lane_count) continue;
    for (int side = 0; side < sides(); ++side) {
      Index cell = indices_[slot];
      int& found = neighbours_[face(slot, side)] = boundary;
      if (!geometry_.step(cell, side)) continue;
      found = slot_of_.find(geometry_.key(cell));
      if (found == KeyTable::absent) found = unknown;
    }
  }
  for (int side = 0; side < sides(); ++side) {
    neighbours_or_selves_[side].resize(slots());
    for (int slot = 0; slot < slots(); ++slot)
      neighbours_or_selves_[side][slot] = neighbour(slot, side) < 0 ? slot : neighbour(slot, side);
    for (int slot = 0; slot < leaves_; ++slot) {
      if (neighbour(slot, side) == boundary) boundary_leaves_[side].push_back(slot);
    }
  }
}

void Grid::plan_halos(const parallel::Communicator& ranks) {
  std::vector<parallel::Exchange::Request> cells, faces;
  for (int ghost = local_slots_; ghost < slots(); ++ghost) {
    const Key key = geometry_.key(indices_[ghost]);
    cells.push_back({partition_.owner(key), key, ghost});
    for (int side = 0; kind(ghost) == Kind::leaf && side < sides(); ++side) {
      const int next = neighbour(ghost, side);
      if (next >= 0 && next < leaves_)
        faces.push_back({partition_.owner(key), key * 8 + side, face(ghost, side)});
    }
  }
  cell_halo_ = {ranks, cells, [&](Key key) { return find_member(key); }};
  face_halo_ = {ranks, faces, [&](Key key) { return face(find_member(key / 8), static_cast<int>(key % 8)); }};

  std::vector<bool> on_border(batches());
  face_halo_.for_each_sent([&](int sent) { on_border[sent / sides() / lane_count] = true; });
  for (int b = 0; b < batches(); ++b) (on_border[b] ? border_batches_ : inner_batches_).push_back(b);
}

int Grid::find_member(Key key) const {
  const int slot = slot_of_.find(key);
  return slot >= 0 && slot < local_slots_ && kind(slot) != Kind::is_virtual ? slot : -1;
}

std::vector<int> Grid::leaves_beside(Kind wanted, int side) const {
  std::vector<int> found;
  for (int slot = 0; slot < leaves_; ++slot) {
    if (neighbour_is(wanted, slot, side)) found.push_back(slot);
  }
  return found;
}

void Grid::neighbourhood(const Slots& cells, int reach, std::span<Slots> slots, int first_direction) const {
  const int middle = static_cast<int>(slots.size()) / 2;
  const auto walk = [&](Slots* at, int stride, int side) {
    for (int k = 0; k < reach; ++k, at += stride) at[stride] = neighbours_or_selves(*at, side);
  };
  slots[middle] = cells;
  for (int d = first_direction, stride = 1; stride < std::ssize(slots); ++d, stride *= 2 * reach + 1) {
    for (int at = middle - stride / 2; at <= middle + stride / 2; ++at) {
      walk(&slots[at], -stride, 2 * d);
      walk(&slots[at], stride, 2 * d + 1);
    }
  }
}

}  // namespace panta::cartesian

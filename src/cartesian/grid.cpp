#include "panta/cartesian/grid.hpp"

#include <algorithm>
#include <limits>

namespace panta::cartesian {

Grid::Grid(const Geometry& geometry, const parallel::Communicator& ranks, int reach) : geometry_(geometry) {
  take_share_of_curve(ranks);
  add_ghosts(reach);
  link();
  plan_halos(ranks);
}

void Grid::take_share_of_curve(const parallel::Communicator& ranks) {
  const std::int64_t total = geometry_.cell_count();
  const auto start = [&](int rank) {
    return total / ranks.size() * rank + std::min<std::int64_t>(rank, total % ranks.size());
  };
  if (start(1) > std::numeric_limits<int>::max() / 64) {
    throw input_error("mesh.cells: one rank holds at most 33 million cells; run on more ranks");
  }
  for (int rank = 0; rank < ranks.size(); ++rank) {
    first_keys_.push_back(start(rank) < total ? geometry_.key_at(start(rank))
                                              : std::numeric_limits<Key>::max());
  }
  first_position_ = start(ranks.rank());
  owned_ = static_cast<int>(start(ranks.rank() + 1) - first_position_);
  for (int slot = 0; slot < owned_; ++slot) keys_.push_back(geometry_.key_at(first_position_ + slot));
  for (int slot = 0; slot < batches() * lane_count; ++slot)
    indices_.push_back(geometry_.index(keys_[std::min(slot, owned_ - 1)]));
}

// Growing the known cells along one direction after another reaches the diagonals.
void Grid::add_ghosts(int reach) {
  for (int direction = 0; direction < geometry_.dimension; ++direction) {
    const int known = slots();
    for (int slot = 0; slot < known; ++slot) {
      for (const int side : {2 * direction, 2 * direction + 1}) {
        Index cell = indices_[slot];
        for (int distance = 0; distance < reach && geometry_.step(cell, side); ++distance) {
          const Key key = geometry_.key(cell);
          if (owned_ > 0 && key >= keys_.front() && key <= keys_.back()) break;
          if (ghosts_.try_emplace(key, slots()).second) indices_.push_back(cell);
        }
      }
    }
  }
}

void Grid::link() {
  neighbours_.resize(indices_.size() * sides());
  for (int slot = 0; slot < slots(); ++slot) {
    for (int side = 0; side < sides(); ++side) {
      Index cell = indices_[slot];
      neighbours_[face(slot, side)] = geometry_.step(cell, side) ? find(geometry_.key(cell)) : boundary;
    }
  }
}

void Grid::plan_halos(const parallel::Communicator& ranks) {
  std::vector<parallel::Exchange::Request> cells, faces;
  for (int ghost = batches() * lane_count; ghost < slots(); ++ghost) {
    const Key key = geometry_.key(indices_[ghost]);
    cells.push_back({owner(key), key, ghost});
    for (int side = 0; side < sides(); ++side) {
      const int next = neighbour(ghost, side);
      if (next >= 0 && next < owned_) faces.push_back({owner(key), key * 8 + side, face(ghost, side)});
    }
  }
  cell_halo_ = {ranks, cells, [&](Key key) { return find_owned(key); }};
  face_halo_ = {ranks, faces, [&](Key key) { return face(find_owned(key / 8), static_cast<int>(key % 8)); }};

  std::vector<bool> on_border(batches());
  face_halo_.for_each_sent([&](int sent) { on_border[sent / sides() / lane_count] = true; });
  for (int b = 0; b < batches(); ++b) (on_border[b] ? border_batches_ : inner_batches_).push_back(b);
}

int Grid::owner(Key key) const {
  return static_cast<int>(std::upper_bound(first_keys_.begin(), first_keys_.end(), key) -
                          first_keys_.begin()) -
         1;
}

int Grid::find_owned(Key key) const {
  const auto found = std::lower_bound(keys_.begin(), keys_.end(), key);
  return found != keys_.end() && *found == key ? static_cast<int>(found - keys_.begin()) : -1;
}

int Grid::find(Key key) const {
  if (const int slot = find_owned(key); slot >= 0) return slot;
  const auto ghost = ghosts_.find(key);
  return ghost == ghosts_.end() ? unknown : ghost->second;
}

Selection Grid::batch(int index) const {
  Selection cells{{}, std::min(lane_count, owned_ - index * lane_count)};
  for (int l = 0; l < lane_count; ++l) cells.items[l] = index * lane_count + std::min(l, cells.count - 1);
  return cells;
}

void Grid::neighbourhood(int slot, int reach, std::span<int> slots) const {
  const auto next = [&](int from, int side) {
    return neighbour(from, side) < 0 ? from : neighbour(from, side);
  };
  const int middle = static_cast<int>(slots.size()) / 2;
  slots[middle] = slot;
  for (int d = 0, stride = 1; d < geometry_.dimension; ++d, stride *= 2 * reach + 1) {
    for (int at = middle - stride / 2; at <= middle + stride / 2; ++at) {
      for (int k = 0; k < reach; ++k) {
        slots[at - (k + 1) * stride] = next(slots[at - k * stride], 2 * d);
        slots[at + (k + 1) * stride] = next(slots[at + k * stride], 2 * d + 1);
      }
    }
  }
}

}  // namespace panta::cartesian

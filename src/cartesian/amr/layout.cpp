#include "panta/cartesian/amr/layout.hpp"

#include <algorithm>

#include "panta/cartesian/amr/child_maps.hpp"

namespace panta::cartesian {

void make_set(std::vector<Key>& keys) {
  std::sort(keys.begin(), keys.end());
  keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
}

std::vector<Key> dilated(const Geometry& geometry, std::vector<Key> keys, int radius) {
  KeyTable known;
  for (int d = 0; d < geometry.dimension; ++d) {
    // A ray may stop at a cell that sends its own.
    std::erase_if(keys, [&](Key key) { return !known.set(key, d) && d == 0; });
    for (std::size_t i = 0, count = keys.size(); i < count; ++i) {
      for (const int side : {2 * d, 2 * d + 1}) {
        Index cell = geometry.index(keys[i]);
        for (int distance = 0; distance < radius && geometry.step(cell, side); ++distance) {
          const Key key = geometry.key(cell);
          if (known.find(key) == d) break;
          if (known.set(key, d + 1)) keys.push_back(key);
        }
      }
    }
  }
  return keys;
}

std::vector<Key> parents_of(const Geometry& fine, const std::vector<Key>& keys, int factor) {
  std::vector<Key> parents;
  for (const Key key : keys) {
    const Key parent = fine.key(parent_of(fine.index(key), factor));
    if (parents.empty() || parents.back() != parent) parents.push_back(parent);
  }
  return parents;
}

std::vector<Key> children_of(const Geometry& coarse, const std::vector<Key>& keys, int factor) {
  const std::vector<Index> places = child_places(coarse.dimension, factor);
  std::vector<Key> children;
  for (const Key key : keys) {
    for (const Index& place : places)
      children.push_back(coarse.key(child_of(coarse.index(key), place, factor)));
  }
  return children;
}

std::vector<Key> send_to_owners(const parallel::Communicator& ranks, const Partition& partition,
                                const std::vector<Key>& keys) {
  std::vector<Key> owned;
  parallel::Mail mail;
  for (const Key key : keys) {
    const int owner = partition.owner(key);
    (owner == ranks.rank() ? owned : mail[owner]).push_back(key);
  }
  for (const auto& [rank, list] : parallel::deliver(ranks, mail))
    owned.insert(owned.end(), list.begin(), list.end());
  make_set(owned);
  return owned;
}

std::vector<Planned> balanced(const parallel::Communicator& ranks, const std::vector<Planned>& members) {
  if (ranks.size() == 1) return members;
  std::int64_t work = 0;
  for (const Planned& planned : members) work += planned.work;
  const std::int64_t total = ranks.sum(work);
  std::int64_t before = ranks.sum_before(work);
  parallel::Mail mail;
  for (const auto& [member, is_new, cost] : members) {
    const auto rank = static_cast<int>((2 * before + cost) * ranks.size() / (2 * total));
    mail[rank].push_back(member.key * 4 + (member.is_covered ? 2 : 0) + (is_new ? 1 : 0));
    before += cost;
  }
  std::vector<Planned> share;
  for (const auto& [rank, list] : parallel::deliver(ranks, mail)) {
    for (const std::int64_t entry : list)
      share.push_back({{entry / 4, (entry & 2) != 0}, (entry & 1) != 0, 0});
  }
  return share;
}

}  // namespace panta::cartesian

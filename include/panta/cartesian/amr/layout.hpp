// Sets of keys that are spread over the ranks, and the levels' members that follow from them.
// Messages go only to the ranks that own the keys in question.
#pragma once

#include "panta/cartesian/step/level.hpp"

namespace panta::cartesian {

/// Sorts the keys and drops repeats.
void make_set(std::vector<Key>& keys);

/// The cells within `radius` of these, diagonals included.
std::vector<Key> dilated(const Geometry& geometry, std::vector<Key> keys, int radius);

std::vector<Key> parents_of(const Geometry& fine, const std::vector<Key>& keys, int factor);
std::vector<Key> children_of(const Geometry& coarse, const std::vector<Key>& keys, int factor);

/// Sends each key to its owner, and returns the set that this rank owns. Collective.
std::vector<Key> send_to_owners(const parallel::Communicator& ranks, const Partition& partition,
                                const std::vector<Key>& keys);

/// A member of a level that is being built.
struct Planned {
  Member member;
  bool is_new;
  int work;
};

/// Cuts the sorted members of all ranks into stretches of equal work, and returns this rank's. Like members
/// get their equal_share. Collective.
std::vector<Planned> balanced(const parallel::Communicator& ranks, const std::vector<Planned>& members);

}  // namespace panta::cartesian

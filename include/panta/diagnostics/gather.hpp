// Records of all ranks on the root.
#pragma once

#include <cstring>

#include "panta/parallel/exchange.hpp"

namespace panta::diagnostics {

/// In the order of the ranks; empty on all others. Collective.
template <class Record>
std::vector<Record> gather_on_root(const parallel::Communicator& ranks, const std::vector<Record>& own) {
  constexpr std::size_t words = sizeof(Record) / sizeof(std::int64_t);
  static_assert(std::is_trivially_copyable_v<Record> && words * sizeof(std::int64_t) == sizeof(Record));
  parallel::Mail outgoing;
  if (!own.empty()) {
    outgoing[0].resize(words * own.size());
    std::memcpy(outgoing[0].data(), own.data(), sizeof(Record) * own.size());
  }
  std::vector<Record> all;
  for (const auto& [rank, letter] : parallel::deliver(ranks, outgoing)) {
    for (std::size_t at = 0; at < letter.size(); at += words)
      std::memcpy(static_cast<void*>(&all.emplace_back()), &letter[at], sizeof(Record));
  }
  return all;
}

}  // namespace panta::diagnostics

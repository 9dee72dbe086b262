// Counts of what a rank sends. All communication passes through this part, so they hold for every mesh.
#pragma once

#include <cstdint>

namespace panta::parallel {

struct Traffic {
  std::int64_t messages = 0;     ///< from one rank to another
  std::int64_t bytes = 0;        ///< in those
  std::int64_t collectives = 0;  ///< reductions, broadcasts and barriers; not those inside HDF5

  Traffic operator-(const Traffic& earlier) const {
    return {messages - earlier.messages, bytes - earlier.bytes, collectives - earlier.collectives};
  }
};

/// This rank's, since it started.
inline Traffic& traffic() {
  static Traffic counts;
  return counts;
}

}  // namespace panta::parallel

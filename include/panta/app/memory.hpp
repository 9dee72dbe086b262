// Whether a run fits into the nodes that it was given.
#pragma once

#include <cstdint>
#include <string>

#include "panta/parallel/communicator.hpp"

namespace panta::app {

/// "1.5 GB"
std::string format_bytes(double bytes);

/// Throws an input error if an even share of `bytes` is more than some rank can have. Collective.
void require_memory(const parallel::Communicator& ranks, double bytes);

/// Keeps freed memory for the next allocation. Regridding builds its levels anew, and taking their pages from
/// the system each time would cost it as much as its work.
void keep_freed_memory();

/// The most bytes that this process has held in memory; 0 where the system does not tell.
std::int64_t peak_memory();

}  // namespace panta::app

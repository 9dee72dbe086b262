// Whether a run fits into the nodes that it was given.
#pragma once

#include <cstdint>
#include <string>

#include "panta/config/case.hpp"
#include "panta/parallel/communicator.hpp"

namespace panta::app {

/// "1.5 GB"
std::string format_bytes(double bytes);

/// The bytes that all ranks together can still have in even shares. Collective.
double available_memory(const parallel::Communicator& ranks);

/// What to tell the user whose mesh needs more than that.
std::string describe_shortage(const config::Case& setup, double needed, double available);

/// Keeps freed memory for the next allocation. Regridding builds its levels anew, and taking their pages from
/// the system each time would cost it as much as its work.
void keep_freed_memory();

/// The most bytes that this process has held in memory; 0 where the system does not tell.
std::int64_t peak_memory();

}  // namespace panta::app

#include "panta/app/memory.hpp"

#include <algorithm>
#include <array>
#include <fstream>
#include <limits>

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace panta::app {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

/// The lowest limit on a control group and on those above it.
double group_limit(const std::string& mount, std::string group, const char* file_name) {
  double lowest = unlimited;
  while (true) {
    std::ifstream file(mount + group + '/' + file_name);
    if (double bytes = 0; file >> bytes) lowest = std::min(lowest, bytes);
    const std::size_t slash = group.rfind('/');
    if (slash == std::string::npos) return lowest;
    group.erase(slash);
  }
}

/// Batch systems and containers grant a part of the node's memory through control groups.
double node_memory() {
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::string group = line.substr(line.find(':', line.find(':') + 1) + 1);
    if (line.starts_with("0::")) bytes = std::min(bytes, group_limit("/sys/fs/cgroup", group, "memory.max"));
    if (line.find(":memory:") != std::string::npos) {
      bytes = std::min(bytes, group_limit("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes"));
    }
  }
  return bytes;
}

double process_limit() {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return unlimited;
  return static_cast<double>(limit.rlim_cur);
}

}  // namespace

std::string format_bytes(double bytes) {
  constexpr std::array units{"bytes", "kB", "MB", "GB", "TB", "PB"};
  std::size_t unit = 0;
  for (; bytes >= 999.5 && unit + 1 < units.size(); ++unit) bytes /= 1000;
  return fmt::format("{:.3g} {}", bytes, units[unit]);
}

void keep_freed_memory() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 32 << 20);  // the most that it takes
  mallopt(M_TRIM_THRESHOLD, std::numeric_limits<int>::max());
#endif
}

// getrusage would report the launcher's peak, if that is larger.
std::int64_t peak_memory() {
  std::ifstream status("/proc/self/status");
  std::int64_t kibibytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> kibibytes;
  }
  return kibibytes * 1024;
}

void require_memory(const parallel::Communicator& ranks, double bytes) {
  const double own_share = std::min(node_memory() / ranks.ranks_on_node(), process_limit());
  const double available = -ranks.max(-own_share) * ranks.size();
  if (bytes <= available) return;
  throw input_error(
      fmt::format("mesh.cells: the case needs about {} of memory, but this job has {}; use fewer cells "
                  "or more nodes",
                  format_bytes(bytes), format_bytes(available)));
}

}  // namespace panta::app

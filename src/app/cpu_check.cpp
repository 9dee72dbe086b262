// Ends the program with a message, in place of an illegal instruction, on a CPU that is too old for it.
// This file is compiled for plain x86-64 and runs before all static initialisers. It calls the C library
// only, since the linker may take any C++ template from a file that was compiled for the newer CPU.
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include <cpuid.h>
#include <unistd.h>

#include "cpu_features.hpp"
#include "panta/core/error.hpp"

namespace panta::app {
namespace {

bool cpuid_bit(unsigned leaf, CpuFeature::Register word, int bit) {
  unsigned words[4] = {};
  __get_cpuid_count(leaf, 0, &words[0], &words[1], &words[2], &words[3]);
  return (words[word] >> bit & 1) != 0;
}

/// XCR0: the registers that the operating system saves.
unsigned saved_state() {
  constexpr int osxsave = 27;
  unsigned low = 0, high = 0;
  if (cpuid_bit(1, CpuFeature::ecx, osxsave)) asm volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return low;
}

bool is_present(const CpuFeature& feature) {
  return cpuid_bit(feature.leaf, feature.word, feature.bit) &&
         (saved_state() & feature.saved_state) == feature.saved_state;
}

/// MPI has not started yet, but its launchers tell. Nodes may differ, so each speaks for itself.
bool is_first_rank_of_node() {
  const char* const names[] = {"OMPI_COMM_WORLD_LOCAL_RANK", "MPI_LOCALRANKID", "SLURM_LOCALID"};
  for (const char* name : names) {
    if (const char* rank = std::getenv(name)) return std::strcmp(rank, "0") == 0;
  }
  return true;
}

[[noreturn]] void refuse(const char* missing) {
  if (is_first_rank_of_node()) {
    char host[256] = "";
    gethostname(host, sizeof host - 1);
    std::fprintf(stderr,
                 "panta: error: this program was built for a newer CPU: that of %s lacks%s. Build Panta on "
                 "this machine, or for an older instruction set, such as -DPANTA_ARCH=x86-64-v2\n",
                 host, missing);
  } else {
    sleep(2);  // or the launcher could end the first rank before it has spoken
  }
  std::_Exit(static_cast<int>(ExitStatus::bad_input));
}

[[gnu::constructor(101)]] void check_cpu() {
  char missing[512] = "";
  for (const CpuFeature* feature = cpu_features; feature->name != nullptr; ++feature) {
    if (!feature->is_used || is_present(*feature)) continue;
    const std::size_t length = std::strlen(missing);
    std::snprintf(missing + length, sizeof missing - length, " %s", feature->name);
  }
  if (missing[0] != '\0') refuse(missing);
}

}  // namespace
}  // namespace panta::app

// The only file that is compiled again after a commit.
#include "commit.hpp"
#include "panta/app/options.hpp"

namespace panta::app {
namespace {

#if defined(__AVX512F__)
constexpr const char* instruction_set = "AVX-512";
#elif defined(__AVX2__)
constexpr const char* instruction_set = "AVX2";
#elif defined(__AVX__)
constexpr const char* instruction_set = "AVX";
#elif defined(__SSE4_2__)
constexpr const char* instruction_set = "SSE4.2";
#elif defined(__SSE2__)
constexpr const char* instruction_set = "SSE2";
#elif defined(__ARM_NEON)
constexpr const char* instruction_set = "NEON";
#else
constexpr const char* instruction_set = "generic";
#endif

}  // namespace

std::string version() {
  return std::string("panta " PANTA_VERSION " (commit " PANTA_COMMIT ", compiler " PANTA_COMPILER) +
         ", instruction set " + instruction_set + ")";
}

}  // namespace panta::app

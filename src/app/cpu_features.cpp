// Compiled for the program's instruction set, to learn what that is. It must hold no code.
#include "cpu_features.hpp"

// A macro of the compiler's expands to 1 if the extension is on, and stays a name if not.
#define PANTA_TEXT(macro) #macro
#define PANTA_USES(macro) (PANTA_TEXT(macro)[0] == '1')

namespace panta::app {

using enum CpuFeature::Register;
constexpr unsigned ymm = 0x06, zmm = 0xe6;

constinit const CpuFeature cpu_features[] = {
    {"SSE3", PANTA_USES(__SSE3__), 1, ecx, 0, 0},
    {"SSSE3", PANTA_USES(__SSSE3__), 1, ecx, 9, 0},
    {"SSE4.1", PANTA_USES(__SSE4_1__), 1, ecx, 19, 0},
    {"SSE4.2", PANTA_USES(__SSE4_2__), 1, ecx, 20, 0},
    {"SSE4A", PANTA_USES(__SSE4A__), 0x80000001, ecx, 6, 0},
    {"POPCNT", PANTA_USES(__POPCNT__), 1, ecx, 23, 0},
    {"LZCNT", PANTA_USES(__LZCNT__), 0x80000001, ecx, 5, 0},
    {"MOVBE", PANTA_USES(__MOVBE__), 1, ecx, 22, 0},
    {"BMI", PANTA_USES(__BMI__), 7, ebx, 3, 0},
    {"BMI2", PANTA_USES(__BMI2__), 7, ebx, 8, 0},
    {"GFNI", PANTA_USES(__GFNI__), 7, ecx, 8, 0},
    {"AVX", PANTA_USES(__AVX__), 1, ecx, 28, ymm},
    {"AVX2", PANTA_USES(__AVX2__), 7, ebx, 5, ymm},
    {"F16C", PANTA_USES(__F16C__), 1, ecx, 29, ymm},
    {"FMA", PANTA_USES(__FMA__), 1, ecx, 12, ymm},
    {"FMA4", PANTA_USES(__FMA4__), 0x80000001, ecx, 16, ymm},
    {"AVX512F", PANTA_USES(__AVX512F__), 7, ebx, 16, zmm},
    {"AVX512DQ", PANTA_USES(__AVX512DQ__), 7, ebx, 17, zmm},
    {"AVX512CD", PANTA_USES(__AVX512CD__), 7, ebx, 28, zmm},
    {"AVX512BW", PANTA_USES(__AVX512BW__), 7, ebx, 30, zmm},
    {"AVX512VL", PANTA_USES(__AVX512VL__), 7, ebx, 31, zmm},
    {"AVX512VBMI", PANTA_USES(__AVX512VBMI__), 7, ecx, 1, zmm},
    {"AVX512VBMI2", PANTA_USES(__AVX512VBMI2__), 7, ecx, 6, zmm},
    {"AVX512VNNI", PANTA_USES(__AVX512VNNI__), 7, ecx, 11, zmm},
    {"AVX512BITALG", PANTA_USES(__AVX512BITALG__), 7, ecx, 12, zmm},
    {"AVX512VPOPCNTDQ", PANTA_USES(__AVX512VPOPCNTDQ__), 7, ecx, 14, zmm},
    {"AVX512FP16", PANTA_USES(__AVX512FP16__), 7, edx, 23, zmm},
    {},
};

}  // namespace panta::app

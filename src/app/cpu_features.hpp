// The extensions of x86-64 that a compiler may use unasked, and where CPUID reports each.
// Data only: an inline function could reach cpu_check.cpp in a copy compiled for the newer CPU.
#pragma once

namespace panta::app {

struct CpuFeature {
  enum Register { eax, ebx, ecx, edx };

  const char* name;  ///< null at the end of the list
  bool is_used;      ///< by this build
  unsigned leaf;
  Register word;
  int bit;
  unsigned saved_state;  ///< the bits of XCR0 by which the operating system allows its registers
};

extern const CpuFeature cpu_features[];

}  // namespace panta::app

// Arrays that are swept with a long stride, which on small pages would miss the TLB at every access.
#pragma once

#include <sys/mman.h>

#include <new>
#include <vector>

namespace panta {

/// Asks the system for huge pages, once an array fills one.
template <class T>
struct HugePageAllocator {
  using value_type = T;
  static constexpr std::size_t huge_page = std::size_t{2} << 20U;

  static std::align_val_t alignment_for(std::size_t count) {
    return std::align_val_t{count * sizeof(T) < huge_page ? alignof(T) : huge_page};
  }
  T* allocate(std::size_t count) {
    void* memory = ::operator new(count * sizeof(T), alignment_for(count));
#ifdef MADV_HUGEPAGE
    if (count * sizeof(T) >= huge_page)
      madvise(memory, count * sizeof(T), MADV_HUGEPAGE);  // a refusal only costs time
#endif
    return static_cast<T*>(memory);
  }
  void deallocate(T* memory, std::size_t count) { ::operator delete(memory, alignment_for(count)); }
  bool operator==(const HugePageAllocator&) const = default;
};

template <class T>
using LargeVector = std::vector<T, HugePageAllocator<T>>;

}  // namespace panta

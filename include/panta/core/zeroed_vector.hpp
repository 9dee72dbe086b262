// Arrays of zeros that take memory only where they are written.
#pragma once

#include <cstdlib>
#include <new>
#include <vector>

namespace panta {

/// calloc takes large blocks from the system, which maps a page when it is first written.
template <class T>
struct ZeroedAllocator {
  using value_type = T;

  T* allocate(std::size_t count) {
    void* memory = std::calloc(count, sizeof(T));
    if (memory == nullptr) throw std::bad_alloc();
    return static_cast<T*>(memory);
  }
  void deallocate(T* memory, std::size_t /*count*/) { std::free(memory); }
  void construct(T* /*place*/) {}
  bool operator==(const ZeroedAllocator&) const = default;
};

/// Of integers, with a size that is set once.
template <class T>
using ZeroedVector = std::vector<T, ZeroedAllocator<T>>;

}  // namespace panta

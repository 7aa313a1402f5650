// The storage of the low-rank method's arrays. A step does little arithmetic for each byte that it
// reads, so where the rows lie in memory decides much of its speed.

#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <new>
#include <vector>

namespace thetaset {

/// Starts arrays on a cache line, so that no vector load straddles two. Large ones, whose rows are
/// read in no order, get huge pages, and straight from the system: on the heap, the arrays of a
/// dive would leave holes of several times their size.
template <typename Value>
struct AlignedAllocator {
  using value_type = Value;
  static constexpr std::size_t kHugePage = std::size_t{2} << 20;
  static constexpr std::align_val_t kCacheLine{64};

  AlignedAllocator() = default;
  template <typename Other>
  explicit AlignedAllocator(const AlignedAllocator<Other>&) {}

  static bool is_large(std::size_t count) { return count * sizeof(Value) >= kHugePage; }

  Value* allocate(std::size_t count) {
    const std::size_t bytes = count * sizeof(Value);
    if (!is_large(count)) return static_cast<Value*>(::operator new(bytes, kCacheLine));
    void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) throw std::bad_alloc();
    madvise(memory, bytes, MADV_HUGEPAGE);
    return static_cast<Value*>(memory);
  }
  void deallocate(Value* memory, std::size_t count) {
    if (is_large(count)) {
      munmap(memory, count * sizeof(Value));
    } else {
      ::operator delete(memory, kCacheLine);
    }
  }
  friend bool operator==(AlignedAllocator, AlignedAllocator) { return true; }
};

template <typename Value>
using AlignedVector = std::vector<Value, AlignedAllocator<Value>>;

}  // namespace thetaset

#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <new>
#include <vector>

namespace thetaset {

/// Starts arrays on a cache line, so that no vector load straddles two, and asks for huge pages
/// for large ones, whose rows are read in no order.
template <typename Value>
struct AlignedAllocator {
  using value_type = Value;
  static constexpr std::size_t kHugePage = std::size_t{2} << 20;

  AlignedAllocator() = default;
  template <typename Other>
  explicit AlignedAllocator(const AlignedAllocator<Other>&) {}

  static bool is_large(std::size_t count) { return count * sizeof(Value) >= kHugePage; }
  static std::align_val_t alignment(std::size_t count) {
    return std::align_val_t{is_large(count) ? kHugePage : 64};
  }

  Value* allocate(std::size_t count) {
    void* memory = ::operator new(count * sizeof(Value), alignment(count));
    if (is_large(count)) madvise(memory, count * sizeof(Value), MADV_HUGEPAGE);
    return static_cast<Value*>(memory);
  }
  void deallocate(Value* memory, std::size_t count) { ::operator delete(memory, alignment(count)); }
  friend bool operator==(AlignedAllocator, AlignedAllocator) { return true; }
};

template <typename Value>
using AlignedVector = std::vector<Value, AlignedAllocator<Value>>;

}  // namespace thetaset

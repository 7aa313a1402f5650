// Arrays that are filled in random order. With small pages nearly each access to a large one would
// also miss the cache of addresses, so they ask for huge pages.

#pragma once

#include <sys/mman.h>

#include <cstdint>
#include <vector>

namespace thetaset {

/// Makes room for `capacity` items in a vector that is still small.
template <typename Item>
void reserve_large(std::vector<Item>& items, std::size_t capacity) {
  items.reserve(capacity);
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = 1 << 21;
  const std::size_t bytes = capacity * sizeof(Item);
  if (bytes < 2 * kHugePage) return;
  char* const start = reinterpret_cast<char*>(items.data());
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(start) % kHugePage;
  madvise(start + skipped, (bytes - skipped) / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

template <typename Item>
std::vector<Item> large_vector(std::size_t size) {
  std::vector<Item> items;
  reserve_large(items, size);
  items.resize(size);
  return items;
}

}  // namespace thetaset

// Arrays that are filled in random order. With small pages nearly each access to a large one would
// also miss the cache of addresses, so they ask for huge pages.

#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <vector>

#include "support/threads.hpp"

namespace thetaset {

inline constexpr std::size_t kHugePage = 1 << 21;

/// Makes room for `capacity` items in a vector that is still small.
template <typename Item>
void reserve_large(std::vector<Item>& items, std::size_t capacity) {
  items.reserve(capacity);
#ifdef MADV_HUGEPAGE
  const std::size_t bytes = capacity * sizeof(Item);
  if (bytes < 2 * kHugePage) return;
  char* const start = reinterpret_cast<char*>(items.data());
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(start) % kHugePage;
  madvise(start + skipped, (bytes - skipped) / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

/// Has the system clear the pages of the reserved items from `first` to `end`, on all threads. That
/// takes several times as long as filling them, and would otherwise fall to the thread that does.
template <typename Item>
void fetch_pages([[maybe_unused]] std::vector<Item>& items, [[maybe_unused]] std::size_t first,
                 [[maybe_unused]] std::size_t end, [[maybe_unused]] int threads) {
#ifdef MADV_POPULATE_WRITE
  end = std::min(end, items.capacity());
  if (threads == 1 || end <= first || (end - first) * sizeof(Item) < 2 * kHugePage) return;
  char* const start = reinterpret_cast<char*>(items.data() + first);
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(start) % kHugePage;
  spread_in_team(((end - first) * sizeof(Item) - skipped) / kHugePage, threads,
                 [&](std::size_t page, int) {
                   madvise(start + skipped + page * kHugePage, kHugePage, MADV_POPULATE_WRITE);
                 });
#endif
}

template <typename Item>
std::vector<Item> large_vector(std::size_t size, int threads = 1) {
  std::vector<Item> items;
  reserve_large(items, size);
  fetch_pages(items, 0, size, threads);
  items.resize(size);
  return items;
}

}  // namespace thetaset

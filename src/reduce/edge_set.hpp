// A set of edges in one open-addressed table. Folds add millions of edges, and a node for each
// would cost more than the folds themselves.

#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "arithmetic/random.hpp"
#include "thetaset/graph.hpp"

namespace thetaset {

class EdgeSet {
 public:
  bool contains(Vertex u, Vertex v) const {
    return !keys_.empty() && keys_[slot_of(key_of(u, v))] != kFree;
  }

  /// The edge must be new, and no loop.
  void insert(Vertex u, Vertex v) {
    if (2 * ++count_ > keys_.size()) {
      const std::size_t size = std::max<std::size_t>(4 * keys_.size(), 16);
      for (const std::uint64_t key : std::exchange(keys_, std::vector<std::uint64_t>(size))) {
        if (key != kFree) keys_[slot_of(key)] = key;
      }
    }
    keys_[slot_of(key_of(u, v))] = key_of(u, v);
  }

 private:
  static constexpr std::uint64_t kFree = 0;

  static std::uint64_t key_of(Vertex u, Vertex v) {
    return static_cast<std::uint64_t>(std::min(u, v)) << 32 | std::max(u, v);
  }

  // The key's slot, or the free one where it would go.
  std::size_t slot_of(std::uint64_t key) const {
    const std::size_t mask = keys_.size() - 1;
    std::size_t slot = Random(key).next() & mask;
    while (keys_[slot] != kFree && keys_[slot] != key) slot = (slot + 1) & mask;
    return slot;
  }

  std::vector<std::uint64_t> keys_;
  std::size_t count_ = 0;
};

}  // namespace thetaset

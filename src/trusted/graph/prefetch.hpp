// Hides the latency of memory when rows are visited in a scattered order, as in a breadth-first
// search. Reaching a row takes three dependent loads (its offset, its neighbours, their data), so
// each is requested one stage before the next. It changes no result.

#pragma once

#include <cstddef>
#include <functional>

#include "graph/adjacency.hpp"

namespace thetaset {

/// A miss of the cache takes about as long as the work on so many vertices.
inline constexpr std::size_t kPrefetchDistance = 6;

/// For a walk along `queue`, which is at `next`: asks for the rows that come soon, and calls
/// touch(v) for one that has arrived. A scattered graph would otherwise wait for each in turn.
template <typename Queue, typename Touch, typename VertexOf = std::identity>
[[gnu::always_inline]] inline void prefetch_rows(const Graph& graph, const Queue& queue,
                                                 std::size_t next, Touch&& touch,
                                                 VertexOf vertex_of = {}) {
  if (next + 3 * kPrefetchDistance >= queue.size()) return;
  const auto offsets = Adjacency::offsets(graph);
  __builtin_prefetch(&offsets[vertex_of(queue[next + 3 * kPrefetchDistance])]);
  const auto row = graph.neighbors(vertex_of(queue[next + 2 * kPrefetchDistance]));
  __builtin_prefetch(row.data());
  __builtin_prefetch(row.data() + row.size());
  touch(queue[next + kPrefetchDistance]);
}

}  // namespace thetaset

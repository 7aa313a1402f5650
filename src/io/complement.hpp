// When the complement of a graph is built, and when its cliques are sought without it.

#pragma once

#include <fmt/core.h>

#include <cstdint>

#include "thetaset/errors.hpp"
#include "thetaset/graph.hpp"

namespace thetaset::io {

inline std::int64_t complement_edge_count(const Graph& graph) {
  const std::int64_t n = graph.vertex_count();
  return n * (n - 1) / 2 - graph.edge_count();
}

/// Whether the complement is both large, and far larger than the graph. Otherwise it costs little,
/// and the methods for stable sets do best on the whole of it.
inline bool has_bulky_complement(const Graph& graph) {
  constexpr std::int64_t kLeastEdges = 1 << 17;  // A megabyte.
  constexpr std::int64_t kLeastRatio = 7;        // A density of an eighth.
  const std::int64_t edges = complement_edge_count(graph);
  return edges >= kLeastEdges && edges / kLeastRatio >= graph.edge_count();
}

/// Whether its cliques are found sooner vertex by vertex than on the whole complement. That holds
/// for all whose complement is bulky, and for others while each neighbourhood is small and sparse.
inline bool has_sparse_cliques(const Graph& graph) {
  constexpr std::int64_t kLeastEdges = 1 << 13;
  constexpr std::int64_t kLeastRatio = 2;  // A density of a third.
  constexpr std::int64_t kMostMeanDegree = 200;
  const std::int64_t edges = complement_edge_count(graph);
  return has_bulky_complement(graph) ||
         (edges >= kLeastEdges && edges / kLeastRatio >= graph.edge_count() &&
          2 * graph.edge_count() <= kMostMeanDegree * graph.vertex_count());
}

/// Throws ResourceError if it would take more than `memory` bytes.
inline Graph complement_within(const Graph& graph, std::uint64_t memory) {
  const auto edges = static_cast<std::uint64_t>(complement_edge_count(graph));
  if (edges <= memory / (2 * sizeof(Vertex))) return graph.complement();
  throw ResourceError(
      fmt::format("the complement, with {} edges, does not fit in memory; only solve with the "
                  "default method, and its certificates, do without it",
                  edges));
}

}  // namespace thetaset::io

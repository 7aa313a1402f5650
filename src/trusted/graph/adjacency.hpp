// A graph as the numerical code sees it: compressed rows, with a number for each arc and each edge.
// Duals and certificates hold one value for each edge, and matrix products want one for each arc.
// The loops here translate between the two.

#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "support/assert.hpp"
#include "thetaset/graph.hpp"

namespace thetaset {
namespace detail {

/// The library's own access to a graph's compressed rows. Each edge is two arcs; the arcs that
/// leave v are offsets[v], ..., offsets[v + 1] − 1, and arc a enters heads[a].
struct Adjacency {
  static std::span<const std::int64_t> offsets(const Graph& graph) { return graph.offsets_; }
  static std::span<const Vertex> heads(const Graph& graph) { return graph.neighbors_; }

  /// Unchecked: the rows must be sorted, symmetric and free of loops and repeats.
  static Graph adopt(std::vector<std::int64_t> offsets, std::vector<Vertex> heads,
                     std::vector<double> weights);
};

}  // namespace detail

using detail::Adjacency;

/// Vertices and edges, in proportion to which time and memory are reckoned.
inline double size_of(const Graph& graph) {
  return static_cast<double>(graph.vertex_count() + graph.edge_count());
}

/// Calls visit(u, v, edge) for u < v, where `edge` is the position in Graph::edges().
template <typename Visit>
void for_each_edge(const Graph& graph, Visit&& visit) {
  std::int64_t edge = 0;
  for (Vertex u = 0; u < graph.vertex_count(); ++u) {
    for (const Vertex v : graph.neighbors(u)) {
      if (u < v) visit(u, v, edge++);
    }
  }
}

/// The edges from u to its higher neighbours are first_edges[u], ..., first_edges[u + 1] − 1.
inline std::vector<std::int64_t> first_edges(const Graph& graph) {
  std::vector<std::int64_t> first(graph.vertex_count() + std::size_t{1});
  for (Vertex u = 0; u < graph.vertex_count(); ++u) {
    first[u + 1] =
        first[u] + std::ranges::count_if(graph.neighbors(u), [u](Vertex v) { return v > u; });
  }
  return first;
}

/// Calls visit(edge, arc from u to v, arc from v to u) for u < v.
template <typename Visit>
void for_each_arc_pair(const Graph& graph, Visit&& visit) {
  const auto offsets = Adjacency::offsets(graph);
  std::vector<std::int64_t> next_arc(offsets.begin(), offsets.end());
  for_each_edge(graph, [&](Vertex u, Vertex v, std::int64_t edge) {
    visit(edge, next_arc[u]++, next_arc[v]++);
  });
}

/// Repeats the value of each edge on both of its arcs.
template <typename Value>
std::vector<Value> spread_to_arcs(const Graph& graph, std::span<const double> edge_values) {
  THETASET_ASSERT(std::ssize(edge_values) == graph.edge_count());
  std::vector<Value> arc_values(2 * graph.edge_count());
  for_each_arc_pair(graph, [&](std::int64_t edge, std::int64_t forward, std::int64_t backward) {
    arc_values[forward] = arc_values[backward] = static_cast<Value>(edge_values[edge]);
  });
  return arc_values;
}

}  // namespace thetaset

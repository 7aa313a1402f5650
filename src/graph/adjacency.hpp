#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "support/threads.hpp"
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

/// Calls visit(v) for each vertex, on up to `threads` threads with equal shares of the arcs.
template <typename Visit>
void for_each_row(const Graph& graph, int threads, Visit&& visit) {
  constexpr std::int64_t kArcsWorthAThread = 10'000;
  const auto offsets = Adjacency::offsets(graph);
  const auto parts =
      static_cast<int>(std::clamp<std::int64_t>(offsets.back() / kArcsWorthAThread, 1, threads));
  const auto first_row = [&](int part) {
    if (part == parts) return graph.vertex_count();
    const auto row = std::ranges::lower_bound(offsets, offsets.back() * part / parts);
    return static_cast<Vertex>(row - offsets.begin());
  };
  run_in_team(parts, [&](int part) {
    const Vertex end = first_row(part + 1);
    for (Vertex v = first_row(part); v < end; ++v) visit(v);
  });
}

/// Repeats the value of each edge on both of its arcs.
template <typename Value>
std::vector<Value> spread_to_arcs(const Graph& graph, std::span<const double> edge_values) {
  std::vector<Value> arc_values(2 * graph.edge_count());
  for_each_arc_pair(graph, [&](std::int64_t edge, std::int64_t forward, std::int64_t backward) {
    arc_values[forward] = arc_values[backward] = static_cast<Value>(edge_values[edge]);
  });
  return arc_values;
}

}  // namespace thetaset

#include "solver/search/search_graph.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "checker/search_tree.hpp"
#include "graph/subgraph.hpp"
#include "support/assert.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {
namespace {

// Up to this mean degree, reductions in each node gain more on meshes than they cost on random
// graphs.
constexpr double kSparseMeanDegree = 7;
// Below this size the plain nodes finish before reductions could pay.
constexpr Vertex kLeastSparseVertices = 40;

Vertex checked_search_size(const Graph& graph) {
  if (graph.vertex_count() > kMostSearchVertices) {
    throw ResourceError(fmt::format("exact search takes at most {} connected vertices, not {}",
                                    kMostSearchVertices, graph.vertex_count()));
  }
  return graph.vertex_count();
}

// Covers start at the front and branching at the back. The vertex that excludes the most weight
// among those not yet placed goes last: with unit weights, the complement's degeneracy order.
std::vector<Vertex> search_order(const Graph& graph, std::span<const Units> weights) {
  std::vector<Vertex> order(graph.vertex_count());
  std::iota(order.begin(), order.end(), 0);
  std::vector<double> values(weights.begin(), weights.end());
  std::vector<double> excluded(graph.vertex_count());
  for (const Vertex v : order) {
    for (const Vertex u : graph.neighbors(v)) excluded[u] += values[v];
  }
  for (auto end = order.end(); end != order.begin(); --end) {
    const auto last = std::max_element(order.begin(), end, [&](Vertex u, Vertex v) {
      return excluded[u] != excluded[v] ? excluded[u] < excluded[v] : u < v;
    });
    const double value = values[*last];
    for (const Vertex u : graph.neighbors(*last)) excluded[u] -= value;
    std::iter_swap(last, end - 1);
  }
  return order;
}

}  // namespace

SearchGraph::SearchGraph(const Graph& graph, std::span<const Units> graph_weights)
    : count(checked_search_size(graph)),
      words((count + 63) / 64),
      order(search_order(graph, graph_weights)),
      positions(count),
      rows(static_cast<std::size_t>(count) * words),
      weights(gather(graph_weights, order)),
      weight_step(granularity(graph_weights)),
      has_unit_weights(std::ranges::count(weights, weight_step) == count),
      is_sparse(count >= kLeastSparseVertices &&
                2 * graph.edge_count() <= kSparseMeanDegree * count) {
  for (Vertex v = 0; v < count; ++v) positions[order[v]] = v;
  THETASET_ASSERT(std::ranges::all_of(weights, [](Units weight) { return weight > 0; }));
  for (Vertex v = 0; v < count; ++v) {
    weights[v] /= weight_step;
    // By columns, so that no write waits for the one before.
    for (const Vertex u : graph.neighbors(order[v])) insert(&rows[positions[u] * words], v);
  }
}

std::vector<Vertex> SearchGraph::vertices_at(std::span<const Vertex> set) const {
  auto vertices = gather(order, set);
  std::ranges::sort(vertices);
  return vertices;
}

}  // namespace thetaset

#include "rounding/vfa/vfa_system.hpp"

#include <algorithm>

#include "graph/adjacency.hpp"
#include "graph/subgraph.hpp"
#include "graph/weights.hpp"
#include "support/assert.hpp"

namespace thetaset {

VfaSystem make_vfa_system(const Graph& graph, const Dual& dual, double regularization) {
  THETASET_ASSERT(std::ssize(dual.q) == graph.vertex_count() && regularization >= 0);
  const double lambda = regularization * weight_scale(graph);
  VfaSystem system{graph, dual.diagonal, spread_to_arcs<double>(graph, dual.off_diagonal), dual.q};
  for (double& entry : system.diagonal) entry += lambda;
  for (double& entry : system.right_side) entry = lambda / 2 - entry;
  return system;
}

VfaSystem induced_system(const VfaSystem& system, std::span<const Vertex> vertices) {
  THETASET_ASSERT(std::ranges::is_sorted(vertices));
  const auto parent_offsets = Adjacency::offsets(system.graph);
  const auto parent_heads = Adjacency::heads(system.graph);
  std::vector<std::int64_t> offsets{0};
  std::vector<Vertex> heads;
  std::vector<double> arc_values;
  for (const Vertex u : vertices) {
    // Searching keeps the cost free of the parent's size, which may have many small components.
    auto position = vertices.begin();
    for (std::int64_t arc = parent_offsets[u]; arc < parent_offsets[u + 1]; ++arc) {
      position = std::lower_bound(position, vertices.end(), parent_heads[arc]);
      if (position == vertices.end() || *position != parent_heads[arc]) continue;
      heads.push_back(static_cast<Vertex>(position - vertices.begin()));
      arc_values.push_back(system.arc_values[arc]);
    }
    offsets.push_back(std::ssize(heads));
  }
  return {Adjacency::adopt(std::move(offsets), std::move(heads),
                           gather(system.graph.weights(), vertices)),
          gather(system.diagonal, vertices), std::move(arc_values),
          gather(system.right_side, vertices)};
}

std::vector<Vertex> closed_neighborhood(const Graph& graph, Vertex v) {
  const auto neighbors = graph.neighbors(v);
  std::vector<Vertex> vertices(neighbors.begin(), neighbors.end());
  vertices.insert(std::lower_bound(vertices.begin(), vertices.end(), v), v);
  return vertices;
}

}  // namespace thetaset

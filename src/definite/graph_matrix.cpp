#include "definite/graph_matrix.hpp"

#include "graph/adjacency.hpp"

namespace thetaset {

void GraphMatrix::multiply(std::span<const double> x, std::span<double> y, int threads) const {
  const auto offsets = Adjacency::offsets(*graph);
  const auto heads = Adjacency::heads(*graph);
  for_each_row(*graph, threads, [&](Vertex v) {
    // Two sums, so that each addition need not wait for the last.
    double even = diagonal[v] * x[v];
    double odd = 0;
    auto arc = offsets[v];
    for (; arc + 1 < offsets[v + 1]; arc += 2) {
      even += arcs[arc] * x[heads[arc]];
      odd += arcs[arc + 1] * x[heads[arc + 1]];
    }
    if (arc < offsets[v + 1]) even += arcs[arc] * x[heads[arc]];
    y[v] = even + odd;
  });
}

double GraphMatrix::product_seconds(const Graph& graph) {
  return 2.5e-9 * static_cast<double>(graph.edge_count()) + 8e-9 * graph.vertex_count();
}

}  // namespace thetaset

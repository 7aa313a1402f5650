#include "definite/graph_matrix.hpp"

namespace thetaset {

void GraphMatrix::multiply(std::span<const double> x, std::span<double> y, int threads) const {
  for_each_block(*graph, threads, [&](RowBlock block) {
    multiply_rows(block, x, [&](Vertex v, double product) { y[v] = product; });
  });
}

double GraphMatrix::product_seconds(const Graph& graph) {
  return 2.5e-9 * static_cast<double>(graph.edge_count()) + 8e-9 * graph.vertex_count();
}

}  // namespace thetaset

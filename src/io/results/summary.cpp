#include <algorithm>

#include "graph/subgraph.hpp"
#include "support/float_mode.hpp"
#include "thetaset/json.hpp"

namespace thetaset {

GraphSummary summarize(const Graph& graph) {
  const DefaultFloatMode float_mode;
  GraphSummary summary;
  const Vertex n = graph.vertex_count();
  if (n == 0) return summary;
  for (const auto& component : component_vertices(graph)) {
    const auto size = static_cast<Vertex>(component.size());
    ++summary.components;
    summary.largest_component = std::max(summary.largest_component, size);
    if (size == 1) ++summary.isolated_vertices;
  }
  summary.min_degree = n;
  summary.min_weight = summary.max_weight = graph.weight(0);
  long double total_weight = 0;
  for (Vertex v = 0; v < n; ++v) {
    summary.min_degree = std::min(summary.min_degree, graph.degree(v));
    summary.max_degree = std::max(summary.max_degree, graph.degree(v));
    summary.min_weight = std::min(summary.min_weight, graph.weight(v));
    summary.max_weight = std::max(summary.max_weight, graph.weight(v));
    total_weight += graph.weight(v);
  }
  summary.total_weight = static_cast<double>(total_weight);
  summary.weighted = summary.min_weight != 1 || summary.max_weight != 1;
  if (n > 1) summary.density = 2.0 * graph.edge_count() / n / (n - 1);
  return summary;
}

}  // namespace thetaset

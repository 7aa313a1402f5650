#include "io/label_order.hpp"

#include <algorithm>
#include <numeric>

#include "graph/adjacency.hpp"

namespace thetaset::io {

bool integer_text_less(std::string_view a, std::string_view b) {
  if (a.starts_with('-') != b.starts_with('-')) return a.starts_with('-');
  if (a.starts_with('-')) std::swap(a, b);
  return std::pair(a.size(), a) < std::pair(b.size(), b);
}

bool sort_by_label(GraphFile& file) {
  const Graph& graph = file.graph;
  const Vertex count = graph.vertex_count();
  std::vector<std::string> names(count);
  for (Vertex v = 0; v < count; ++v) names[v] = file.labels[v];
  std::vector<Vertex> order(count);
  std::iota(order.begin(), order.end(), 0);
  const auto goes_before = [&](Vertex u, Vertex v) {
    return file.labels.are_integers() ? integer_text_less(names[u], names[v]) : names[u] < names[v];
  };
  if (std::is_sorted(order.begin(), order.end(), goes_before)) return false;
  std::sort(order.begin(), order.end(), goes_before);

  std::vector<Vertex> place(count);
  for (Vertex i = 0; i < count; ++i) place[order[i]] = i;
  std::vector<std::string> sorted_names;
  std::vector<double> weights;
  std::vector<std::int64_t> offsets{0};
  std::vector<Vertex> heads;
  heads.reserve(2 * graph.edge_count());
  for (const Vertex old : order) {
    sorted_names.push_back(std::move(names[old]));
    weights.push_back(graph.weight(old));
    for (const Vertex neighbor : graph.neighbors(old)) heads.push_back(place[neighbor]);
    std::sort(heads.begin() + offsets.back(), heads.end());
    offsets.push_back(std::ssize(heads));
  }
  file.graph = Adjacency::adopt(std::move(offsets), std::move(heads), std::move(weights));
  file.labels = Labels::from_names(std::move(sorted_names));
  return true;
}

}  // namespace thetaset::io

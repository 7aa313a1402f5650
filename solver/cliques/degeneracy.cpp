#include "solver/cliques/degeneracy.hpp"

#include <algorithm>
#include <numeric>

#include "graph/prefetch.hpp"

namespace thetaset {
namespace {

constexpr std::size_t kPeeledBetweenPolls = 4096;

}  // namespace

// Level by level, it peels the vertices that have at most `level` neighbours left. A vertex waits
// through no more levels than it has neighbours, so the scans take linear time in all.
std::vector<Vertex> degeneracy_order(const Graph& graph, const Budget& budget) {
  std::vector<Vertex> waiting(graph.vertex_count());
  std::iota(waiting.begin(), waiting.end(), 0);
  std::vector<Vertex> degrees(waiting.size());
  for (const Vertex v : waiting) degrees[v] = graph.degree(v);
  const auto touch_degrees = [&](Vertex v) {
    for (const Vertex u : graph.neighbors(v)) __builtin_prefetch(&degrees[u]);
  };

  std::vector<Vertex> order;
  order.reserve(waiting.size());
  bool expired = false;
  for (Vertex level = 0; !waiting.empty() && !expired; ++level) {
    std::size_t next = order.size();
    for (const Vertex v : waiting) {
      if (degrees[v] == level) order.push_back(v);
    }
    for (; next < order.size() && !expired; ++next) {
      prefetch_rows(graph, order, next, touch_degrees);
      for (const Vertex u : graph.neighbors(order[next])) {
        if (--degrees[u] == level) order.push_back(u);
      }
      if (next % kPeeledBetweenPolls == 0) expired = budget.expired();
    }
    std::erase_if(waiting, [&](Vertex v) { return degrees[v] <= level; });
  }
  order.insert(order.end(), waiting.begin(), waiting.end());
  return order;
}

Vertex dense_tail(const OrderedGraph& ordered, double density) {
  const std::vector<Vertex>& order = ordered.order();
  Vertex longest = 0;
  double edges = 0;
  for (Vertex size = 1; size <= std::ssize(order); ++size) {
    const double needed = density * size * (size - 1) / 2;
    if (needed > static_cast<double>(ordered.graph().edge_count())) break;
    edges += static_cast<double>(ordered.later(order[order.size() - size]).size());
    if (edges >= needed) longest = size;
  }
  return longest;
}

}  // namespace thetaset

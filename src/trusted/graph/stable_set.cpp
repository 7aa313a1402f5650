#include "graph/stable_set.hpp"

#include <algorithm>
#include <numeric>

#include "arithmetic/directed.hpp"
#include "graph/subgraph.hpp"

namespace thetaset {

std::optional<Edge> find_conflict(const Graph& graph, std::span<const Vertex> set) {
  std::vector<bool> chosen(graph.vertex_count());
  for (const Vertex u : set) {
    if (chosen[u]) return Edge{u, u};
    for (const Vertex v : graph.neighbors(u)) {
      if (chosen[v]) return Edge{v, u};
    }
    chosen[u] = true;
  }
  return std::nullopt;
}

double weight_of(const Graph& graph, std::span<const Vertex> set) {
  double total = 0;
  for (const Vertex v : set) total = add_down(total, graph.weight(v));
  return total;
}

std::vector<Vertex> extend_greedily(const Graph& graph, std::span<const Vertex> set,
                                    std::span<const Vertex> candidates) {
  enum class State : char { free, chosen, blocked };
  std::vector<State> state(graph.vertex_count(), State::free);
  for (const auto vertices : {set, candidates}) {
    for (const Vertex u : vertices) {
      if (state[u] != State::free || graph.weight(u) <= 0) continue;
      state[u] = State::chosen;
      for (const Vertex v : graph.neighbors(u)) state[v] = State::blocked;
    }
  }
  std::vector<Vertex> extended;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    if (state[v] == State::chosen) extended.push_back(v);
  }
  return extended;
}

std::vector<Vertex> make_maximal(const Graph& graph, std::span<const Vertex> set) {
  std::vector<char> is_free(graph.vertex_count(), 1);
  for (const Vertex u : set) {
    if (graph.weight(u) <= 0) continue;
    is_free[u] = 0;
    for (const Vertex v : graph.neighbors(u)) is_free[v] = 0;
  }
  std::vector<Vertex> free;
  std::vector<double> scores;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    if (is_free[v] == 0) continue;
    free.push_back(v);
    scores.push_back(graph.weight(v) / (graph.degree(v) + 1.0));
  }
  return extend_greedily(graph, set, gather(free, by_decreasing(scores)));
}

std::vector<Vertex> by_decreasing(std::span<const double> scores) {
  std::vector<Vertex> order(scores.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](Vertex u, Vertex v) { return scores[u] > scores[v]; });
  return order;
}

}  // namespace thetaset

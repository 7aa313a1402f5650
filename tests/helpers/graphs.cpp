#include "helpers/graphs.hpp"

#include <bit>
#include <cmath>
#include <functional>
#include <numeric>

#include "arithmetic/random.hpp"

namespace thetaset::testing {
namespace {

Graph from_rule(Vertex n, const std::function<bool(Vertex, Vertex)>& adjacent) {
  std::vector<Edge> edges;
  for (Vertex u = 0; u < n; ++u) {
    for (Vertex v = u + 1; v < n; ++v) {
      if (adjacent(u, v)) edges.push_back({u, v});
    }
  }
  return {n, edges};
}

}  // namespace

Graph path(Vertex n) {
  return from_rule(n, [](Vertex u, Vertex v) { return v == u + 1; });
}

Graph cycle(Vertex n) {
  return from_rule(n, [n](Vertex u, Vertex v) { return v == u + 1 || v == u + n - 1; });
}

Graph complete(Vertex n) { return edgeless(n).complement(); }

Graph edgeless(Vertex n) { return {n, {}}; }

Graph torus(Vertex rows, Vertex columns) {
  std::vector<Edge> edges;
  for (Vertex v = 0; v < rows * columns; ++v) {
    edges.push_back({v, v - v % columns + (v + 1) % columns});
    edges.push_back({v, (v + columns) % (rows * columns)});
  }
  return {rows * columns, edges};
}

Graph paley(Vertex prime) {
  std::vector<bool> is_square(prime);
  for (Vertex root = 1; root < prime; ++root) is_square[root * root % prime] = true;
  return from_rule(prime, [&](Vertex u, Vertex v) -> bool { return is_square[v - u]; });
}

Graph kneser(int n, int k) {
  std::vector<unsigned> subsets;
  for (unsigned subset = 0; subset < 1U << n; ++subset) {
    if (std::popcount(subset) == k) subsets.push_back(subset);
  }
  return from_rule(static_cast<Vertex>(subsets.size()),
                   [&](Vertex u, Vertex v) { return (subsets[u] & subsets[v]) == 0; });
}

Graph disjoint_union(const Graph& first, const Graph& second) {
  const Vertex shift = first.vertex_count();
  auto edges = first.edges();
  for (const auto [u, v] : second.edges()) edges.push_back({u + shift, v + shift});
  std::vector<double> weights(first.weights().begin(), first.weights().end());
  weights.insert(weights.end(), second.weights().begin(), second.weights().end());
  return {shift + second.vertex_count(), edges, weights};
}

Graph join(const Graph& first, const Graph& second) {
  return disjoint_union(first.complement(), second.complement()).complement();
}

Graph random_graph(Vertex n, double density, std::uint64_t seed) {
  Random random(derive_seed(seed, 0));
  return from_rule(n, [&](Vertex, Vertex) { return random.uniform() < density; });
}

Graph random_band(Vertex n, int width, double density, std::uint64_t seed) {
  Random random(seed);
  std::vector<Edge> edges;
  for (Vertex v = 0; v < n; ++v) {
    for (Vertex u = std::max(v - width, 0); u < v; ++u) {
      if (random.uniform() < density) edges.push_back({u, v});
    }
  }
  return {n, edges};
}

Graph triangulated_strip(Vertex rows, Vertex columns, std::uint64_t seed) {
  Random random(seed);
  std::vector<Edge> edges;
  for (Vertex v = 0; v < rows * columns; ++v) {
    const bool has_below = (v + 1) % rows != 0;
    const bool has_right = v + rows < rows * columns;
    if (has_below) edges.push_back({v, v + 1});
    if (has_right) edges.push_back({v, v + rows});
    if (!has_below || !has_right) continue;
    edges.push_back(random.below(2) == 0 ? Edge{v, v + rows + 1} : Edge{v + 1, v + rows});
  }
  return {rows * columns, edges};
}

Graph shuffled(const Graph& graph, std::uint64_t seed) {
  std::vector<Vertex> number(graph.vertex_count());
  std::iota(number.begin(), number.end(), 0);
  Random(derive_seed(seed, 3)).shuffle(number);
  std::vector<double> weights(graph.vertex_count());
  for (Vertex v = 0; v < graph.vertex_count(); ++v) weights[number[v]] = graph.weight(v);
  auto edges = graph.edges();
  for (auto& edge : edges) edge = {number[edge.u], number[edge.v]};
  return {graph.vertex_count(), edges, weights};
}

Graph with_integer_weights(const Graph& graph, int largest, std::uint64_t seed) {
  Random random(derive_seed(seed, 1));
  std::vector<double> weights(graph.vertex_count());
  for (double& weight : weights) weight = 1 + random.below(largest);
  return graph.with_weights(weights);
}

Graph with_real_weights(const Graph& graph, double orders, std::uint64_t seed) {
  Random random(derive_seed(seed, 2));
  std::vector<double> weights(graph.vertex_count());
  for (double& weight : weights) weight = std::pow(10.0, orders * random.uniform());
  return graph.with_weights(weights);
}

}  // namespace thetaset::testing

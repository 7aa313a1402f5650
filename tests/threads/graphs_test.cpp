#include <catch2/catch.hpp>

#include "graph/subgraph.hpp"
#include "helpers/graphs.hpp"
#include "solver/cover/greedy_cover.hpp"
#include "thetaset/generate.hpp"

namespace thetaset::testing {
namespace {

std::vector<Vertex> roots_by_search(const Graph& graph) {
  std::vector<Vertex> roots(graph.vertex_count(), -1);
  for (Vertex root = 0; root < graph.vertex_count(); ++root) {
    for (std::vector<Vertex> stack{root}; !stack.empty();) {
      const Vertex v = stack.back();
      stack.pop_back();
      if (roots[v] >= 0) continue;
      roots[v] = root;
      stack.insert(stack.end(), graph.neighbors(v).begin(), graph.neighbors(v).end());
    }
  }
  return roots;
}

TEST_CASE("many threads split a graph as one search does") {
  const int threads = GENERATE(8, 32);
  const Graph graph = generate("random", {60'000, 55'000}, {.max_weight = 9});
  CHECK(bool{component_roots(graph, threads) == roots_by_search(graph)});
  std::vector<Edge> edges;
  for (const Subgraph& part : split_into_components(graph, threads)) {
    for (const auto [u, v] : part.graph.edges())
      edges.push_back({part.vertices[u], part.vertices[v]});
  }
  std::ranges::sort(edges);
  CHECK(bool{edges == graph.edges()});
}

TEST_CASE("the first cover of a large graph holds, and is the same on any threads") {
  const Graph graph = generate("geometric", {32'000, 9}, {.max_weight = GENERATE(1, 200)});
  const std::vector<Units> weights = WeightUnit(graph).units_up(graph);
  const CliqueCover alone = greedy_cover(graph, weights);
  const CliqueCover shared = greedy_cover(graph, weights, Budget().with_threads(8));
  CHECK(bool{shared.cliques == alone.cliques && shared.amounts == alone.amounts});
  CHECK(bool{check_cover(graph, weights, shared, 32) == shared.total()});

  CliqueCover forged = shared;
  forged.cliques.edit(forged.amounts.size() / 2)[0] = graph.vertex_count();
  CHECK(!check_cover(graph, weights, forged, 32));
}

TEST_CASE("leaves that all plan on one hub pay it only once") {
  constexpr Vertex kLeaves = 40'000;
  std::vector<Edge> edges;
  std::vector<double> values(kLeaves + 1, 1);
  for (Vertex leaf = 1; leaf <= kLeaves; ++leaf) edges.push_back({0, leaf});
  values[0] = kLeaves;
  const Graph star(kLeaves + 1, edges, values);
  const auto weights = WeightUnit(star).units_up(star);
  CHECK(bool{greedy_cover(star, weights, Budget().with_threads(8)).total() == kLeaves});
}

}  // namespace
}  // namespace thetaset::testing

#include "graph/renumbering.hpp"

#include <catch2/catch.hpp>
#include <numeric>

#include "arithmetic/random.hpp"
#include "graph/row_loops.hpp"
#include "helpers/graphs.hpp"

namespace thetaset::testing {
namespace {

// A value that names an edge by the weights of its ends.
std::vector<double> edge_marks(const Graph& graph) {
  std::vector<double> marks;
  for (const auto [u, v] : graph.edges()) marks.push_back(graph.weight(u) * graph.weight(v));
  return marks;
}

std::vector<double> vertex_marks(const Graph& graph) {
  return {graph.weights().begin(), graph.weights().end()};
}

}  // namespace

TEST_CASE("a renumbering carries each value with its vertex or edge, there and back") {
  constexpr auto kThere = Renumbering::Toward::renumbered;
  constexpr auto kBack = Renumbering::Toward::source;
  const Graph graph = with_real_weights(random_graph(60, 0.1, 1), 2, 1);
  std::vector<Vertex> order(graph.vertex_count());
  std::iota(order.begin(), order.end(), 0);
  Random(1).shuffle(order);
  const Renumbering numbering(graph, order);
  const Graph& moved = numbering.graph();

  CHECK(numbering.on_vertices(vertex_marks(graph), kThere) == vertex_marks(moved));
  CHECK(numbering.on_vertices(vertex_marks(moved), kBack) == vertex_marks(graph));
  CHECK(numbering.on_edges(edge_marks(graph), kThere) == edge_marks(moved));
  CHECK(numbering.on_edges(edge_marks(moved), kBack) == edge_marks(graph));
  CHECK(numbering.carry(std::vector<Vertex>{7}, kBack) == std::vector{order[7]});
  CHECK(numbering.carry(std::vector{order[7]}, kThere) == std::vector<Vertex>{7});

  Factor factor{2, {}};
  for (const double weight : graph.weights())
    factor.entries.insert(factor.entries.end(), {weight, -weight});
  CHECK(numbering.carry(factor, kThere).entries.at(2 * 7 + 1) == -moved.weight(7));
}

TEST_CASE("only a large graph whose neighbours lie far apart gets another order") {
  CHECK(better_order(torus(70, 70)).empty());
  CHECK(better_order(shuffled(torus(60, 60), 1)).empty());
  const Graph scattered = shuffled(torus(70, 70), 1);
  const Renumbering numbering(scattered, better_order(scattered));
  Vertex longest_edge = 0;
  for (const auto [u, v] : numbering.graph().edges()) longest_edge = std::max(longest_edge, v - u);
  CHECK(longest_edge < 300);
}

TEST_CASE("a sum over the blocks meets each vertex once, in the same order on any threads") {
  const Graph graph = with_real_weights(torus(GENERATE(3, 64, 111), 128), 9, 1);
  const auto weight_of_block = [&](RowBlock block) {
    const auto weights = block.of(graph.weights());
    return std::accumulate(weights.begin(), weights.end(), 0.0);
  };
  const double sum = sum_over_blocks(graph, 1, weight_of_block);
  CHECK(sum == Approx(weight_of_block({0, graph.vertex_count()})).epsilon(1e-12));
  for (const int threads : {2, 3, 7})
    CHECK(sum_over_blocks(graph, threads, weight_of_block) == sum);
}

}  // namespace thetaset::testing

#include <catch2/catch.hpp>
#include <cmath>

#include "graph/adjacency.hpp"
#include "graph/stable_set.hpp"
#include "graph/subgraph.hpp"
#include "helpers/graphs.hpp"
#include "helpers/host_float_mode.hpp"
#include "helpers/oracles.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {
using namespace testing;

TEST_CASE("a graph merges repeated edges and drops loops") {
  const Graph graph(4, std::vector<Edge>{{2, 1}, {1, 2}, {3, 3}, {0, 2}});
  CHECK(graph.edges() == std::vector<Edge>{{0, 2}, {1, 2}});
  CHECK(graph.degree(3) == 0);
  CHECK(graph.complement().edge_count() == 4);
  CHECK(graph.complement().complement() == graph);
}

TEST_CASE("a graph refuses unknown ends and weights that are not finite") {
  CHECK_THROWS_AS(Graph(2, std::vector<Edge>{{0, 2}}), InputError);
  CHECK_THROWS_AS(Graph(2, {}, {1.0, NAN}), InputError);
  CHECK_THROWS_AS(Graph(2, {}, {1.0}), InputError);
  CHECK_THROWS_AS(edgeless(5'000'000).complement(), ResourceError);
}

TEST_CASE("the two arcs of an edge join its ends") {
  const Graph graph = random_graph(20, 0.3, 1);
  const auto edges = graph.edges();
  const auto heads = Adjacency::heads(graph);
  for_each_arc_pair(graph, [&](std::int64_t edge, std::int64_t forward, std::int64_t backward) {
    CHECK(Edge{heads[backward], heads[forward]} == edges[edge]);
  });
}

TEST_CASE("components keep their edges and weights") {
  const Graph second = with_integer_weights(path(3), 9, 1);
  const auto components = split_into_components(disjoint_union(cycle(5), second));
  REQUIRE(components.size() == 2);
  CHECK(components[0].graph == cycle(5));
  CHECK(components[1].graph == second);
  CHECK(components[1].vertices == std::vector<Vertex>{5, 6, 7});
}

TEST_CASE("the locality order lays a shuffled path out straight") {
  const Graph shuffled = induced_subgraph(path(6), {3, 0, 5, 1, 4, 2}).graph;
  CHECK(induced_subgraph(shuffled, locality_order(shuffled)).graph == path(6));
}

TEST_CASE("greedy sets are stable and maximal") {
  const Graph graph = with_integer_weights(random_graph(30, 0.2, GENERATE(1, 2, 3)), 9, 1);
  const auto set = make_maximal(graph);
  CHECK(is_maximal_stable(graph, set));
  CHECK_FALSE(find_conflict(graph, set));
  CHECK(find_conflict(path(3), std::vector<Vertex>{0, 2, 1}));
}

TEST_CASE("a host's rounding direction does not decide which weights are too heavy") {
  CHECK_NOTHROW(testing::in_host_float_mode([] { return Graph(2, {}, {1e300, 1}); }));
}

}  // namespace thetaset

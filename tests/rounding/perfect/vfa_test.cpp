#include "thetaset/vfa.hpp"

#include <catch2/catch.hpp>
#include <cfenv>
#include <cmath>
#include <numeric>
#include <tuple>

#include "arithmetic/random.hpp"
#include "graph/subgraph.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "perfect_fixtures.hpp"
#include "solver/clique_lp/maximal_cliques.hpp"
#include "support/float_mode.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {
namespace {

std::vector<Vertex> all_vertices(const Graph& graph) {
  std::vector<Vertex> vertices(graph.vertex_count());
  std::iota(vertices.begin(), vertices.end(), 0);
  return vertices;
}

// The singular dual that covers the edges 0-1, 2-3, ... by one clique each.
Dual matching_dual(const Graph& graph) {
  const std::size_t n = graph.vertex_count();
  Dual dual{0, std::vector(n, -1.0), std::vector(n, 1.0), {}};
  for (const Edge edge : graph.edges()) dual.off_diagonal.push_back(edge.u / 2 == edge.v / 2);
  return dual;
}

TEST_CASE("both VFAs meet the definition on random subsets") {
  const Graph graph = testing::with_integer_weights(testing::random_graph(16, 0.35, 5), 9, 5);
  const Vfa vfa = testing::make_vfa(GENERATE(testing::VfaKind::sdp, testing::VfaKind::lp), graph);
  CHECK(vfa.value({}) == 0);
  Random random(1);
  for (int trial = 0; trial < 60; ++trial) {
    std::vector<Vertex> set = all_vertices(graph);
    random.shuffle(set);
    set.resize(1 + trial % 16);
    const double value = vfa.value(set) + 1e-9;
    CHECK(value >= testing::brute_force_alpha(induced_subgraph(graph, set).graph));
    const Vertex choice = set.back();
    set.pop_back();
    CHECK(value >= vfa.value(set));
    std::erase_if(set, [&](Vertex v) { return graph.adjacent(v, choice); });
    CHECK(value >= graph.weight(choice) + vfa.value(set));
  }
}

TEST_CASE("V(N) is the value of the relaxation") {
  const Graph graph = testing::cycle(5);
  const std::vector<Vertex> repeated{4, 0, 1, 2, 3, 4};
  CHECK(testing::make_vfa(testing::VfaKind::sdp, graph).value(repeated) == Approx(std::sqrt(5)));
  CHECK(Vfa::from_clique_lp(graph).value(repeated) == Approx(2.5));
  CHECK(Vfa::from_clique_lp(Graph()).round_by_lookahead().empty());
}

TEST_CASE("V_LP comes from a strictly complementary solution") {
  // Either perfect matching of C₄ is an optimal cover; the centre gives each edge 1/2.
  CHECK(Vfa::from_clique_lp(testing::cycle(4)).value(std::vector{0, 1}) == Approx(1.5));
}

TEST_CASE("a user's singular dual gives the pseudo-inverse's values, on small and large graphs") {
  const Vertex n = GENERATE(8, 3000);
  const Graph graph = testing::path(n);
  const Vfa vfa = Vfa::from_dual(graph, matching_dual(graph));
  CHECK(vfa.value(all_vertices(graph)) == Approx(n / 2));
  CHECK(vfa.value(std::vector{0, 1, 2}) == Approx(2));
  CHECK(round_by_value(graph, matching_dual(graph)).size() == n / 2);
}

TEST_CASE("an unfit dual, weight or vertex is refused") {
  const Graph graph = testing::path(4);
  const Dual good = matching_dual(graph);
  Dual bad = good;
  SECTION("wrong size") { bad.off_diagonal.pop_back(); }
  SECTION("not finite") { bad.q[1] = std::nan(""); }
  SECTION("a weight is not covered") { bad.q[1] = -0.9; }
  SECTION("indefinite") { bad.off_diagonal[1] = 0.5; }
  CHECK_THROWS_AS(Vfa::from_dual(graph, bad), InputError);
  CHECK_THROWS_AS(round_by_value(graph, bad), InputError);
  CHECK_THROWS_AS(Vfa::from_dual(graph, good, {0.5}), InputError);
  CHECK_THROWS_AS(Vfa::from_dual(graph, good).value(std::vector{4}), InputError);
  CHECK_THROWS_AS(Vfa::from_clique_lp(graph.with_weights({1, 0, 1, 1})), InputError);
}

TEST_CASE("the caller's rounding mode changes no value, and is restored") {
  const Graph graph = testing::cycle(11);
  const Dual dual = testing::interior_solution(graph).dual;
  const auto results = [&] {
    const auto vertices = all_vertices(graph);
    return std::tuple(Vfa::from_dual(graph, dual).value(vertices),
                      Vfa::from_clique_lp(graph).value(vertices), round_by_value(graph, dual));
  };
  const auto expected = results();
  const DefaultFloatMode restored_at_the_end;
  std::fesetround(FE_UPWARD);
  CHECK(results() == expected);
  CHECK(std::fegetround() == FE_UPWARD);
}

TEST_CASE("maximal cliques are listed up to the limit") {
  const auto triangles_complement = [](int count) {
    Graph graph = testing::edgeless(3);
    for (int k = 1; k < count; ++k) graph = testing::join(graph, testing::edgeless(3));
    return graph;
  };
  CHECK(maximal_cliques(triangles_complement(4), 81, {}).size() == 81);
  CHECK_THROWS_AS(maximal_cliques(triangles_complement(4), 80, {}), ResourceError);
  CHECK(maximal_cliques(testing::kneser(5, 2), 100, {}).size() == 15);
  CHECK_THROWS_WITH(Vfa::from_clique_lp(triangles_complement(11)), Catch::Contains("100000"));
  CHECK_THROWS_AS(Vfa::from_clique_lp(testing::path(4001)), ResourceError);
}

}  // namespace
}  // namespace thetaset

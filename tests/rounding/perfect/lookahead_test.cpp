#include "rounding/perfect/lookahead.hpp"

#include <catch2/catch.hpp>
#include <numeric>

#include "arithmetic/random.hpp"
#include "graph/stable_set.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "perfect_fixtures.hpp"

namespace thetaset {
namespace {

using testing::VfaKind;

// The paper counts vertices from 1.
Graph graph_from_paper(Vertex n, std::vector<Edge> edges) {
  for (Edge& edge : edges) edge = {edge.u - 1, edge.v - 1};
  return {n, edges};
}

LookaheadOptions single_run(std::vector<Vertex> choices, bool look_ahead) {
  LookaheadOptions options;
  for (Vertex& choice : choices) --choice;
  options.order = std::move(choices);
  options.look_ahead = look_ahead;
  options.second_start = false;
  return options;
}

TEST_CASE("the paper's 11-vertex example needs the look-ahead") {
  const Graph graph = graph_from_paper(11, {{1, 2},
                                            {2, 3},
                                            {2, 6},
                                            {3, 4},
                                            {3, 6},
                                            {3, 7},
                                            {4, 5},
                                            {4, 7},
                                            {5, 6},
                                            {7, 8},
                                            {8, 9},
                                            {9, 10},
                                            {10, 11}});
  const Vfa vfa = testing::make_vfa(GENERATE(VfaKind::sdp, VfaKind::lp), graph);
  REQUIRE(testing::brute_force_alpha(graph) == 5);
  CHECK(vfa.round_by_lookahead(single_run({10, 2, 3}, false)).size() == 4);
  CHECK(vfa.round_by_lookahead(single_run({10, 2, 3}, true)) == std::vector{0, 2, 4, 7, 9});
}

TEST_CASE("the paper's 21-vertex example defeats the look-ahead") {
  const Graph graph =
      graph_from_paper(21, {{1, 2},   {2, 3},   {3, 4},   {4, 5},   {6, 7},   {7, 8},   {8, 9},
                            {9, 10},  {11, 12}, {12, 13}, {13, 14}, {14, 15}, {5, 17},  {5, 18},
                            {17, 18}, {10, 20}, {10, 21}, {20, 21}, {15, 16}, {15, 19}, {16, 19},
                            {16, 17}, {17, 21}, {16, 21}, {18, 19}, {19, 20}, {18, 20}});
  const Vfa vfa = testing::make_vfa(GENERATE(VfaKind::sdp, VfaKind::lp), graph);
  REQUIRE(testing::brute_force_alpha(graph) == 9);
  LookaheadOptions options = single_run({2, 7, 12}, true);
  const std::vector<Vertex> set = vfa.round_by_lookahead(options);
  CHECK(testing::is_maximal_stable(graph, set));
  CHECK(set.size() == 8);
  options.second_start = true;
  CHECK(vfa.round_by_lookahead(options).size() == 9);
}

TEST_CASE("Algorithm 1 is optimal on the theorem's classes, in any order of choices") {
  const VfaKind kind = GENERATE(VfaKind::sdp, VfaKind::lp);
  std::uint64_t seed = 0;
  for (const char* family : testing::kPerfectFamilies) {
    for (const Vertex n : {12, 13, 20, 21, 30, 31, 44, 45}) {
      const Graph graph = testing::perfect_graph(family, n, ++seed);
      const double alpha = testing::brute_force_alpha(graph);
      const Vfa vfa = testing::make_vfa(kind, graph);
      LookaheadOptions options;
      Random random(seed);
      for (int run = 0; run < 4; ++run) {
        INFO(family << ", seed " << seed << ", run " << run);
        const std::vector<Vertex> set = vfa.round_by_lookahead(options);
        CHECK(testing::is_maximal_stable(graph, set));
        CHECK(weight_of(graph, set) == alpha);
        options.order.resize(n);
        std::iota(options.order.begin(), options.order.end(), 0);
        random.shuffle(options.order);
      }
    }
  }
}

TEST_CASE("Algorithm 1 tells weights apart that differ in the fifth digit") {
  const Graph graph = testing::cycle(6).with_weights({1e5, 1e5 + 3, 1e5, 1e5, 1e5, 1e5});
  LookaheadOptions options;
  options.order = {0};
  const Vfa vfa = Vfa::from_dual(graph, testing::interior_solution(graph).dual);
  CHECK(vfa.round_by_lookahead(options) == std::vector{1, 3, 5});
}

TEST_CASE("Algorithm 1 gives a maximal stable set where θ is not attained, or time is up") {
  const bool look_ahead = GENERATE(true, false);
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    const Graph graph = testing::random_graph(25, 0.3, seed);
    const Relaxation relaxation = testing::interior_solution(graph);
    for (const Budget& budget : {Budget(), Budget().within(0)}) {
      CHECK(testing::is_maximal_stable(
          graph,
          round_with_lookahead(graph, relaxation.x, relaxation.dual, 1e-9, look_ahead, budget)));
    }
  }
}

}  // namespace
}  // namespace thetaset

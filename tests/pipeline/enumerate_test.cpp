#include <algorithm>
#include <catch2/catch.hpp>
#include <set>

#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "thetaset/errors.hpp"
#include "thetaset/solve.hpp"

namespace thetaset {
namespace {

void check_enumerates_like_brute_force(const Graph& graph) {
  EnumerateResult result = enumerate(graph);
  std::ranges::sort(result.sets);
  CHECK(result.sets == testing::brute_force_optimal_sets(graph));
  CHECK(result.count == result.sets.size());
  CHECK(result.weight == testing::brute_force_alpha(graph));
  CHECK(result.complete);
  CHECK(result.status == EnumerateStatus::complete);
}

// `copies` triangles, each joined to one hub too light to be chosen: 3^copies optimal sets.
Graph triangles_on_a_hub(int copies) {
  Graph triangles;
  for (int i = 0; i < copies; ++i) {
    triangles = testing::disjoint_union(triangles, testing::complete(3));
  }
  return testing::join(triangles, testing::edgeless(1));
}

TEST_CASE("enumerate equals brute force, with components and weights of any sign") {
  for (std::uint64_t seed = 1; seed <= 60; ++seed) {
    INFO("seed " << seed);
    const Graph graph = testing::with_integer_weights(
        testing::random_graph(20, 0.06 * (1 + seed % 5), seed), 1 + seed % 4, seed);
    check_enumerates_like_brute_force(graph);
    std::vector<double> weights(graph.weights().begin(), graph.weights().end());
    for (double& weight : weights) weight -= 2;
    check_enumerates_like_brute_force(graph.with_weights(weights));
  }
  check_enumerates_like_brute_force(
      testing::disjoint_union(testing::cycle(13), testing::cycle(15)));
}

TEST_CASE("the empty set is the one optimal set of a graph without vertices") {
  const EnumerateResult result = enumerate(Graph());
  CHECK(result.sets == std::vector<std::vector<Vertex>>(1));
  CHECK(result.complete);
}

TEST_CASE("enumerate tells apart real weights that differ in the last place") {
  const Graph edge = testing::complete(2);
  CHECK(enumerate(edge.with_weights({0.3, 0.3})).count == 2);
  CHECK(enumerate(edge.with_weights({0.3, 0.1 + 0.2})).sets ==
        std::vector<std::vector<Vertex>>{{1}});
}

TEST_CASE("enumerate streams more sets of a component than it stores, in each pass") {
  std::set<std::vector<Vertex>> distinct;
  EnumerateOptions options;
  options.on_set = [&](std::span<const Vertex> set, double weight) {
    if (weight == 9 && set.size() == 9) distinct.emplace(set.begin(), set.end());
  };
  const EnumerateResult result =
      enumerate(testing::disjoint_union(triangles_on_a_hub(8), testing::complete(2)), options);
  CHECK(result.complete);
  CHECK(result.sets.empty());
  CHECK(result.count == 2 * 6561);
  CHECK(distinct.size() == 2 * 6561);
}

TEST_CASE("a list that was cut short says why") {
  const Graph graph = testing::disjoint_union(triangles_on_a_hub(40), triangles_on_a_hub(40));
  EnumerateOptions options;
  std::stop_source stop;
  EnumerateStatus expected{};
  SECTION("limit") {
    options.limit = 5;
    expected = EnumerateStatus::limit;
  }
  SECTION("time limit") {
    options.time_limit = 0;
    expected = EnumerateStatus::time_limit;
  }
  SECTION("interrupt") {
    options.stop = stop.get_token();
    options.on_set = [&](std::span<const Vertex>, double) { stop.request_stop(); };
    expected = EnumerateStatus::interrupted;
  }
  const EnumerateResult result = enumerate(graph, options);
  CHECK(result.status == expected);
  CHECK_FALSE(result.complete);
  CHECK(result.sets.size() == options.limit.value_or(0));
}

TEST_CASE("enumerate refuses what is past its limits") {
  std::vector<double> far_apart(5000, 1);
  far_apart[0] = 1e-60;
  CHECK_THROWS_AS(enumerate(testing::path(5000).with_weights(far_apart)), ResourceError);
  CHECK_THROWS_AS(enumerate(testing::path(3).with_weights({1e-60, 1, 1})), ResourceError);
  EnumerateOptions options;
  options.memory_limit = 100'000;
  CHECK_THROWS_AS(enumerate(triangles_on_a_hub(40), options), ResourceError);
}

}  // namespace
}  // namespace thetaset

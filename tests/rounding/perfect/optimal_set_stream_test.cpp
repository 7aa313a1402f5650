#include "rounding/perfect/optimal_set_stream.hpp"

#include <catch2/catch.hpp>

#include "graph/stable_set.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "perfect_fixtures.hpp"

namespace thetaset {
namespace {

std::vector<std::vector<Vertex>> drain(OptimalSetStream& stream) {
  std::vector<std::vector<Vertex>> sets;
  while (auto set = stream.next({})) sets.push_back(*set);
  CHECK(stream.finished());
  std::ranges::sort(sets);
  return sets;
}

TEST_CASE("the stream gives each optimal set once, whenever Algorithm 2 joins in") {
  for (std::uint64_t seed = 1; seed <= 32; ++seed) {
    INFO("seed " << seed);
    const Graph graph =
        seed <= 16 ? testing::perfect_graph(testing::kPerfectFamilies[(seed - 1) / 2], 24, seed)
                   : testing::with_integer_weights(testing::random_graph(22, 0.25, seed),
                                                   1 + seed % 2, seed);
    const auto expected = testing::brute_force_optimal_sets(graph);
    for (const double patience : {0.0, 1e-4, 1e9}) {
      OptimalSetStream stream(graph, patience);
      CHECK(drain(stream) == expected);
      if (patience != 1e-4) CHECK(stream.has_relaxation() == (patience == 0));
      stream.rewind();
      CHECK(drain(stream) == expected);
    }
  }
}

TEST_CASE("Algorithm 2 is called in where the search by covers is stuck") {
  // A bipartite graph, so α = θ.
  const Graph graph = generate("torus", {18}, {1, 1000, true});
  const double alpha = std::floor(testing::interior_solution(graph).interval.upper);
  OptimalSetStream stream(graph);
  const auto sets = drain(stream);
  CHECK(stream.has_relaxation());
  REQUIRE_FALSE(sets.empty());
  for (const auto& set : sets) {
    CHECK(testing::is_stable(graph, set));
    CHECK(weight_of(graph, set) == alpha);
  }
}

}  // namespace
}  // namespace thetaset

#include "rounding/dive/dive.hpp"

#include <catch2/catch.hpp>

#include "graph/stable_set.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"

namespace thetaset {

using namespace testing;

TEST_CASE("the dive comes close to the optimum of small graphs") {
  double found = 0;
  double greedy = 0;
  double optimum = 0;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const Graph graph = with_integer_weights(random_graph(30, 0.2, seed), 1 + seed % 10, seed);
    const auto set = dive(graph, 1, seed, {}).set;
    CHECK(is_maximal_stable(graph, set));
    found += weight_of(graph, set);
    greedy += weight_of(graph, make_maximal(graph));
    optimum += brute_force_alpha(graph);
  }
  CHECK(optimum - found < (optimum - greedy) / 4);
}

TEST_CASE("the dive follows one of the symmetric optima across the whole graph") {
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    CHECK(dive(torus(30, 40), 1, seed, {}).set.size() == 600);
    CHECK(dive(kneser(9, 3), 1, seed, {}).set.size() == 28);  // Erdős, Ko and Rado
  }
}

TEST_CASE("the dive gives a maximal set, whatever the graph and the budget") {
  for (const Graph& graph :
       {Graph(), edgeless(4), complete(7), path(9), with_real_weights(torus(9, 11), 22, 1),
        with_real_weights(random_graph(100, 0.6, 1), 300, 1)}) {
    for (const Budget& budget : {Budget(), Budget().within(0), Budget().with_memory(0)}) {
      CHECK(is_maximal_stable(graph, dive(graph, 0.1, 1, budget).set));
    }
  }
}

TEST_CASE("the dive depends on the seed, and not on the threads") {
  const Graph graph = random_graph(2000, 0.004, 1);
  const auto first = dive(graph, 0.1, 1, {});
  CHECK(dive(graph, 0.1, 1, Budget().with_threads(2)).set == first.set);
  CHECK(dive(graph, 0.1, 2, {}).set != first.set);
  CHECK(predicted_dive_work(graph, 0.1) == Approx(first.work).epsilon(0.7));
}

}  // namespace thetaset

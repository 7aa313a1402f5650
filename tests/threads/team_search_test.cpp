#include "rounding/local_search/team_search.hpp"

#include <catch2/catch.hpp>

#include "graph/stable_set.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "thetaset/generate.hpp"

namespace thetaset::testing {
namespace {

// Each slice has the next of `threads`.
std::vector<Vertex> search_with(const Graph& graph, const std::vector<int>& threads, double work) {
  const std::vector<Units> weights = WeightUnit(graph).units_up(graph);
  TeamSearch search(graph, weights, 1, threads[0]);
  search.offer(greedy_set(graph, threads[0]), {});
  for (const int count : threads) {
    const Units before = search.best_weight();
    search.run(work, Budget().with_threads(count));
    REQUIRE(bool{search.best_weight() >= before});
    REQUIRE(bool{search.best_weight() == sum_over(weights, search.best())});
  }
  REQUIRE(is_stable(graph, search.best()));
  return search.best();
}

TEST_CASE("a team finds the same set on any threads") {
  const Graph graph = generate("random", {40'000, 120'000}, {.max_weight = GENERATE(1, 200)});
  CHECK(is_maximal_stable(graph, greedy_set(graph, 8)));
  const std::vector<Vertex> alone = search_with(graph, {1, 1, 1}, 0.01);
  CHECK(bool{search_with(graph, {8, 32, 3}, 0.01) == alone});
  CHECK(weight_of(graph, alone) > 1.04 * weight_of(graph, make_maximal(graph)));
}

TEST_CASE("a team comes close to alpha of a band, whatever the weights") {
  const Graph band = random_band(6000, 10, 0.4, 1);
  for (const Graph& graph :
       {band, with_integer_weights(band, 200, 1), with_real_weights(band, 6, 1)}) {
    CHECK(weight_of(graph, search_with(graph, {2}, 0.1)) >= 0.997 * banded_alpha(graph));
  }
}

}  // namespace
}  // namespace thetaset::testing

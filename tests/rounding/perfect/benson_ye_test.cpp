#include "rounding/perfect/benson_ye.hpp"

#include <catch2/catch.hpp>

#include "graph/stable_set.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "perfect_fixtures.hpp"

namespace thetaset {
namespace {

TEST_CASE("Benson-Ye returns an integral solution in every trial") {
  const Factor factor{1, {1, 0, 1, 0, 1}};
  const BensonYeResult result = round_benson_ye(testing::path(5), factor, 70, 1, {});
  CHECK(result.set == std::vector{0, 2, 4});
  CHECK(result.trials.count == 70);
  CHECK(result.trials.mean == 3);
}

TEST_CASE("Benson-Ye takes a vertex with the chance that its angle gives") {
  // u = (1/2, √3/2) lies 60° from e₀, so a hyperplane parts them one time in three.
  const Factor factor{2, {0.75, std::sqrt(3) / 4}};
  CHECK(round_benson_ye(testing::edgeless(1), factor, 20000, 1, {}).trials.mean ==
        Approx(2.0 / 3).margin(0.01));
}

TEST_CASE("Benson-Ye gives a stable set, the same on any number of threads") {
  const Graph graph = testing::with_integer_weights(testing::random_graph(30, 0.25, 2), 5, 2);
  const Factor factor = testing::interior_solution(graph).factor;
  const BensonYeResult result = round_benson_ye(graph, factor, 1500, 7, {});
  CHECK(testing::is_stable(graph, result.set));
  CHECK(result.trials.best == weight_of(graph, result.set));
  CHECK(result.trials.best == testing::brute_force_alpha(graph));
  const BensonYeResult parallel = round_benson_ye(graph, factor, 1500, 7, Budget().with_threads(2));
  CHECK(parallel.set == result.set);
  CHECK(parallel.trials.mean == result.trials.mean);

  const BensonYeResult hurried = round_benson_ye(graph, factor, 1500, 7, Budget().within(0));
  CHECK(hurried.trials.count == 64);
  CHECK(testing::is_stable(graph, hurried.set));
}

}  // namespace
}  // namespace thetaset

#include "rounding/perfect/optimal_sets.hpp"

#include <catch2/catch.hpp>
#include <numeric>

#include "arithmetic/directed.hpp"
#include "arithmetic/random.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "perfect_fixtures.hpp"

namespace thetaset {
namespace {

// Returns the evaluations that it took.
std::int64_t check_lists_all(const Graph& graph, const Dual& dual, double work_limit = kInfinity) {
  OptimalSets search(graph, dual, WeightUnit(graph).units_down(testing::brute_force_alpha(graph)));
  std::vector<std::vector<Vertex>> sets;
  while (!search.finished()) {
    if (auto set = search.next(work_limit, {})) sets.push_back(*set);
  }
  std::ranges::sort(sets);
  CHECK(sets == testing::brute_force_optimal_sets(graph));
  return search.evaluations();
}

TEST_CASE("Algorithm 2 lists ℓ sets in at most n²ℓ evaluations on the theorem's classes") {
  std::uint64_t seed = 0;
  for (const char* family : std::span(testing::kPerfectFamilies).first(7)) {
    for (const Vertex n : {14, 15, 24, 25, 36, 37}) {
      const Graph graph = testing::perfect_graph(family, n, ++seed);
      INFO(family << ", seed " << seed);
      CHECK(check_lists_all(graph, testing::interior_solution(graph).dual) <=
            n * n * std::ssize(testing::brute_force_optimal_sets(graph)));
    }
  }
}

TEST_CASE("Algorithm 2 needs few evaluations where plain search is exponential") {
  // An odd path has one optimal set, among exponentially many maximal ones.
  const Graph graph = testing::path(151);
  OptimalSets search(graph, testing::interior_solution(graph).dual, 76);
  CHECK(search.next(kInfinity, {}).value_or(std::vector<Vertex>()).size() == 76);
  CHECK(search.finished());
  CHECK(search.evaluations() <= 3 * 151);
}

TEST_CASE("Algorithm 2 misses nothing on imperfect graphs, with a poor dual, or with pauses") {
  for (std::uint64_t seed = 1; seed <= 24; ++seed) {
    INFO("seed " << seed);
    const Graph graph = testing::with_integer_weights(
        testing::random_graph(16, 0.15 * (1 + seed % 4), seed), 1 + seed % 3, seed);
    const Dual best = testing::interior_solution(graph).dual;
    check_lists_all(graph, best);
    check_lists_all(graph, best, 1e-4);
    Dual poor{0,
              {},
              {graph.weights().begin(), graph.weights().end()},
              std::vector<double>(graph.edge_count())};
    for (const double weight : graph.weights()) poor.q.push_back(-weight);
    check_lists_all(graph, poor);
  }
}

TEST_CASE("the proved value bounds α for any y, and is V at the best one") {
  const Graph graph = testing::cycle(7);
  const VfaSystem system = make_vfa_system(graph, testing::interior_solution(graph).dual, 0);
  std::vector<Vertex> vertices(7);
  std::iota(vertices.begin(), vertices.end(), 0);
  const double theta = testing::odd_cycle_theta(7);
  std::vector<double> y(7, theta / 7);
  CHECK(proved_vfa_bound(system, vertices, y) == Approx(theta));
  Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    for (double& entry : y) entry = random.uniform() * (trial % 4) / 2;
    CHECK(proved_vfa_bound(system, vertices, y) >= 3);
  }
  y[2] = std::nan("");
  CHECK(proved_vfa_bound(system, vertices, y) == kInfinity);
}

}  // namespace
}  // namespace thetaset
